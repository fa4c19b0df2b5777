;;; The conditions that errorf, user-error, warningf and assert-argument make.

(define-module (conditions internal program messages)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure template)
  #:use-module (conditions internal guile structs)
  #:use-module ((conditions internal runtime) #:select (passing-hook))
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-11)
  #:autoload (conditions internal render line) (condition-text)
  #:export (simple-error
            arguments->error
            arguments->user-error
            arguments->warning
            argument-error
            fill-in))

(define (fill-in template . arguments)
  (fill-template template arguments (lambda (obj write?) (condition-text obj write?))))

;;; Options.

(define-plain-record option make-option
  (keyword option-keyword)
  (property option-property)  ;where the condition keeps its value
  (valid? option-predicate)
  (expected option-expected))

(define (list-of valid?)
  (lambda (obj) (and (list? obj) (every valid? obj))))

(define (either . predicates)
  (lambda (obj) (any (lambda (valid?) (valid? obj)) predicates)))

(define common-options
  (list (make-option #:types 'types (list-of symbol?) "a list of symbols")
        (make-option #:who 'who (either symbol? string?) "a symbol or a string")
        (make-option #:hint 'hint (either string? (list-of string?))
                     "a string or a list of strings")
        (make-option #:cause 'subcondition (const #t) "a raised object")
        (make-option #:source 'source string? "a file name")
        (make-option #:position 'position (const #t) "a line and a column")))

(define error-options
  ;; Guile takes a throw to either of these keys for something else than an error.
  (cons (make-option #:key 'key
                     (lambda (obj) (and (symbol? obj) (not (memq obj '(quit %exception)))))
                     "a symbol other than 'quit' and '%exception'")
        common-options))

(define user-error-options
  (cons (make-option #:status 'exit-status
                     (lambda (obj) (and (exact-integer? obj) (<= 0 obj 255)))
                     "an integer from 0 to 255")
        error-options))

(define (parse-arguments who arguments options)
  "Return the symbol types and the properties that ARGUMENTS, which were passed to
WHO, ask for.  WHO takes OPTIONS."
  ;; The complaint shows the whole call, so the error that was meant is not lost.
  (define (refuse type what template . args)
    (apply fail who (list 'domain type) what (string-append template ", in ~S")
           (append args (list (cons who arguments)))))
  (define (find-option keyword)
    (or (find (lambda (option) (eq? (option-keyword option) keyword)) options)
        (refuse 'value keyword "~S is not one of the options ~S" keyword
                (map option-keyword options))))
  (let next ((rest arguments) (given '()))
    (match rest
      (((? string? template) . args)
       (let ((given (reverse (delete-duplicates given (lambda (a b) (eq? (car a) (car b)))))))
         (values (or (assq-ref given 'types) '())
                 `((message . ,(apply fill-in template args))
                   (irritants . ())
                   (template . ,template)
                   ,@(alist-delete 'types given eq?)))))
      (((? keyword? keyword) value . rest)
       (let ((option (find-option keyword)))
         (cond ((not value) (next rest given))
               (((option-predicate option) value)
                (next rest (acons (option-property option) value given)))
               (else (refuse 'type value "expected ~A as ~S, but got ~S"
                             (option-expected option) keyword value)))))
      (() (refuse 'value arguments "there is no template"))
      ((other . _) (refuse 'type other "expected a template string, but got ~S" other)))))

;;; Conditions.

(define (throwable types properties key text data)
  "Return a condition of TYPES and PROPERTIES, which `catch' sees as a throw of
TEXT and DATA to KEY."
  (let* ((thrown (%instance &exception-with-kind-and-args
                            (list key (list (assq-ref properties 'who) "~A" (list text) data))))
         (condition (%symbolic (delete-duplicates types eq?) properties '() (list thrown))))
    ;; Code that gets only the key and the arguments finds the rest through this hook.
    (and=> (variable-ref passing-hook) (lambda (hook) (hook condition)))
    condition))

(define* (simple-error types properties #:optional (text (assq-ref properties 'message)))
  "Return an error like those of `error', with further TYPES and with PROPERTIES.
Guile's own printer shows TEXT for it.  A `key' among PROPERTIES is the one for `catch',
and is a type too, as that of a throw is."
  (match (assq-ref properties 'key)
    ((or #f 'misc-error)
     (throwable (append types '(simple)) (alist-delete 'key properties eq?) 'misc-error text #f))
    (key (throwable (append types (list key 'simple)) (alist-delete 'key properties eq?)
                    key text #f))))

(define (arguments->error arguments)
  "Return the condition that errorf raises for ARGUMENTS."
  (let-values (((types properties) (parse-arguments 'errorf arguments error-options)))
    (simple-error types properties)))

(define (arguments->user-error arguments)
  "Return the condition that user-error raises for ARGUMENTS."
  (let-values (((types properties) (parse-arguments 'user-error arguments user-error-options)))
    (simple-error (cons 'user-error types) properties)))

(define (arguments->warning arguments)
  "Return the condition that warningf makes of ARGUMENTS."
  (let-values (((types properties) (parse-arguments 'warningf arguments common-options)))
    (make-exception (%instance (%standard-type '&warning) '())
                    (alist->condition types properties))))

(define (argument-error predicate expression value)
  "Return the condition that assert-argument raises."
  (let ((message (fill-in "expected ~s to satisfy ~s, but got ~s" expression predicate value)))
    (throwable '(domain type) `((message . ,message) (irritants ,value) (what . ,value))
               'wrong-type-arg message (list value))))
