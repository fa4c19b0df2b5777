;;; Reports of the errors that the program catches, for `--caught'.
;;;
;;; An error may be caught millions of times.  So its innermost addresses are looked up in a cache,
;;; and the stack is copied only until its place has been reported.

(define-module (conditions internal explain caught-reports)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain caught)
  #:use-module (conditions internal explain live-report)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal guile core-format)
  #:use-module (conditions internal guile raise-frames)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal render parts)
  #:use-module (conditions internal report diagnose)
  #:use-module (conditions internal report frame-values)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack raises)
  #:use-module (conditions internal stack summary)
  #:use-module (conditions internal stack throws)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (ice-9 threads)
  #:use-module (srfi srfi-1)
  #:export (caught-observer))

(define max-places 50)
(define max-copies 100)
(define frames-in-key 48)

(define-public-record <place> make-place place?
  (location #f place-location)
  (count 0 place-count set-place-count!)
  (may-copy? (allowance max-copies) place-may-copy?))

(define-plain-record sighting make-sighting
  (key sighting-key)                    ;a number for the innermost addresses
  (trace sighting-trace)                ;or #f, if the place has been reported
  (stack sighting-stack))               ;or #f

(define places-by-key (make-cache 5000))
(define places (make-hash-table))       ;by location
(define counted-places '())             ;the latest first
(define lock (make-mutex))

(define-syntax-rule (exclusively body ...)
  ;; A fiber that holds a mutex must not be suspended.
  (call-with-blocked-asyncs (lambda () (with-mutex lock body ...))))

(define (raise-key)
  "Return a number for the innermost frames, if a raise is among them; or #f."
  (let ((trace (current-trace (%stack-addresses frames-in-key))))
    (let next ((index 0) (sum 0) (raise? #f))
      (if (= index (trace-depth trace))
          (and raise? sum)
          (let ((address (trace-address trace index)))
            (next (+ index 1) (logand (+ (* sum 127) address) #x1fffffffffffff)
                  (or raise? (raise-address? address))))))))

(define (known-place key)
  (places-by-key key identity (const #f)))

(define (sight-raise)
  (let* ((key (raise-key))
         (place (and key (known-place key))))
    (cond ((not key) #f)
          ((and place (positive? (place-count place))) (make-sighting key #f #f))
          (else (make-sighting key (current-trace)
                               (and (or (not place) ((place-may-copy? place))) (make-stack #t)))))))

(define (first-raise obj sighting)
  "Return the trace of SIGHTING from where OBJ was first raised, or #f."
  (let ((trace (and=> (and=> sighting sighting-trace) trace-from-raise)))
    (if (and trace (sighting-stack sighting))
        (from-first-raise obj trace (delay (sighting-stack sighting)))
        trace)))

(define (place-at location)
  (let ((key (and location (object->string (location-properties location)))))
    (exclusively (cdr (or (hash-get-handle places key)
                          (hash-create-handle! places key (make-place #:location location)))))))

(define (place-of obj sighting form)
  "Return the place of the raise of OBJ.  For a full stack or heap that is unknown, and the FORM
which caught it stands in."
  (define (find-place)
    (place-at (or (and=> (first-raise obj sighting)
                         (lambda (trace)
                           (any frame-location (stack-frames (summarize-trace trace)))))
                  (catcher-location form))))
  (if sighting (places-by-key (sighting-key sighting) identity find-place) (find-place)))

(define (catcher-location form)
  (and=> (src->location (cdr form)) real-location))

(define (catcher-note form)
  (let* ((at (catcher-location form))
         (source (and at (loaded-source-file (location-file at))))
         (name (and=> (form-at-location source at) form-operator)))
    (make-note #:kind 'note #:about at
               #:text (%format "caught by '~a'" (or name (car form))))))

(define (report obj sighting form port)
  (let* ((trace (first-raise obj sighting))
         (stack (and trace (sighting-stack sighting)))
         (full (or (and stack (false-if-error (trace-with-values trace stack))) trace))
         (failure (diagnose obj #:values? #t
                            #:trace (and full (make-trace #:like full
                                                          #:later (and stack (winds? full)))))))
    (add-notes! failure (list (catcher-note form)))
    (write-report failure port 'caught)))

(define (named? obj names)
  "Return true if OBJ has one of NAMES as its key or as a type."
  (and (condition? obj)
       (let ((own (cons (%throw-key obj) (append (condition-types obj) (%type-names obj)))))
         (any (lambda (name)
                (or (memq name own) (memq (symbol-append '& name) own)
                    (and=> (or (%standard-type name) (%standard-type (symbol-append '& name)))
                           (lambda (type) (%instance? obj type)))
                    (any (lambda (part) (descends-from? (record-type-descriptor part) name))
                         (simple-conditions obj))))
              names))))

(define (descends-from? type name)
  (any (lambda (type) (memq (record-type-name type) (list name (symbol-append '& name))))
       (vector->list (record-type-parents type))))

(define (count! place)
  "Count an error at PLACE, and return true if it is to be reported."
  (exclusively
   (set-place-count! place (+ (place-count place) 1))
   (and (= (place-count place) 1)
        (begin (set! counted-places (cons place counted-places))
               (<= (length counted-places) max-places)))))

(define (summary)
  (define (times count)
    (if (= count 1) "once" (%format "~a times" count)))
  (define (line place)
    (%format "~a: note: caught ~a\n"
             (match (place-location place)
               (#f "guild explain")
               (at (escape (location-text at (current-directory)))))
             (times (place-count place))))
  (let* ((all (reverse counted-places))
         (shown (take-at-most max-places all)))
    (string-concatenate
     (append (map line shown)
             (match (drop all (length shown))
               (() '())
               (others (list (%format "guild explain: ~a more caught at ~a, with no report\n"
                                      (fold + 0 (map place-count others))
                                      (counted (length others) "other place")))))))))

(define (caught-observer names port)
  "Return an observer that reports to PORT the errors with one of the symbols NAMES as their key
or type; or all errors, if there are none."
  (define (as-tool thunk)
    (false-if-error (call-as-tool thunk)))
  (remember-raises!)
  (make-observer (lambda () (as-tool sight-raise))
                 (lambda (sighting form key args)
                   (as-tool
                    (lambda ()
                      (let ((obj (throw->object key args #:unwound? #t)))
                        (when (and (or (null? names) (named? obj names))
                                   (count! (place-of obj sighting form)))
                          (report obj sighting form port))))))
                 (lambda () (as-tool (lambda () (write-on-new-line (summary) port))))))
