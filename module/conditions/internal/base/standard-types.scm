;;; The standard types of R6RS, which include those of SRFI 35, with their
;;; constructors, predicates and accessors.  The types are Guile's own.

(define-module (conditions internal base standard-types)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules))

(define (export-type! name documentation)
  (let ((type (%standard-type name))
        (interface (module-public-interface (current-module))))
    (set-object-property! type 'documentation documentation)
    ;; (srfi srfi-35) replaces &error too, and Guile warns of two
    ;; replacements unless they are one variable.
    (module-add! interface name
                 (if (eq? name '&error)
                     (module-variable (resolve-interface '(ice-9 exceptions))
                                      '&external-error)
                     (make-variable type)))
    (mark-replacement! interface name)
    type))

(define-syntax define-standard-types
  (lambda (form)
    (define (definitions row)
      (syntax-case row ()
        ((name meaning (constructor field ...) predicate accessor ...)
         (let ((docstring (lambda (template)
                            (simple-format #f template (syntax->datum #'name)
                                           (syntax->datum #'meaning)))))
           (with-syntax (((index ...)
                          (map 1+ (reverse (iota (length #'(accessor ...))))))
                         (type (datum->syntax
                                #'name
                                (symbol-append (syntax->datum #'name) '-type))))
             #`(begin
                 (define type
                   (export-type! 'name #,(docstring "The type ~a: ~a.")))
                 (define (constructor field ...)
                   #,(docstring "Return a ~a condition: ~a.")
                   (%construct type field ...))
                 (define (predicate obj)
                   #,(docstring "Return true if OBJ is a ~a condition: ~a.")
                   (%instance? obj type))
                 (define (accessor condition)
                   #,(docstring "Return this field of a ~a condition: ~a.")
                   (%field condition type index 'accessor))
                 ...))))))
    (syntax-case form ()
      ((_ (name meaning (constructor . fields) procedure ...) ...)
       #`(begin
           #,@(map definitions #'((name meaning (constructor . fields) procedure ...) ...))
           (export! constructor ... procedure ... ...))))))

(export-type! '&condition "The root of all condition types.")

(define-standard-types
  (&message "it has a message for people"
    (make-message-condition message) message-condition? condition-message)
  (&irritants "it lists the values at fault"
    (make-irritants-condition irritants) irritants-condition?
    condition-irritants)
  (&who "it names who reports it"
    (make-who-condition who) who-condition? condition-who)
  (&warning "the program can go on"
    (make-warning) warning?)
  (&serious "it cannot safely be ignored"
    (make-serious-condition) serious-condition?)
  (&error "something went wrong outside the program"
    (make-error) error?)
  (&violation "the program broke a rule"
    (make-violation) violation?)
  (&assertion "a procedure was called wrongly"
    (make-assertion-violation) assertion-violation?)
  (&non-continuable "a handler returned from raise"
    (make-non-continuable-violation) non-continuable-violation?)
  (&implementation-restriction "a correct program met a limit"
    (make-implementation-restriction-violation)
    implementation-restriction-violation?)
  (&lexical "text is not a valid datum"
    (make-lexical-violation) lexical-violation?)
  (&syntax "a form is not valid syntax"
    (make-syntax-violation form subform) syntax-violation?
    syntax-violation-form syntax-violation-subform)
  (&undefined "a variable is not bound"
    (make-undefined-violation) undefined-violation?)
  (&i/o "input or output failed"
    (make-i/o-error) i/o-error?)
  (&i/o-read "reading failed"
    (make-i/o-read-error) i/o-read-error?)
  (&i/o-write "writing failed"
    (make-i/o-write-error) i/o-write-error?)
  (&i/o-invalid-position "a port cannot go to a position"
    (make-i/o-invalid-position-error position) i/o-invalid-position-error?
    i/o-error-position)
  (&i/o-filename "an operation on a named file failed"
    (make-i/o-filename-error filename) i/o-filename-error? i/o-error-filename)
  (&i/o-file-protection "access to a file was denied"
    (make-i/o-file-protection-error filename) i/o-file-protection-error?)
  (&i/o-file-is-read-only "a file cannot be written"
    (make-i/o-file-is-read-only-error filename) i/o-file-is-read-only-error?)
  (&i/o-file-already-exists "a file is already there"
    (make-i/o-file-already-exists-error filename)
    i/o-file-already-exists-error?)
  (&i/o-file-does-not-exist "a file was not found"
    (make-i/o-file-does-not-exist-error filename)
    i/o-file-does-not-exist-error?)
  (&i/o-port "an operation on a port failed"
    (make-i/o-port-error port) i/o-port-error? i/o-error-port)
  (&i/o-decoding "bytes from a port are not valid text"
    (make-i/o-decoding-error port) i/o-decoding-error?)
  (&i/o-encoding "a port cannot encode a character"
    (make-i/o-encoding-error port char) i/o-encoding-error?
    i/o-encoding-error-char))
