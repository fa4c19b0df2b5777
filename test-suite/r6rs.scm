;;; R6RS libraries, sections 7.2, 7.3 and 8.1.

(use-modules (conditions r6rs)
             ((conditions wg2) #:select (type-error? arity-error?))
             ((conditions r6rs) #:prefix r:)
             ((rnrs records inspection) #:prefix inspect:)
             ((rnrs records procedural) #:prefix rec:)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "r6rs")

(define-condition-type &disk &error make-disk disk? (device disk-device))
(define-condition-type &full &disk make-full full? (free full-free))
(define-condition-type &raid &disk make-raid raid? (device raid-device))

(define disk (make-disk "sda"))
(define full (make-full "sdb" 0))
(define note (make-message-condition "note"))

;;; 7.2.1: condition objects.

(test-equal "components are flattened, in order" (list disk full note)
  (simple-conditions (condition disk (condition full (condition) note))))
(test-equal "a simple condition is its own component" (list disk)
  (simple-conditions disk))
(test-equal "the empty condition" '(#t () #t #f)
  (list (condition? (condition)) (simple-conditions (condition))
        ((condition-predicate &condition) (condition)) (error? (condition))))
(test-equal "the list of components is not the condition's own" 2
  (let ((c (condition disk note)))
    (set-cdr! (simple-conditions c) '())
    (length (simple-conditions c))))
(test-raises "components are conditions" (type-error? "condition:" "oops")
  (condition disk 'oops))
(test-raises "only a condition has components" (type-error? "simple-conditions")
  (simple-conditions 5))

(test-equal "a predicate sees subtypes and components" '(#t #t #t #f #f)
  (map (condition-predicate &disk) (list disk full (condition note full) note 5)))
(test-raises "a predicate is for a condition type" (type-error? "predicate")
  (condition-predicate (make-record-type 'plain '())))
(test-eq "an accessor gets the first component of its type" full
  ((condition-accessor &disk identity) (condition note full disk)))
(test-raises "an accessor wants its type" (type-error? "&disk")
  ((condition-accessor &disk identity) note))
(test-equal "a record's accessor reads its own field, in a subtype too" '("sdb" 0 "sdb" "md" "sdc")
  (let ((c (condition note full (make-raid "sdc" "md"))))
    (map (lambda (type proc) ((condition-accessor type proc) c))
         (list &disk &full &full &raid &raid)
         (list (rec:record-accessor &disk 0) (record-accessor &full 'free)
               (rec:record-accessor &disk 0) (rec:record-accessor &raid 0)
               (record-accessor &disk 'device)))))
(test-equal "one of another type fails only when it is used" '(#t #t)
  (let ((accessor (condition-accessor &disk (record-accessor &full 'free))))
    (list (eqv? (accessor full) 0) (type-error? (caught (accessor disk))))))
(test-equal "any other procedure is called only then" '(0 1)
  (let* ((calls 0)
         (accessor (condition-accessor &disk (lambda (_) (set! calls (+ calls 1)) calls)))
         (before calls))
    (list before (accessor disk))))
(test-raises "an accessor wants a procedure" (type-error? "a procedure")
  (condition-accessor &disk 5))

(test-equal "a constructor takes inherited fields first" '(#t #t "sdb" 0)
  (list (full? full) (disk? full) (disk-device full) (full-free full)))
(test-raises "a constructor counts its arguments" (arity-error? "make-full")
  ((opaque make-full) 1))
(test-equal "a subtype can reuse a field name" '(#t "md0" "sdc")
  (let ((c (make-raid "md0" "sdc")))
    (list (raid? c) (disk-device c) (raid-device c))))
(test-equal "a defined type is open, clear and immutable" '(#f #f #f)
  (list (inspect:record-type-sealed? &full) (inspect:record-type-opaque? &full)
        (inspect:record-field-mutable? &full 0)))

;;; Conditions as records.

(define-record-type (&retry make-retry bare-retry?)
  (parent &condition)
  (fields (immutable delay bare-retry-delay))
  (protocol (lambda (new) (lambda (seconds) ((new) (* 1000 seconds))))))
(define-record-type (&backoff make-backoff bare-backoff?)
  (parent &retry)
  (fields (immutable factor bare-backoff-factor))
  (protocol (lambda (new) (lambda (factor) ((new 2) factor)))))
(define-record-type (&bad-block make-bad-block bare-bad-block?)
  (parent &disk)
  (fields (immutable number bare-bad-block-number)))
(r:define-record-type (&hint make-hint bare-hint?)
  (parent r:&message)
  (protocol (lambda (new) (lambda () ((new "try again"))))))

(define retry? (condition-predicate (record-type-descriptor &retry)))
(define retry-delay
  (condition-accessor (record-type-descriptor &retry) bare-retry-delay))

(test-equal "a record under &condition is a condition" '(#t #t 3000)
  (let ((c (condition note (make-retry 3))))
    (list (condition? (make-retry 3)) (retry? c) (retry-delay c))))
(test-assert "its own predicate does not look into compounds"
  (not (bare-retry? (condition note (make-retry 3)))))
(test-equal "protocols chain" '(#t 2000 5)
  (let ((c (make-backoff 5)))
    (list (bare-backoff? c) (retry-delay c) (bare-backoff-factor c))))
(test-equal "a defined condition type is a parent" '(#t #t "sda" 7)
  (let ((c (make-bad-block "sda" 7)))
    (list (bare-bad-block? c) (error? c) (disk-device c)
          (bare-bad-block-number c))))
(test-equal "a prefixed type is a parent" '(#t "try again")
  (list (bare-hint? (make-hint)) (condition-message (make-hint))))
(test-equal "a type has a constructor descriptor" "sdz"
  (disk-device
   ((rec:record-constructor (record-constructor-descriptor &disk)) "sdz")))
(test-eq "the descriptor of a record is still its type" &full
  (record-type-descriptor full))

(define-record-type point
  (fields x (mutable y) (mutable z get-z set-z!))
  (sealed #t) (opaque #t) (nongenerative test-point))

(test-equal "a plain record has the default names" '(#t 1 4 5)
  (let ((p (make-point 1 2 3)))
    (point-y-set! p 4)
    (set-z! p 5)
    (list (point? p) (point-x p) (point-y p) (get-z p))))
(test-equal "and its clauses" '(#t #t test-point)
  (list (inspect:record-type-sealed? point) (inspect:record-type-opaque? point)
        (inspect:record-type-uid point)))
(test-equal "its predicate takes any object" '(#f #f #f)
  (map point? (list point (make-parameter 1) disk)))
(test-assert "a nongenerative type is made once"
  (let ((make (lambda ()
                (define-record-type t (nongenerative))
                (and (t? (make-t)) t))))
    (eq? (make) (make))))
(test-equal "a parent can be given by its descriptors" '(#t 4000)
  (let ()
    (define-record-type t
      (parent-rtd &retry (record-constructor-descriptor &retry))
      (protocol (lambda (new) (lambda () ((new 4))))))
    (list (t? (make-t)) (retry-delay (make-t)))))
(test-equal "protocols cross to Guile's form and back" '(20 #t)
  (eval '(begin
           (c:define-record-type a (fields n)
             (protocol (lambda (new) (lambda (n) (new (* 2 n))))))
           (define-record-type b (parent a)
             (protocol (lambda (new) (lambda (n) ((new (* 10 n)))))))
           (c:define-record-type c (parent b)
             (protocol (lambda (new) (lambda () ((new 1))))))
           (list (a-n (make-c)) (b? (make-c))))
        (fresh-module '(rnrs records syntactic) '((conditions r6rs) #:prefix c:))))
(test-syntax-error "a clause is not repeated" ("repeated") (conditions r6rs)
  (define-record-type t (fields a) (fields b)))
(test-syntax-error "a field is well formed" ("invalid field") (conditions r6rs)
  (define-record-type t (fields (mutable a b))))

;;; 7.3 and 8.1: the standard types.

(define standard-types
  `((,&message ,&condition ,make-message-condition ,message-condition?
               ,condition-message)
    (,&warning ,&condition ,make-warning ,warning?)
    (,&serious ,&condition ,make-serious-condition ,serious-condition?)
    (,&error ,&serious ,make-error ,error?)
    (,&violation ,&serious ,make-violation ,violation?)
    (,&assertion ,&violation ,make-assertion-violation ,assertion-violation?)
    (,&irritants ,&condition ,make-irritants-condition ,irritants-condition?
                 ,condition-irritants)
    (,&who ,&condition ,make-who-condition ,who-condition? ,condition-who)
    (,&non-continuable ,&violation ,make-non-continuable-violation
                       ,non-continuable-violation?)
    (,&implementation-restriction ,&violation
                                  ,make-implementation-restriction-violation
                                  ,implementation-restriction-violation?)
    (,&lexical ,&violation ,make-lexical-violation ,lexical-violation?)
    (,&syntax ,&violation ,make-syntax-violation ,syntax-violation?
              ,syntax-violation-form ,syntax-violation-subform)
    (,&undefined ,&violation ,make-undefined-violation ,undefined-violation?)
    (,&i/o ,&error ,make-i/o-error ,i/o-error?)
    (,&i/o-read ,&i/o ,make-i/o-read-error ,i/o-read-error?)
    (,&i/o-write ,&i/o ,make-i/o-write-error ,i/o-write-error?)
    (,&i/o-invalid-position ,&i/o ,make-i/o-invalid-position-error
                            ,i/o-invalid-position-error? ,i/o-error-position)
    (,&i/o-filename ,&i/o ,make-i/o-filename-error ,i/o-filename-error?
                    ,i/o-error-filename)
    (,&i/o-file-protection ,&i/o-filename ,make-i/o-file-protection-error
                           ,i/o-file-protection-error? ,i/o-error-filename)
    (,&i/o-file-is-read-only ,&i/o-file-protection
                             ,make-i/o-file-is-read-only-error
                             ,i/o-file-is-read-only-error? ,i/o-error-filename)
    (,&i/o-file-already-exists ,&i/o-filename
                               ,make-i/o-file-already-exists-error
                               ,i/o-file-already-exists-error?
                               ,i/o-error-filename)
    (,&i/o-file-does-not-exist ,&i/o-filename
                               ,make-i/o-file-does-not-exist-error
                               ,i/o-file-does-not-exist-error?
                               ,i/o-error-filename)
    (,&i/o-port ,&i/o ,make-i/o-port-error ,i/o-port-error? ,i/o-error-port)
    (,&i/o-decoding ,&i/o-port ,make-i/o-decoding-error ,i/o-decoding-error?
                    ,i/o-error-port)
    (,&i/o-encoding ,&i/o-port ,make-i/o-encoding-error ,i/o-encoding-error?
                    ,i/o-error-port ,i/o-encoding-error-char)))

(define (check-standard-type type parent make predicate . accessors)
  (let* ((name (symbol->string (record-type-name type)))
         (fields (take '("first" "second") (length accessors)))
         (c (apply make fields)))
    (test-eq (string-append name " has its parent") parent
      (record-type-parent type))
    (test-equal (string-append name " keeps its fields") (cons #t fields)
      (map (lambda (proc) (proc (condition (make-retry 1) c)))
           (cons predicate accessors)))
    (test-equal (string-append name " satisfies just its ancestors' predicates")
      (map (lambda (row) (record-type-has-parent? type (first row)))
           standard-types)
      (map (lambda (row) ((fourth row) c)) standard-types))))

(for-each (lambda (row) (apply check-standard-type row)) standard-types)

(test-assert "a message with irritants is no error"
  (not (serious-condition? (condition note (make-irritants-condition '(1))))))

(test-equal "an R6RS program needs only the import, and is not warned"
  '(0 "(#t 4 oops)")
  (run-guile '(import (rnrs) (conditions r6rs))
             '(define-record-type (&n make-n bare-n?)
                (parent &error) (fields (immutable n bare-n)))
             '(define n (condition-accessor (record-type-descriptor &n) bare-n))
             '(display
               (append (map (lambda (proc) (proc (make-n 4))) (list error? n))
                       (guard (e (#t (list (condition-who e))))
                         (error 'oops "m"))))))

(test-equal "so does an R6RS library" ""
  (warnings-of
   (lambda ()
     (eval '(library (test-suite scratch library)
              (export make-t t?)
              (import (rnrs) (conditions r6rs))
              (define-condition-type &t &error make-t t?)
              (condition (make-t) (make-who-condition &who)))
           (make-fresh-user-module)))))

(test-end "r6rs")
