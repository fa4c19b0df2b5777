;;; What the stack and the source files add to a failure: its frames, its place,
;;; and the notes of the explainers.
;;;
;;; This loads none of the user's modules, and runs none of the user's code.

(define-module (conditions internal report diagnose)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure gather)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal base files) (short-name)
  #:autoload (conditions internal hints explainers) (explain!)
  #:autoload (conditions internal render line) (condition-text)
  #:autoload (conditions internal report frame-values) (trace-with-kept-values)
  #:autoload (conditions internal report locate) (locate! move-to!)
  #:autoload (conditions internal stack repeats) (shorten-backtrace)
  #:autoload (conditions internal stack summary) (summarize-trace)
  #:export (portable-diagnosis
            diagnose))

(define interpreter-note
  (make-note #:kind 'note
             #:text "interpreted code has no line numbers; to get them, use \
'guild explain' or auto-compilation"))

(define (later-notes later)
  "Return what to say of values that were read LATER than the raise."
  (match (and (trace? later) (filter-map frame-location (stack-frames (summarize-trace later))))
    ((at . _)
     (list (make-note #:kind 'note #:about at
                      #:text "raised again here; values are as they were at this raise")))
    (_ (list (make-note #:kind 'note #:reveals-values? #t
                        #:text "values are as they are now, and not as they were at the raise")))))

(define (diagnose-here! failure)
  "Locate and explain FAILURE.  Return true if interpreted code hides its place."
  (let ((own-location? (false-if-error (locate! failure))))
    (explain! failure)
    (and=> (any note-location (failure-notes failure))
           (lambda (location) (false-if-error (move-to! failure location))))
    (and (not own-location?) (and=> (failure-stack failure) stack-interpreted?))))

(define (received-diagnosis failure)
  (let ((obj (failure-object failure)))
    (match (if (condition? obj) (%attachments obj '&received) '())
      (() #f)
      ((diagnosis . _) diagnosis))))

(define (adopt-diagnosis! failure diagnosis)
  "Give FAILURE what the sender of its datum found, and so open no file.  Return
true if interpreted code hid its place."
  (match (diagnosis-location diagnosis)
    (#f #f)
    ((file line column)
     (set-failure-location! failure (make-location #:file file #:line line #:column column))))
  (add-notes! failure (map (lambda (text) (make-note #:text text))
                           (diagnosis-hints diagnosis)))
  (diagnosis-interpreted? diagnosis))

(define* (diagnose! failure trace #:key backtrace? (note-interpreter? (const #t)))
  "Add to FAILURE what TRACE, which may be #f, and the source files tell.  Return
true if interpreted code hides its place; with BACKTRACE?, a note then says so,
if the thunk NOTE-INTERPRETER? agrees."
  (when trace
    (set-failure-stack! failure (summarize-trace trace)))
  (when backtrace?
    (set-failure-backtrace! failure (shorten-backtrace (failure-frames failure))))
  (let ((interpreted? (match (received-diagnosis failure)
                        (#f (diagnose-here! failure))
                        (diagnosis (adopt-diagnosis! failure diagnosis)))))
    (when (and trace (trace-later trace))
      (add-notes! failure (later-notes (trace-later trace))))
    (when (and interpreted? backtrace? (note-interpreter?))
      (add-notes! failure (list interpreter-note)))
    interpreted?))

(define* (diagnose obj #:key (trace (condition-trace obj)) (backtrace? #t) (causes? #t)
                   (inner? #t) (for-user? (const #f)) values?)
  "Return the failure for OBJ, any raised object, with all that TRACE and the source files tell.
With VALUES?, hide secrets, and read the values that `guild explain' has kept for the traces in
conditions.  The other options are as for gather-failure."
  (define first-time? (allowance 1))
  (gather-failure obj (lambda (obj write?) (condition-text obj write?))
                  #:trace trace #:causes? causes? #:inner? inner? #:for-user? for-user?
                  #:with-values (and values? (lambda (trace) (trace-with-kept-values trace)))
                  #:diagnose! (lambda (failure trace for-user?)
                                (diagnose! failure trace #:note-interpreter? first-time?
                                           #:backtrace? (and backtrace? (not for-user?))))))

(define (portable-diagnosis condition)
  "Return what the receiver of CONDITION could not work out, or #f on an error."
  (false-if-error
   (let* ((failure (make-failure #:object condition #:properties (condition->alist condition)))
          (interpreted? (diagnose! failure (condition-trace condition)))
          (at (failure-location failure)))
     (make-diagnosis (and at (not (location-in-message? at))
                          (list (short-name (location-file at))
                                (location-line at) (location-column at)))
                     (and interpreted? #t)
                     (failure-hints failure)))))
