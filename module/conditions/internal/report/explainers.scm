;;; The table of explainers.
;;;
;;; An explainer is a procedure from a <failure> to a list of <note>s.  To add one,
;;; write it in a file under explainers/, and give it a row here.  Its file is
;;; loaded when a failure first matches that row.

(define-module (conditions internal report explainers)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal report deadline)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal support)
  #:use-module (srfi srfi-1)
  #:export (explain
            run-explainer))

(define-plain-record explainer make-explainer
  (kinds explainer-kinds)
  (procedure explainer-procedure))

(define-syntax-rule (explainer-table ((kind ...) file name) ...)
  (list (make-explainer '(kind ...)
                        (lambda (failure)
                          ((@ (conditions internal report explainers file) name) failure)))
        ...))

;; Each row has the keys or the symbol types that an explainer is for, its file, and
;; its name.  A report has the notes in this order.
(define explainers
  (explainer-table
   ((read-error)                   brackets    explain-unclosed)
   ((syntax-error)                 syntax      explain-syntax)
   ((wrong-type-arg)               applied     explain-applied-macro)
   ((match-error)                  match       explain-match)
   ((misc-error wrong-type-arg wrong-number-of-args) format explain-format)
   ((unbound-variable)             variables   explain-unbound-variable)
   ((unbound-variable)             variables   explain-missing-export)
   ((wrong-number-of-args)         arguments   explain-arity)
   ((keyword-argument-error)       arguments   explain-keyword)
   ((not-found)                    paths       explain-missing-file)
   ((not-found)                    imports     explain-missing-shared-object)
   ((nonexistent)                  imports     explain-missing-module)
   ((stack-overflow out-of-memory) exhaustion  explain-missing-backtrace)))

(define seconds-allowed 1)

(define* (run-explainer explainer failure #:optional (seconds seconds-allowed))
  "Return the notes of the procedure EXPLAINER on FAILURE, or none if it fails or
takes more than SECONDS."
  (or (false-if-error (call-with-deadline seconds (lambda () (explainer failure))))
      '()))

(define (explain failure)
  "Return the notes of all the explainers that are for FAILURE."
  (define kinds (cons (failure-key failure) (failure-symbol-types failure)))
  (append-map (lambda (explainer)
                (if (any (lambda (kind) (memq kind kinds)) (explainer-kinds explainer))
                    (run-explainer (explainer-procedure explainer) failure)
                    '()))
              explainers))
