;;; SRFI 255: restarters, with which a handler can repair an error and go on.

(define-module (conditions restart)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal dialects guard)
  #:use-module (conditions internal runtime)
  #:use-module (ice-9 match)
  #:use-module ((ice-9 threads) #:select (current-thread))
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal program interactor) (choose-restart)
  #:export (&restarter make-restarter restarter? restarter-tag restarter-description
            restarter-who restarter-formals restarter-invoker restart
            current-interactor with-current-interactor
            restarter-guard restartable define-restartable))

(cond-expand-provide (current-module) '(srfi-255))

;; Fields are properties too, and a plain `who' would pass for the error's.
(define &restarter
  (make-condition-type '&restarter (%standard-type '&condition)
                       '(restarter-tag restarter-description restarter-who
                         restarter-formals restarter-invoker)))
(set-object-property! &restarter 'documentation "The type of a way to recover.")

(define (formals? obj)
  (and (not (circular-list? obj))
       (let next ((obj obj))
         (if (pair? obj)
             (and (symbol? (car obj)) (next (cdr obj)))
             (or (null? obj) (symbol? obj))))))

(define (make-restarter tag description who formals invoker)
  "Return a restarter.  INVOKER takes the arguments FORMALS, and does not return."
  (check-argument 'make-restarter symbol? tag "a symbol as the tag")
  (check-argument 'make-restarter string? description "a string as the description")
  (check-argument 'make-restarter (lambda (obj) (or (symbol? obj) (string? obj))) who
                  "a symbol or a string as the who")
  (check-argument 'make-restarter formals? formals "formals, as of a lambda")
  (check-argument 'make-restarter procedure? invoker "a procedure as the invoker")
  (%instance &restarter (list tag description who formals invoker)))

(define (restarter? obj)
  "Return true if OBJ is a restarter, or a compound condition with one."
  (instance? obj &restarter))

(define-syntax-rule (define-fields (accessor from-end docstring) ...)
  (begin
    (define (accessor restarter)
      docstring
      (field-from-end restarter &restarter from-end 'accessor))
    ...))

(define-fields
  (restarter-tag 5 "Return the symbol that names RESTARTER.")
  (restarter-description 4 "Return the string that says what RESTARTER does.")
  (restarter-who 3 "Return who offers RESTARTER.")
  (restarter-formals 2 "Return the formals of the arguments that RESTARTER takes.")
  (restarter-invoker 1 "Return the procedure that carries RESTARTER out."))

(define (restart restarter . arguments)
  "Invoke RESTARTER, or the first in a compound, on ARGUMENTS."
  (apply (field-from-end restarter &restarter 1 'restart) arguments))

;;; Offering restarters.

;; The prompts of the restarter guards that have not been left.
(define live-guards (make-thread-local-fluid '()))

(define (refuse-restart who reason)
  (%raise-error 'restart '(continuation)
                `((what . ,who)
                  (hint . "restart from with-exception-handler, which does not unwind"))
                "~A has been left, and cannot be entered again since it ~A"
                (list who reason)))

