;;; Every dialect under one import.
;;;
;;; Where dialects share a name, it takes each form that its arguments tell
;;; apart.  Everything else is passed on from the modules as it is.

(define-module (conditions)
  ;; An import may pin this, so it changes only if a program could break.  The package has a
  ;; version of its own, which changes with each release.
  #:version (0 2 0)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile duplicates)
  #:use-module (conditions internal base support)
  #:use-module ((conditions internal dialects r6rs-records)
                #:select (condition-accessor condition-predicate)
                #:prefix r6rs:)
  #:use-module ((conditions internal base standard-types)
                #:select (&serious condition-irritants condition-message condition-who)
                #:prefix r6rs:)
  #:use-module ((conditions wg2)
                #:select (condition-accessor condition-irritants condition-message
                          condition-predicate condition-who)
                #:prefix wg2:)
  #:autoload (conditions internal expand conditions) (expand-any-definition
                                                      expand-any-condition)
  #:re-export-and-replace (make-condition-type
                           condition-type?
                           (any:make-condition . make-condition)
                           condition-has-type?
                           (any:condition-ref . condition-ref)
                           make-compound-condition
                           extract-condition
                           condition-as
                           simple-conditions
                           condition->list)
  #:replace (define-condition-type
             condition
             condition-predicate
             condition-accessor
             condition-message
             condition-irritants
             condition-who
             error?))

(cond-expand-provide (current-module) '(srfi-34 srfi-35 srfi-123))

(re-export-module '(conditions internal base standard-types))
(re-export-module '(conditions internal dialects r6rs-records)
                  #:except '(define-record-type))
(re-export-module '(conditions internal dialects guard))
(re-export-module '(conditions wg2))
(re-export-module '(conditions report))
(re-export-module '(conditions data))
(re-export-module '(conditions program))
(re-export-module '(conditions version))
(re-export-module '(conditions ref) #:except '(define-record-type))

;; Many programs have an `errorf' or a `user-error' of their own.
(yield-to-other-imports! (resolve-interface '(conditions program)))

(define-syntax define-condition-type
  (lambda (form)
    "(define-condition-type type parent [constructor] predicate
  (field accessor) ...)
Define a condition type with its procedures, as in SRFI 35 or, with a
CONSTRUCTOR, as in R6RS."
    (expand-any-definition form)))

(define-syntax condition
  (lambda (form)
    "(condition (type (field value) ...) ...)
(condition (type type ...) (field value) ...)
Return a condition of all the TYPEs, as in SRFI 35 or the flat model."
    (expand-any-condition form)))

(define (condition-predicate types)
  "Return a predicate for the conditions of TYPES, which is a record type
or a list of symbols."
  (if (or (pair? types) (null? types))
      (wg2:condition-predicate types)
      (r6rs:condition-predicate types)))

(define* (condition-accessor key #:optional argument)
  "(condition-accessor type proc)
(condition-accessor property [default])
Return a procedure that applies PROC to a condition's component of TYPE,
or that gives its PROPERTY."
  (if (symbol? key)
      (wg2:condition-accessor key argument)
      (r6rs:condition-accessor key argument)))

(define-syntax-rule (define-accessors (name required optional docstring) ...)
  (begin
    (define name
      (case-lambda
        docstring
        ((condition) (required condition))
        ((condition default) (optional condition default))))
    ...))

(define-accessors
  (condition-message r6rs:condition-message wg2:condition-message
    "Return a condition's message, or else DEFAULT, or else raise an error.")
  (condition-irritants r6rs:condition-irritants wg2:condition-irritants
    "Return a condition's irritants, or else DEFAULT, or else raise an error.")
  (condition-who r6rs:condition-who wg2:condition-who
    "Return a condition's who, or else DEFAULT, or else raise an error."))

(define (error? obj)
  "Return true if OBJ is an error in Guile's wide sense: any serious
condition, what `error' raises in any dialect, or a condition with a
standard symbol type."
  (%instance? obj r6rs:&serious))
