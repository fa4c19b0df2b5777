;;; A call of what is no procedure, because a macro was not known in time.

(define-module (conditions internal hints unexpanded)
  #:use-module (conditions internal failure failure)
  #:use-module (ice-9 match)
  #:autoload (conditions internal hints macros) (unknown-macro-hints)
  #:export (explain-applied-macro))

(define (explain-applied-macro failure)
  "Say which macro was not imported, or not yet defined, when its use was expanded."
  (match (failure-throw-arguments failure)
    ((_ "Wrong type to apply: ~S" (value) . _)
     (or (unknown-macro-hints failure)
         (if (and (macro? value) (macro-name value))
             (list (hint "'~a' is a macro, but was not defined yet when this call was expanded"
                         (macro-name value)))
             '())))
    (_ '())))