(define (call-with-restarters who clauses thunk)
  "Call THUNK, and add a restarter from each of CLAUSES that applies to a
condition that it raises.  A clause is (tag formals description applies? bind),
where (BIND condition) takes the arguments and returns the body as a thunk.
Users' compiled files call this, so it never changes."
  (define guard-tag (make-prompt-tag 'restart))
  (define (offer condition clauses)
    (define thread (current-thread))
    ;; An invoker may be called once a handler has unwound, and must then come
    ;; back.  Taking the continuation only now keeps the entry cheap.  A fiber's
    ;; continuation would bring back the state of its scheduler too.
    (match (if (in-fiber?) '(#f) (call/cc list))
      ((back)
       (define (leave body)
         (cond ((memq guard-tag (fluid-ref live-guards)) (abort-to-prompt guard-tag body))
               ((not back) (refuse-restart who "was in a fiber"))
               ((or (in-fiber?) (not (eq? thread (current-thread))))
                (refuse-restart who "was in another thread or fiber"))
               (else (back body))))
       (apply make-compound-condition condition
              (map (match-lambda
                     ((tag formals description _ bind)
                      (make-restarter tag description who formals
                                      (compose leave (bind condition)))))
                   clauses)))
      (body (abort-to-prompt guard-tag body))))
  (define (handler obj)
    (raise-continuable
     (match (if (and (condition? obj) (not (%exit-request? obj)))
                (filter (lambda (clause) ((fourth clause) obj)) clauses)
                '())
       (() obj)
       (clauses (offer (%name-files obj #t) clauses)))))
  (for-each (lambda (clause)
              (check-argument 'restarter-guard procedure? (fourth clause) "a predicate"))
            clauses)
  (call-with-prompt guard-tag
    (lambda ()
      (with-fluids ((live-guards (cons guard-tag (fluid-ref live-guards))))
        (call-with-handler handler thunk)))
    (lambda (_ body) (body))))

(define (with-use-arguments who formals proc)
  "Return PROC, but offering to be called again after an assertion violation.
Users' compiled files call this, so it never changes."
  (check-argument 'restartable procedure? proc "a procedure")
  (letrec* ((again (lambda arguments
                     (call-with-restarters who clauses (lambda () (apply proc arguments)))))
            (clauses (list (list 'use-arguments formals "Apply the procedure to new arguments."
                                 (lambda (obj) (%instance? obj (%standard-type '&assertion)))
                                 (const (lambda arguments
                                          (lambda () (apply again arguments))))))))
    (set-procedure-property! again 'name (if (symbol? who) who (string->symbol who)))
    again))

(define (with-documentation proc documentation)
  "Give PROC the string DOCUMENTATION, unless that is #f, and return PROC.
Users' compiled files call this, so it never changes."
  (when documentation
    (set-procedure-property! proc 'documentation documentation))
  proc)

;; The compiler does not count a use in a macro.
(if #f (list with-use-arguments with-documentation))

(define-syntax restarter-guard
  (lambda (form)
    "(restarter-guard [who] ([variable] ((tag . formals) description predicate
  expression ...) ...) body ...)
Evaluate BODY.  A condition that it raises gains a restarter for each clause
whose PREDICATE it satisfies.  Invoking one gives this form the value of its
EXPRESSIONs, in which VARIABLE is the condition."
    (define (complain message subform)
      (syntax-violation 'restarter-guard message form subform))
    (define (expand who variable clauses body)
      (define (clause->list clause)
        (syntax-case clause ()
          (((tag . formals) description predicate e e* ...)
           (identifier? #'tag)
           (if (< 1 (count (lambda (other)
                             (match (syntax->datum other)
                               (((name . _) . _) (eq? name (syntax->datum #'tag)))
                               (_ #f)))
                           clauses))
               (complain "a tag is in more than one clause" #'tag)
               #`((@ (guile) list) 'tag 'formals description predicate
                  (lambda (#,variable)
                    #,variable  ;or it is warned of as unused
                    (lambda formals (lambda () e e* ...))))))
          (_ (complain "expected ((tag . formals) description predicate expression ...)"
                       clause))))
      (unless (or (identifier? who) (string? (syntax->datum who)))
        (complain "expected an identifier or a string" who))
      #`(call-with-restarters '#,who ((@ (guile) list) #,@(map clause->list clauses))
                              (lambda () #,@body)))
    (syntax-case form ()
      ((keyword (clause ...) body body* ...)
       #'(keyword restarter-guard (clause ...) body body* ...))
      ((_ who (variable clause ...) body body* ...)
       (identifier? #'variable)
       (expand #'who #'variable #'(clause ...) #'(body body* ...)))
      ((_ who (clause ...) body body* ...)
       (expand #'who #'condition #'(clause ...) #'(body body* ...)))
      (_ (complain "expected clauses and a body" #f)))))

(define-syntax restartable
  (lambda (form)
    "(restartable who procedure)
Return PROCEDURE, but with a `use-arguments' restarter for assertion violations."
    (syntax-case form ()
      ((_ who proc)
       (or (identifier? #'who) (string? (syntax->datum #'who)))
       #'(with-use-arguments 'who 'args proc))
      (_ (syntax-violation 'restartable
                           "expected an identifier or a string, and a procedure" form)))))

(define-syntax define-restartable
  (lambda (form)
    "(define-restartable (name . formals) body ...)
(define-restartable name procedure)
Define NAME as a restartable procedure."
    (syntax-case form ()
      ((_ (name . formals) body body* ...)
       (identifier? #'name)
       #`(define name
           (with-documentation
            (with-use-arguments 'name 'formals
                                (let ((name (lambda formals body body* ...))) name))
            #,(and (string? (syntax->datum #'body)) (pair? #'(body* ...)) #'body))))
      ((_ name expression)
       (identifier? #'name)
       #'(define name
           (let* ((name expression)
                  (proc (restartable name name)))
             (with-documentation proc ((@ (guile) procedure-documentation) name)))))
      (_ (syntax-violation 'define-restartable
                           "expected (name . formals) and a body, or a name and a procedure"
                           form)))))

;;; Asking the user.

;; The input and error ports that were current at with-current-interactor.  By the
;; time of a raise, the current ones may hold the program's data.
(define user-ports (make-parameter #f))

(define (ask condition)
  "Show CONDITION and its restarters, and invoke the one that the user types.
At the end of input, pass CONDITION on."
  (define choices
    (map (lambda (restarter)
           (cons (cons (restarter-tag restarter) (restarter-formals restarter)) restarter))
         (filter restarter? (simple-conditions condition))))
  (match (match (user-ports)
           ((input . output) (choose-restart condition choices input output #:evaluate? #t))
           (#f (choose-restart condition choices (current-input-port) (current-error-port))))
    (#f (raise-continuable condition))
    (call (apply restart call))))

(define current-interactor
  (make-parameter ask (lambda (obj)
                        (check-argument 'current-interactor procedure? obj "a procedure")
                        obj)))
(set-object-property! current-interactor 'documentation
                      "The procedure that lets a user choose among restarters.")

(define (with-current-interactor thunk)
  "Call THUNK, and pass a condition with restarters to (current-interactor)."
  (check-argument 'with-current-interactor procedure? thunk "a procedure")
  (parameterize ((user-ports (cons (current-input-port) (current-error-port))))
    (call-with-handler (lambda (obj)
                         (cond ((restarter? obj)
                                ((current-interactor) obj)
                                (raise (%instance (%standard-type '&non-continuable) '())))
                               (else (pass-on obj))))
                       thunk)))
