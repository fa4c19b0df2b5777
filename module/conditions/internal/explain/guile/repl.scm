;;; What the prompt needs of Guile's REPL, and that has no public way.
;;;
;;; If these parts are not as expected, Guile's own commands and messages stay.

(define-module (conditions internal explain guile repl)
  #:use-module (ice-9 match)
  #:use-module (system base language)
  #:use-module ((system repl common) #:select (repl-language))
  #:export (override-command!
            wrap-evaluations!
            scheme-with))

(define (private module name)
  (module-ref (resolve-module module) name #f))

(define (wrap! module name wrapper)
  "Make a call of NAME in MODULE one of WRAPPER, on the original procedure and the arguments."
  (and=> (private module name)
         (lambda (original)
           (module-set! (resolve-module module) name
                        (lambda args (apply wrapper original args))))))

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
  (wrap! '(system repl error-handling) 'call-with-error-handling
         (lambda (original thunk . options)
           (match (memq #:on-error options)
             ((or #f (_ 'debug . _))
              (apply original (lambda () (wrap thunk)) (append options '(#:on-error pass))))
             (_ (apply original thunk options))))))

(define (scheme-with reader prepare)
  "Return a copy of the language Scheme that has READER.  For a form in it, the REPL calls PREPARE
on itself and the form, which returns a thunk."
  (let* ((scheme (lookup-language 'scheme))
         (type (record-type-descriptor scheme))
         (language (apply (record-constructor type)
                          (map (lambda (field)
                                 (if (eq? field 'reader)
                                     reader
                                     ((record-accessor type field) scheme)))
                               (record-type-fields type)))))
    (wrap! '(system repl common) 'repl-prepare-eval-thunk
           (lambda (original repl form)
             ((if (eq? (repl-language repl) language) prepare original) repl form)))
    language))
