;;; What the benchmark times, as data for each system to compile.

(define-module (bench operations)
  #:export (our-set-up
            stock-set-up
            chez-set-up
            operations
            growth-cases))

(define guile-set-up
  '((define-condition-type &http &error http? (status http-status) (url http-url))
    (define-condition-type &retry &condition retry? (seconds retry-seconds))
    (define-condition-type &disk &error disk?)
    (define-condition-type &quota &error quota?)
    (define simple (make-condition &http 'status 404 'url "u"))
    (define three
      (make-compound-condition (make-condition &retry 'seconds 1)
                               (make-condition &message 'message "m")
                               simple))
    (define missing
      (with-exception-handler identity (lambda () (open-input-file "/no/such"))
        #:unwind? #t))
    (define r6rs-url (r6rs-accessor &http (record-accessor &http 'url)))
    (define (under-handlers count thunk)
      (if (zero? count)
          (thunk)
          (with-exception-handler identity (lambda () (under-handlers (- count 1) thunk)))))
    (define reference '(or (1 (>= 2)) (2 3 (>= 1))))
    (define imported-http? (module-ref (current-module) 'http?))
    (define make-plain (record-constructor (make-record-type 'plain '(status url))))
    (define point ((record-constructor (make-record-type 'point '(x y))) 1 2))
    ;; It only compares its argument with the end-of-file object.
    (define c-procedure (module-ref the-root-module 'eof-object?))))

(define our-set-up
  `((use-modules (conditions))
    (define r6rs-accessor condition-accessor)
    ,@guile-set-up
    (define simplified (version-constraint '(or (1 >= 2) (2 3 >= 1))))
    (define r6rs (r6rs-version-constraint reference))))

(define stock-set-up
  `((use-modules (srfi srfi-34) (srfi srfi-35))
    (define r6rs-accessor (@ (rnrs conditions) condition-accessor))
    ,@guile-set-up))

(define chez-set-up
  '((define-condition-type &http &error make-http http?
      (status http-status) (url http-url))
    (define-condition-type &retry &condition make-retry retry?
      (seconds retry-seconds))
    (define-condition-type &disk &error make-disk disk?)
    (define-condition-type &quota &error make-quota quota?)
    (define r6rs-url (condition-accessor (record-type-descriptor &http)
                                         (record-accessor (record-type-descriptor &http) 1)))
    (define (under-handlers count thunk)
      (if (zero? count)
          (thunk)
          (with-exception-handler values (lambda () (under-handlers (- count 1) thunk)))))
    (define simple (make-http 404 "u"))
    (define three (condition (make-retry 1) (make-message-condition "m") simple))))

(define (guarded make)
  `(guard (e ((disk? e) 1) ((quota? e) 2) ((http? e) (http-status e)))
     (raise ,make)))

(define (stock-catch test form)
  `(guard (e (,test e)) ,form))

(define is-missing
  '(and (eq? (exception-kind e) 'system-error)
        (eqv? (system-error-errno (cons 'system-error (exception-args e))) ENOENT)))

;; The compiler cannot see that this returns.
(define work '(c-procedure x))

(define make-http '(make-condition &http 'status i 'url x))

;; Each row has a name, an input `x', and the expressions for us, stock Guile and
;; Chez.  Stock's may be `same', and Chez's #f.  The loop counts with `i'.  A number
;; may follow, of handlers to run the whole loop under.
(define operations
  `(("empty loop" 0 x same x)
    ("predicate, simple" simple (http? x) same (http? x))
    ("  not inlined" simple (imported-http? x) same #f)
    ("predicate, 3 parts, hit" three (http? x) same (http? x))
    ("predicate, 3 parts, miss" three (disk? x) same (disk? x))
    ("condition-has-type?" three (condition-has-type? x &http) same #f)
    ("accessor, 3 parts" three (http-url x) same (http-url x))
    ("  from condition-accessor" three (r6rs-url x) same (r6rs-url x))
    ("condition-ref" three (condition-ref x 'url) same #f)
    ("plain record, 2 fields" "u" (make-plain i x) same #f)
    ("make-condition, 2 fields" "u" ,make-http same (make-http i x))
    ("condition, 1 part" "u" (condition (&http (status i) (url x))) same (make-http i x))
    ("condition, 2 parts" "u"
     (condition (&http (status i) (url x)) (&message (message "m"))) same
     (condition (make-http i x) (make-message-condition "m")))
    ("guard, body returns" 0 (guard (e ((disk? e) 1)) ,work) same
     (guard (e ((disk? e) 1)) (eof-object? x)))
    ("  with else" 0 (guard (e ((disk? e) 1) (else 2)) ,work) same
     (guard (e ((disk? e) 1) (else 2)) (eof-object? x)))
    ("context, body returns" 0 (with-condition-context "c" ,work)
     (with-exception-handler identity (lambda () ,work)) #f)
    ("backtrace, body returns" 0 (with-backtrace ,work)
     (with-exception-handler identity (lambda () ,work)) #f)
    ("make, raise, guard, read" "u" ,(guarded make-http) same
     ,(guarded '(make-http i x)))
    ("  under 20 handlers" "u" ,(guarded make-http) same
     ,(guarded '(make-http i x)) 20)
    ("error, classified" 0 (guard (e ((simple-error? e) e)) (error "m" x))
     ,(stock-catch '(eq? (exception-kind e) 'misc-error) '(error "m" x)) #f)
    ("open-file, classified" "/no/such" (guard (e ((not-found-error? e) e)) (open-file x "r"))
     ,(stock-catch is-missing '(open-file x "r")) #f)
    ("mkdir, finding its name" "/no/such" (guard (e ((not-found-error? e) e)) (mkdir x))
     ,(stock-catch is-missing '(mkdir x)) #f)
    ("version, simplified" (list 2 3 4) (version-satisfies? x simplified)
     (version-matches? reference x) #f)
    ("version, R6RS" (list 2 3 4) (version-satisfies? x r6rs)
     (version-matches? reference x) #f)
    ("not-found-error?" missing (not-found-error? x)
     (let ((e x)) ,is-missing)
     #f)
    ("ref, vector (to C call)" (vector 1 2 3) (ref x 1) (c-procedure x) #f)
    ("ref, record (to C call)" point (ref x 'y) (c-procedure x) #f)))

;; Each row has a name, and a procedure that builds and reads something of
;; size N.
(define growth-cases
  '(("components"
     (lambda (n)
       (let ((c (apply make-compound-condition (make-list n simple))))
         (list (disk? c) (condition-ref c 'absent #f) (simple-conditions c)
               (condition->string c)))))
    ("properties"
     (lambda (n)
       (let ((c (alist->condition
                 '(big) (map (lambda (i) (cons (make-symbol "p") i)) (iota n)))))
         (list (condition-ref c 'absent #f) (condition->alist c)
               (condition->string c)))))
    ("fields, in ten conditions"
     (let ((made (make-hash-table)))
       (define (type-and-fields n)
         (let ((names (map (lambda (_) (make-symbol "f")) (iota (/ n 10)))))
           (list (make-condition-type '&wide &error names)
                 (map (lambda (name) (cons name 0)) names))))
       (lambda (n)
         (let ((parts (or (hashv-ref made n) (hashv-set! made n (type-and-fields n)))))
           (map (lambda (_) (condition->alist (apply make-condition parts)))
                (iota 10))))))
    ("flat types"
     (let ((made (make-hash-table)))
       (define (types-and-fields n)
         (let ((names (map (lambda (_) (make-symbol "f")) (iota n))))
           (cons (map (lambda (name) (make-condition-type '&t &error (list name)))
                      names)
                 (apply append (map (lambda (name) (list name 0)) names)))))
       (lambda (n)
         (apply make-condition
                (or (hashv-ref made n) (hashv-set! made n (types-and-fields n)))))))
    ("nested contexts"
     (lambda (n)
       (catch 'misc-error
         (lambda ()
           (let nest ((depth n))
             (if (zero? depth)
                 (error "deep")
                 (with-condition-context "step" (nest (- depth 1))))))
         list)))
    ("nested guards that decline"
     (lambda (n)
       (guard (e (#t e))
         (let nest ((depth n))
           (if (zero? depth)
               (raise simple)
               (guard (e ((disk? e) e)) (nest (- depth 1))))))))
    ("causes"
     (lambda (n)
       (let link ((n n) (cause simple))
         (if (zero? n)
             (condition->string cause)
             (link (- n 1) (make-condition '(link) 'subcondition cause))))))
    ("causes, to a datum and back"
     (lambda (n)
       (let link ((n n) (cause simple))
         (if (zero? n)
             (datum->condition (condition->datum cause))
             (link (- n 1) (make-condition '(link) 'subcondition cause))))))
    ("irritants, the same"
     (lambda (n)
       (datum->condition
        (condition->datum (make-irritants-condition (map list (iota n)))))))
    ("versions in an or"
     (lambda (n)
       (version-constraint
        (cons 'or (map (lambda (i) (list (modulo (* i 7919) 1000003) 1))
                       (iota n))))))))
