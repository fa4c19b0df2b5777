;;; Whether our back end may compile the program.
;;;
;;; It depends on much that is private to Guile.  Where that might have changed, Guile's own
;;; compiler must do the work: a poorer report is better than a wrong result.

(define-module (conditions internal explain back-end)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain cache)
  #:autoload (conditions internal compiler self-test) (passes-self-test?)
  #:export (back-end-objection))

;; A release is added only when the whole suite, and the CI step `programs', pass with it here.
;; The baseline compiler of 3.0.7 swaps the operands of `ash'.
(define passed-releases '("3.0.8" "3.0.9" "3.0.10" "3.0.11"))

(define (back-end-objection)
  "Return the reason why our back end cannot be used, as a clause; or #f if it can."
  (cond ((not (member (version) passed-releases))
         (string-append "Guile " (version) " is not known to suit ours"))
        ((not (%stack-layout-known?)) "this Guile lays out its stack in an unknown way")
        ((self-test-passed-before?) #f)
        ((false-if-error #:user-code (passes-self-test?)) (note-self-test-passed!) #f)
        (else "ours failed its self-test")))
