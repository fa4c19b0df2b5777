;;; From the addresses of a trace to the user's frames.
;;;
;;; A stack may be millions deep, so each address is looked up once, and the
;;; frames at one address are one record unless they have values.

(define-module (conditions internal stack summary)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal guile inlinable)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (summarize-trace
            users-address?
            trace-frames
            trace-during
            trace-from-raise
            first-trace
            winds?))

;;; Whose code is at an address.

(define-plain-record code make-code
  (frame code-frame)
  (role code-role)              ;user, library, interpreter, raise, load, catch or explain
  (load-path code-load-path))   ;on which its file was sought

(define (look-up-code address)
  (let* ((info (address-info address))
         (name (and=> (address-info-name info) inlinable-name))
         (file (address-info-file info))
         ;; A package's compiled files may name the directory that it was built in.
         (named (and=> file find-source))
         (object (and file (not named) (object-file-of address)))
         (found (or named (and=> object source-of-object)))
         (role (cond ((address-info-primitive? info)
                      (if (memq name '(eval primitive-load)) 'interpreter 'library))
                     ((not file) 'user)
                     ((explain-file? file) 'explain)
                     ((not (library-file? file)) 'user)
                     ((interpreter-file? file) 'interpreter)
                     ((eq? name 'raise-exception) 'raise)
                     ((eq? name 'save-module-excursion) 'load)
                     ((string-suffix? "conditions/internal/stack/catching.scm" file) 'catch)
                     (else 'library))))
    (make-code (make-frame #:name name #:address address
                           #:installed? (and=> (or found object) installed-file?)
                           #:location (and file
                                           (make-location
                                            #:file (or found file)
                                            #:line (address-info-line info)
                                            #:column (address-info-column info))))
               role %load-path)))

(define known-code (make-cache 20000))

(define (code-at address)
  (known-code address
              (lambda (code) (eq? (code-load-path code) %load-path))
              (lambda ()
                (if (address->gap address)
                    (make-code (make-frame #:address address) 'user %load-path)
                    (look-up-code address)))))

(define (users-address? address)
  "Return true if the code at ADDRESS is the user's."
  (eq? (code-role (code-at address)) 'user))

;;; The summary.

(define (summarize-addresses trace)
  (define depth (trace-depth trace))
  (define snapshots (trace-snapshots trace))
  (define frames '())
  (define callees #f)
  (define inside #f)
  (define (frame-at index code)
    (set! snapshots (drop-while (lambda (entry) (< (car entry) index)) snapshots))
    (if (and (pair? snapshots) (= (caar snapshots) index))
        (make-frame #:like (code-frame code) #:snapshot (cdar snapshots))
        (code-frame code)))
  (define (summary interpreted?)
    (make-stack-summary #:frames (reverse! frames) #:callees (reverse! (or callees '()))
                        #:inside inside #:module (trace-module trace) #:time (trace-time trace)
                        #:interpreted? interpreted?))
  ;; Guile interprets its own command line, so only what is interpreted inside the
  ;; outermost load counts.
  (let next ((index 0) (interpreted? #f) (within-load? 'unknown))
    (if (= index depth)
        (summary (if (eq? within-load? 'unknown) interpreted? within-load?))
        (let* ((code (code-at (trace-address trace index)))
               (role (code-role code)))
          (cond ((eq? role 'user) (set! frames (cons (frame-at index code) frames)))
                ((pair? frames)
                 (when (and (eq? role 'catch) (not inside))
                   (set! inside (length frames))))
                ((eq? role 'raise) (set! callees '()))
                (callees (set! callees (cons (frame-at index code) callees))))
          (case role
            ;; There, only text that is in no file is interpreted.
            ((explain) (summary #f))
            ((load) (next (+ index 1) interpreted? interpreted?))
            ((interpreter) (next (+ index 1) #t within-load?))
            (else (next (+ index 1) interpreted? within-load?)))))))

(define (map-shared proc items)
  "Like map, but items that are one object give one object."
  (let ((results (make-hash-table)))
    (map (lambda (item)
           (or (hashq-ref results item)
               (let ((result (proc item)))
                 (hashq-set! results item result)
                 result)))
         items)))

(define list->frame
  (match-lambda
    ((name file line column)
     (make-frame #:name name
                 #:location (and file
                                 (make-location #:file file #:line line #:column column))))))

(define (frame->list frame)
  (cons (frame-name frame)
        (match (frame-location frame)
          (#f (list #f #f #f))
          (at (list (location-file at) (location-line at) (location-column at))))))

(define (summarize-trace trace)
  "Return the summary of the stack in TRACE."
  (if (received-trace? trace)
      (make-stack-summary #:frames (map-shared list->frame (trace-stack trace)))
      (summarize-addresses trace)))

(define (trace-frames trace)
  "Return the user's frames in TRACE as condition-backtrace and the datum have
them: innermost first, each as (name file line column)."
  (if (received-trace? trace)
      (list-copy (trace-stack trace))
      (map-shared frame->list (stack-frames (summarize-trace trace)))))

;;; Parts of a trace.

(define (raise-index trace)
  (find (lambda (index) (eq? (code-role (code-at (trace-address trace index))) 'raise))
        (iota (min 50 (trace-depth trace)))))

(define (trace-from-raise trace)
  "Return TRACE without the handler that took it, or #f if none did."
  (and=> (raise-index trace) (lambda (index) (sub-trace trace index (trace-depth trace)))))

(define (raise-part trace)
  (or (trace-from-raise trace) trace))

(define (trace-during later earlier)
  "If the stack of the raise of EARLIER was still there at LATER, return the
frames that LATER has above it; or else #f."
  (let* ((shared (raise-part earlier))
         (own (- (trace-depth later) (trace-depth shared))))
    (and (positive? own) (outer-end? shared later) (sub-trace later 0 own))))

(define (same-raise? a b)
  "Return true if the stack of the raise of either trace was still there at the other."
  (or (outer-end? (raise-part a) b) (outer-end? (raise-part b) a)))

(define (first-trace obj trace)
  "Return the trace of the first raise of OBJ.  If it is being raised still, its
latest TRACE is as good, and may have values."
  (let ((kept (condition-trace obj)))
    (if (or (not kept) (and trace (not (received-trace? kept)) (same-raise? trace kept)))
        trace
        kept)))

(define (winds? trace)
  "Return true if TRACE has a dynamic-wind, whose clean-up may change the values in its frames."
  (any (lambda (index)
         (eq? (frame-name (code-frame (code-at (trace-address trace index)))) 'dynamic-wind))
       (iota (or (list-index (lambda (index)
                               (eq? (code-role (code-at (trace-address trace index))) 'explain))
                             (iota (trace-depth trace)))
                 (trace-depth trace)))))
