;;; What the prompt needs of Guile's REPL, and that has no public way.
;;;
;;; If these parts are not as expected, Guile's own commands and messages stay.

(define-module (conditions internal explain guile repl)
  #:use-module (ice-9 match)
  #:use-module (system base language)
  #:export (override-command!
            wrap-evaluations!
            scheme-with))

(define (private module name)
  (module-ref (resolve-module module) name #f))

(define (override-command! name run)
  "Make the REPL's command NAME call RUN on the REPL and on the arguments.  If that returns false,
the command does what it did before."
  (let ((table (private '(system repl command) '*command-infos*)))
    (match (and (hash-table? table) (hashq-ref table name))
      (((? procedure? original) . read-arguments)
       (let ((command (lambda args (or (apply run args) (apply original args)))))
         (set-procedure-property! command 'documentation (procedure-documentation original))
         (set-procedure-property! command 'name name)
         (hashq-set! table name (cons command read-arguments))))
      (_ #f))))

(define (wrap-evaluations! wrap)
  "Where the REPL or Geiser would call a thunk and enter the debugger on an error, let WRAP do both.
It gets the thunk, and must pass the error on afterwards."
  (let* ((module (resolve-module '(system repl error-handling)))
         (original (module-ref module 'call-with-error-handling #f)))
    (when original
      (module-set! module 'call-with-error-handling
                   (lambda (thunk . options)
                     (match (memq #:on-error options)
                       ((or #f (_ 'debug . _))
                        (apply original (lambda () (wrap thunk))
                               (append options '(#:on-error pass))))
                       (_ (apply original thunk options))))))))

(define (scheme-with reader evaluator)
  "Return a copy of the language Scheme that has READER and EVALUATOR."
  (let* ((scheme (lookup-language 'scheme))
         (type (record-type-descriptor scheme)))
    (apply (record-constructor type)
           (map (lambda (field)
                  (case field
                    ((reader) reader)
                    ((evaluator) evaluator)
                    (else ((record-accessor type field) scheme))))
                (record-type-fields type)))))
