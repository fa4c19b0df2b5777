;;; Counting the errors that the program catches, and the last line that tells of them.
;;;
;;; No handler is installed for this, since it could be called where the program's would not.  A
;;; form that unwinds is seen when its handler begins.  One that does not has caught an error if its
;;; handler escapes, other than by another raise.

(define-module (conditions internal explain caught)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile raise-frames)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal stack captures)
  #:use-module (rnrs bytevectors)
  #:autoload (conditions internal base phrases) (counted)
  #:export (watched
            watch-body!
            note-caught!
            noting-escape
            observe-catches!
            watch-exit!
            summarize-caught
            observing?))

;; What `--caught' is told.
(define-public-record observer make-observer
  (on-raise observer-on-raise)    ;a thunk, called while the stack is there
  (on-catch observer-on-catch)    ;gets that result, the form, and the key and arguments
  (on-exit observer-on-exit))

(define observer #f)

(define (observe-catches! new)
  "From now on, tell the observer NEW of each caught error."
  (set! observer new))

(define (observing?)
  "Return true if there is an observer."
  (and observer #t))

(define last-unwound (make-thread-local-fluid #f))

(define (watch-body!)
  "Begin the body of a form that may catch.  %end-watch! ends it."
  (if observer
      (%watch-escape! (lambda (_)
                        (%note-unwinding! '())
                        (fluid-set! last-unwound ((observer-on-raise observer)))))
      (%watch-unwinding!)))

(define (watched thunk)
  "Return THUNK as such a body."
  (if (procedure? thunk)
      (lambda ()
        (watch-body!)
        (call-with-values thunk (lambda results (%end-watch!) (apply values results))))
      thunk))

(define (count-caught! raise form key args)
  (unless (or (eq? key 'quit) (and (eq? key '%exception) (%exit-request? (car args))))
    (%count-catches! 1)
    (when observer
      ((observer-on-catch observer) raise form key args))))

(define (note-caught! form key . args)
  "Note that FORM has unwound for a throw of ARGS to KEY, which is %exception for any object.
FORM is a pair of its name and its source properties."
  (let ((raise (fluid-ref last-unwound)))
    (fluid-set! last-unwound #f)
    (count-caught! raise form key args)))

(define (has-raise? addresses)
  (let next ((index 0))
    (and (< index (bytevector-length addresses))
         (or (raise-address? (bytevector-u64-native-ref addresses index))
             (next (+ index 8))))))

(define (watch-handler! obj form)
  (if (or observer (%exit-request? obj))
      (let ((raise (and observer ((observer-on-raise observer)))))
        (%watch-escape! (lambda (inside)
                          (unless (has-raise? inside)
                            (count-caught! raise form '%exception (list obj))))))
      (%count-escape! raise-range)))

(define (noting-escape handler form)
  "Return a handler like HANDLER, which FORM installs and which does not unwind first."
  (lambda (obj)
    (watch-handler! obj form)
    (call-with-values (lambda () (handler obj))
      (lambda results
        (%end-watch!)
        (note-return! obj)
        (apply values results)))))

(define (summarize-caught)
  "Let the observer, if there is one, give its counts."
  (when observer
    ((observer-on-exit observer))))

(define (watch-exit! port)
  "When the process exits, write to PORT what is to be said of the errors that it caught."
  (%on-exit!
   (lambda (status)
     (false-if-error
      (let ((count (%count-catches! 0)))
        (when (positive? count)
          (flush-all-ports)
          (cond (observer (summarize-caught))
                ((and status (not (zero? status)) (not (reported?)))
                 (display (string-append (if (zero? (port-column port)) "" "\n")
                                         "guild explain: the program caught "
                                         (counted count "error") "; --caught shows "
                                         (if (= count 1) "it" "them") "\n")
                          port)))))))))
