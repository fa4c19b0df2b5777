;;; The conditions proposed to Scheme's Working Group 2: types are symbols,
;;; and any condition may have any property.

(define-module (conditions wg2)
  #:use-module (conditions internal core)
  #:use-module (conditions internal base support)
  #:re-export-and-replace ((wg2:make-condition . make-condition)
                           alist->condition
                           condition?
                           condition-of-type?
                           condition-types
                           condition-properties
                           (wg2:condition-ref . condition-ref)
                           condition->alist
                           classify-condition)
  #:replace (condition-predicate
             condition-accessor
             error-object?
             error-object-message
             error-object-irritants
             implementation-restriction?
             low-level-error?)
  #:export (register-throw!))

(define (condition-predicate types)
  "Return a predicate for the conditions of any of TYPES, a list of symbols."
  (check-argument 'condition-predicate
                  (lambda (obj) (and (list? obj) (and-map symbol? obj)))
                  types "a list of symbols")
  (let ((types (list-copy types)))
    (lambda (obj)
      (condition-of-type? obj types))))

(define* (condition-accessor property #:optional default)
  "Return a procedure that gives PROPERTY of a condition.  It gives DEFAULT
if there is no such property, or if its argument is no condition."
  (check-argument 'condition-accessor symbol? property "a symbol")
  (lambda (obj)
    (if (condition? obj)
        (wg2:condition-ref obj property default)
        default)))

(define* (register-throw! key #:key (types '()) arguments message)
  "Say what a `throw' to KEY means.  TYPES lists its further symbol types.
ARGUMENTS has a property name for each argument, or #f to skip one.  If it is dotted, its
last name gets the list of the other arguments.
MESSAGE is the text for a throw that has none."
  (%register-throw! key types arguments message))

;;; Predicates.

(define-syntax define-type-predicates
  (lambda (form)
    (define (name-for entry)
      (datum->syntax form (symbol-append (car entry) '-error?)))
    (define (definition entry)
      #`(define (#,(name-for entry) obj)
          #,(simple-format #f "Return true if OBJ is a condition of type `~a':\n~a."
                           (car entry) (cdr entry))
          (%has-symbol-type? obj '#,(datum->syntax form (car entry)))))
    (let ((entries (%standard-symbol-types)))
      #`(begin #,@(map definition entries)
               (export! #,@(map name-for entries))))))

(define-type-predicates)

(define error-object? simple-error?)
(define implementation-restriction? implementation-restriction-error?)
(define low-level-error? low-level-error-error?)

;;; Properties.

(define (read-property who condition property default)
  (check-argument who condition? condition "a condition")
  (wg2:condition-ref condition property default))

(define-syntax-rule (define-property-accessors (name property docstring) ...)
  (begin
    (define* (name condition #:optional default)
      docstring
      (read-property 'name condition 'property default))
    ...
    (export! name ...)))

(define-property-accessors
  (condition-message message
    "Return the message of CONDITION, or else DEFAULT.")
  (condition-irritants irritants
    "Return the list of the irritants of CONDITION, or else DEFAULT.")
  (condition-who who
    "Return who reported CONDITION, or else DEFAULT.")
  (condition-what what
    "Return the object that CONDITION is about, or else DEFAULT.")
  (condition-position position
    "Return where CONDITION occurred, or else DEFAULT.")
  (condition-subcondition subcondition
    "Return the cause of CONDITION, or else DEFAULT."))

(define (error-object-message condition)
  "Return the message of CONDITION, or \"\" if it has none."
  (read-property 'error-object-message condition 'message ""))

(define (error-object-irritants condition)
  "Return the list of the irritants of CONDITION, which may be empty."
  (read-property 'error-object-irritants condition 'irritants '()))
