;;; The table of explainers.
;;;
;;; An explainer is a procedure from a <failure> to a list of <note>s.  To add one,
;;; write it in a file in this folder, and give it a row here.  Its file is
;;; loaded when a failure first matches that row.

(define-module (conditions internal hints explainers)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (explain!
            run-explainer))

(define-plain-record explainer make-explainer
  (kinds explainer-kinds)
  (procedure explainer-procedure))

(define-syntax-rule (explainer-table ((kind ...) file name) ...)
  (list (make-explainer '(kind ...)
                        (lambda (failure)
                          ((@ (conditions internal hints file) name) failure)))
        ...))

;; Each row has the keys or the symbol types that an explainer is for, its file, and
;; its name.  `values' stands for any failure whose frames kept their values.
;; They run in this order, and each sees the notes of those before it.
(define explainers
  (explainer-table
   ;; The text of the program.
   ((read-error)                   brackets    explain-unclosed)
   ((read-error)                   decoding    explain-unreadable)
   ((syntax-error)                 syntax      explain-syntax)
   ((wrong-type-arg)               unexpanded  explain-applied-macro)
   ((match-error)                  match       explain-match)
   ((misc-error wrong-type-arg wrong-number-of-args) format explain-format)
   ;; Names, files and modules.
   ((unbound-variable)             variables   explain-unbound-variable)
   ((unbound-variable)             variables   explain-missing-export)
   ((not-found)                    paths       explain-missing-file)
   ((not-found)                    imports     explain-missing-shared-object)
   ((nonexistent)                  imports     explain-missing-module)
   ;; Calls.
   ((wrong-number-of-args)         arguments   explain-arity)
   ((wrong-number-of-args)         arguments   explain-argument-count)
   ((wrong-number-of-args)         both-ends   explain-handler)
   ((misc-error vm-error)          both-ends   explain-value-count)
   ((goops-error)                  both-ends   explain-no-method)
   ((keyword-argument-error)       arguments   explain-keyword)
   ((wrong-type-arg)               operators   explain-not-a-procedure)
   ;; A bad value, and its origin.
   ((wrong-type-arg)               records     explain-wrong-record)
   ((wrong-type-arg out-of-range)  indices     explain-index)
   ((wrong-type-arg)               types       explain-wrong-type)
   ((wrong-type-arg)               types       explain-short-list)
   ((numerical-overflow)           types       explain-division-by-zero)
   ((decoding-error)               decoding    explain-bad-utf-8)
   ((match-error)                  raises      explain-unmatched-value)
   ((non-continuable)              raises      explain-returning-handler)
   ((values)                       raises      explain-irritant)
   ((values)                       libraries   explain-refused-argument)
   ;; What is around the failure.
   ((values)                       values      explain-values)
   ((values)                       values      explain-input-position)
   ((values)                       callers     explain-expansion)
   ((values)                       callers     explain-callers)
   ((memory)                       exhaustion  explain-endless-recursion)
   ((stack-overflow out-of-memory) exhaustion  explain-missing-backtrace)))

(define seconds-allowed 1)

(define* (run-explainer explainer failure #:optional (seconds seconds-allowed))
  "Return the notes of the procedure EXPLAINER on FAILURE, or none if it fails or
takes more than SECONDS."
  (or (false-if-error (call-with-deadline seconds (lambda () (explainer failure))))
      '()))

(define (run-explainers! failure)
  (define kinds
    (cons* (failure-key failure)
           (and (pair? (failure-frames failure))
                (frame-snapshot (car (failure-frames failure)))
                'values)
           (failure-symbol-types failure)))
  (for-each (lambda (explainer)
              (when (any (lambda (kind) (memq kind kinds)) (explainer-kinds explainer))
                (add-notes! failure (run-explainer (explainer-procedure explainer) failure))))
            explainers))

;;; To trace a value or to seek a name takes milliseconds, and a server may log the same error all
;;; day.  Frames without values, and a value that cannot change, give the same notes each time.

(define modules-defined 0)
(add-hook! module-defined-hook (lambda (_) (set! modules-defined (+ modules-defined 1))))

(define (inputs failure)
  "Return a list of all that the notes of FAILURE depend on, or #f if that is not known."
  (define frames (failure-frames failure))
  (match (assq 'what (failure-properties failure))
    ((_ . (and what (or #f #t () (? unspecified?) (? eof-object?) (? char?) (? symbol?)
                        (? exact-integer? (= abs (? (lambda (size) (< size (expt 2 64)))))))))
     (and (memq (failure-key failure) '(unbound-variable wrong-type-arg out-of-range))
          (pair? frames) (< (length frames) 200)
          (eq? (frame-location (car frames)) (failure-location failure))
          (not (any frame-snapshot frames))
          (not (stack-interpreted? (failure-stack failure)))
          (cons* (frame-code-address (car frames)) what (failure-property failure 'message)
                 modules-defined (and=> (failure-source failure) source-stamp)
                 (map frame-code-address frames))))
    (_ #f)))

(define known-notes (make-cache 200))

(define (explain! failure)
  "Add to FAILURE the notes of all the explainers that are for it."
  (define before (failure-notes failure))
  (define (find-notes)
    (run-explainers! failure)
    (drop (failure-notes failure) (length before)))
  (set-failure-notes! failure (append before (match (inputs failure)
                                               (#f (find-notes))
                                               (key (known-notes key (const #t) find-notes))))))
