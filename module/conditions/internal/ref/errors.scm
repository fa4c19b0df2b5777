;;; What the generic accessors do when the C library returns an error code.
;;; Some codes name a container that needs Scheme code; the rest become errors.

(define-module (conditions internal ref errors)
  #:use-module (conditions internal core)
  #:autoload (oop goops) (class-of class-slots slot-bound?
                          slot-definition-name slot-exists? slot-ref slot-set!)
  #:autoload (rnrs hashtables) (hashtable-mutable? hashtable-ref hashtable-set!)
  #:autoload (srfi srfi-69) (hash-table-ref/default hash-table-set!)
  #:export (access-error
            fallback-ref
            fallback-set!))

(define (keys-of obj)
  (if (or (pair? obj) (record? obj))
      (%known-keys obj)
      (map slot-definition-name (class-slots (class-of obj)))))

(define (name-of obj)
  (cond ((pair? obj) "a pair")
        ((condition? obj) "the condition")
        ((record? obj) (record-type-name (struct-vtable obj)))
        (else (struct-vtable-name (struct-vtable obj)))))

(define* (access-error reason who step obj key #:optional value)
  "Raise the error for REASON, met by WHO at KEY of OBJ.  STEP counts the
keys of a chain from 1, or is #f.  VALUE is what was to be stored."
  (define (fail types what format . args)
    (%raise-error who types
                  `((what . ,what) ,@(if step `((position . ,step)) '()))
                  (if step (string-append "step ~A: " format) format)
                  (if step (cons step args) args)))
  (case reason
    ((unsupported)
     (fail '(domain type) obj "cannot look up ~S in ~S" key obj))
    ((opaque)
     (fail '(domain type) obj "~A is an opaque record type" (name-of obj)))
    ((not-sparse)
     (fail '(domain type) obj "only a sparse type takes a default, not ~S" obj))
    ((no-key)
     (fail '(nonexistent) key "no value for the key ~S" key))
    ((no-field)
     (let* ((keys (keys-of obj))
            (meant (%near-miss key keys)))
       (apply fail '(domain nonexistent) key
              (string-append "~A has no field '~S'; its fields are ~S"
                             (if meant "; did you mean '~S'?" ""))
              (name-of obj) key keys (if meant (list meant) '()))))
    ((bad-index)
     (fail '(domain type) key "~S is no index of ~S" key obj))
    ((index-range)
     (fail '(domain range) key "index ~S is out of range for ~S" key obj))
    ((read-only)
     (fail '(immutability) obj "cannot set ~S of ~S: it is read-only" key obj))
    ((bad-element)
     (fail '(domain type) value "~S cannot be an element of ~S" value obj))
    ((element-range)
     (fail '(domain range) value "~S does not fit in ~S" value obj))))

(define (slot? instance key)
  (and (symbol? key) (slot-exists? instance key)))

(define (fallback-ref reason who step obj key default absent)
  "Return KEY of OBJ, for which C returned the error code REASON.  DEFAULT is
ABSENT if there is none."
  (define (unless-absent value)
    (if (eq? value absent) (access-error 'no-key who step obj key) value))
  (case reason
    ((srfi-69-table) (unless-absent (hash-table-ref/default obj key default)))
    ((r6rs-table) (unless-absent (hashtable-ref obj key default)))
    ((goops-instance)
     (cond ((not (eq? default absent)) (access-error 'not-sparse who step obj key))
           ((not (slot? obj key)) (access-error 'no-field who step obj key))
           (else (unless-absent
                  (if (slot-bound? obj key) (slot-ref obj key) absent)))))
    (else (access-error reason who step obj key))))

(define (fallback-set! reason who step obj key value)
  "Set KEY of OBJ to VALUE, after C returned the error code REASON."
  (case reason
    ((srfi-69-table) (hash-table-set! obj key value))
    ((r6rs-table) (if (hashtable-mutable? obj)
                      (hashtable-set! obj key value)
                      (access-error 'read-only who step obj key)))
    ((goops-instance) (if (slot? obj key)
                          (slot-set! obj key value)
                          (access-error 'no-field who step obj key)))
    (else (access-error reason who step obj key value))))
