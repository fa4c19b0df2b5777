;;; SRFI 123's generic accessors, on Guile's containers and on conditions.
;;;
;;; The C library handles the built-in types.  Registered getters are called
;;; from here, so that they can suspend.

(define-module (conditions ref)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile records)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal base support)
  #:autoload (conditions internal ref errors) (access-error fallback-ref fallback-set!)
  #:export (ref ref* ~ $bracket-apply$ register-getter-with-setter!)
  #:replace (define-record-type define-immutable-record-type))

(cond-expand-provide (current-module) '(srfi-123))

;;; Registered types.

;; The C library keeps a list of (predicate getter . sparse?), newest first,
;; that threads can share.  This flag spares a call to it.
(define any-registered? #f)

(define (register-getter-with-setter! type? getter sparse?)
  "Make the accessors use GETTER, and its setter, on the objects that
satisfy TYPE?.  If SPARSE?, GETTER takes a default as its third argument."
  (check-argument 'register-getter-with-setter! procedure? type? "a predicate")
  (check-argument 'register-getter-with-setter! procedure? getter "a procedure")
  (check-argument 'register-getter-with-setter! boolean? sparse? "a boolean")
  (%register-type! (cons* type? getter sparse?))
  (set! any-registered? #t))

(define (satisfies? type? obj)
  (if (or (record? obj) (not (struct? obj)))
      (type? obj)
      ;; Guile's R6RS record predicates throw on any other struct.
      (call-with-guard
       (lambda (error)
         (and (condition? error)
              (equal? (wg2:condition-ref error 'message) not-a-record-message)
              (const #f)))
       (lambda () (type? obj)))))

(define (registered obj)
  "Return (getter . sparse?) for OBJ, or #f."
  (let search ((entries (%registered-types)))
    (and (pair? entries)
         (if (satisfies? (caar entries) obj)
             (cdar entries)
             (search (cdr entries))))))

(define absent (list 'absent))

(define (registered-ref entry who step obj key default)
  (let ((getter (car entry))
        (sparse? (cdr entry)))
    (cond (sparse? (let ((value (getter obj key default)))
                     (if (eq? value absent)
                         (access-error 'no-key who step obj key)
                         value)))
          ((eq? default absent) (getter obj key))
          (else (access-error 'not-sparse who step obj key)))))

(define (registered-set! entry who step obj key value)
  (if (procedure-with-setter? (car entry))
      ((setter (car entry)) obj key value)
      (access-error 'read-only who step obj key)))

;;; One step.

(define error-code-type (%ref-error-type))

(define-syntax-rule (dispatch obj built-in (entry by-entry) (reason by-reason))
  ;; A registered type can override the access to a struct, but not to any other
  ;; built-in type.
  (let ((entry (and any-registered? (struct? obj) (registered obj))))
    (if entry
        by-entry
        (let ((result built-in))
          (if (and (struct? result) (eq? (struct-vtable result) error-code-type))
              (let* ((reason (struct-ref result 0))
                     (entry (and (eq? reason 'unsupported)
                                 (not (struct? obj))
                                 (registered obj))))
                (if entry by-entry by-reason))
              result)))))

(define-syntax-rule (get who step obj key default built-in)
  (dispatch obj built-in
            (entry (registered-ref entry who step obj key default))
            (reason (fallback-ref reason who step obj key default absent))))

(define (put! who step obj key value)
  (dispatch obj (%set! obj key value)
            (entry (registered-set! entry who step obj key value))
            (reason (fallback-set! reason who step obj key value))))

;;; The accessors.

(define-syntax-rule (define-accessor name docstring getter setter)
  (define name
    (let ((name getter))
      (set-procedure-property! name 'documentation docstring)
      (make-procedure-with-setter name setter))))

(define-accessor ref
  "(ref object key [default])
Return what OBJECT holds under KEY.  A sparse type, such as a hash table,
gives DEFAULT for a missing key.  (set! (ref object key) value) stores."
  (case-lambda
    ((obj key)
     ;; The call to C would cost more than reading a vector does.
     (if (and (vector? obj) (exact-integer? key) (< -1 key (vector-length obj)))
         (vector-ref obj key)
         (get 'ref #f obj key absent (%ref obj key))))
    ((obj key default)
     (get 'ref #f obj key default (%ref/default obj key default))))
  (lambda (obj key value) (put! 'ref #f obj key value)))

(define (follow step obj key)
  (get 'ref* step obj key absent (%ref obj key)))

(define-accessor ref*
  "(ref* object key key ...)
Apply `ref' to OBJECT and each KEY in turn.  With `set!', store at the last."
  (case-lambda
    ((obj key) (follow #f obj key))
    ((obj a b) (follow 2 (follow 1 obj a) b))
    ((obj a b c) (follow 3 (follow 2 (follow 1 obj a) b) c))
    ((obj key . keys)
     (let next ((step 1) (obj obj) (keys (cons key keys)))
       (if (null? keys)
           obj
           (next (+ step 1) (follow step obj (car keys)) (cdr keys))))))
  (case-lambda
    ((obj key value) (put! 'ref* #f obj key value))
    ((obj key next . rest)
     (let descend ((step 1) (obj obj) (key key) (next next) (rest rest))
       (if (null? rest)
           (put! 'ref* step obj key next)
           (descend (+ step 1) (follow step obj key) next (car rest)
                    (cdr rest)))))))

(define ~ ref*)
(define $bracket-apply$ ref*)

;;; Records.  Guile's SRFI 9 marks every field mutable, even in an immutable
;;; record, so these forms correct that.

(define (expand-record form definer mutable?)
  (syntax-case form ()
    ((_ type (constructor . arguments) predicate (field procedure ...) ...)
     (let ((mask (let next ((specs #'((procedure ...) ...)))
                   (if (null? specs)
                       0
                       (+ (if (mutable? (car specs)) 1 0)
                          (* 2 (next (cdr specs))))))))
       #`(begin
           (#,definer type (constructor . arguments) predicate
                      (field procedure ...) ...)
           ;; SRFI 9 inlines these, and then warns that they are unused.
           (if #f (list constructor predicate procedure ... ...))
           ((@ (conditions internal runtime) restrict-mutable-fields!)
            type #,mask))))
    ((_ . malformed) #`(#,definer . malformed))))

(define-syntax define-record-type
  (lambda (form)
    "SRFI 9's define-record-type, but `ref' cannot set a field that has no
modifier."
    (expand-record form #'(@ (srfi srfi-9) define-record-type)
                   (lambda (procedures) (= (length procedures) 2)))))

(define-syntax define-immutable-record-type
  (lambda (form)
    "Guile's define-immutable-record-type, but `ref' cannot set any field."
    (expand-record form #'(@ (srfi srfi-9 gnu) define-immutable-record-type)
                   (const #f))))
