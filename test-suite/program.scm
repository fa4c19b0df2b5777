;;; The conditions of (conditions program).  Their reports are in program-reports.scm.

(use-modules (conditions)
             ((ice-9 exceptions) #:prefix guile:)
             (ice-9 match)
             ((rnrs) #:prefix r6rs:)
             ((scheme base) #:prefix r7rs:)
             (srfi srfi-1)
             (srfi srfi-64)
             ((srfi srfi-35) #:prefix srfi-35:)
             (system vm vm)
             (test-suite support helpers)
             (test-suite support random)
             (test-suite support scripts))

(test-begin "program")
(skip-before-3.0.8 "an unbound name is a user's error at its place")

(define (round-trip obj)
  (datum->condition (call-with-input-string (object->string (condition->datum obj)) read)))

;;; Templates.

(define (message-of . arguments)
  (condition-message (caught (apply errorf arguments))))

(define &point (make-record-type 'point '() (lambda (_ port) (display "<a point>" port))))
(define &broken (make-record-type 'broken '() (lambda _ (error "no printer"))))

(for-each (match-lambda
            ((expected . arguments)
             (test-equal (simple-format #f "the message ~s" expected) expected
               (apply message-of arguments))))
          `(("" "")
            ("x \"y\" z (\"w\")" "~a ~s ~A ~S" "x" "y" z ("w"))
            ("a\nb ~ 3" "a~%b ~~ ~d" 3)
            ("~a and \"~s~%\"" "~a and ~s" "~a" "~s~%")
            ("1 and ~a" "~a and ~a" 1)
            ("only 1 \"two\" #:hint 3" "only ~a" 1 "two" #:hint 3)
            ("~q 1 ~" "~q ~a ~" 1)
            ("at <a point>" "at ~a" ,((record-constructor &point)))
            ("at #<broken>" "at ~a" ,((record-constructor &broken)))
            ("since bad 1" "since ~a" ,(caught (error "bad" 1)))))

(test-assert "a circular argument is bounded"
  (< (string-length (message-of "~a ~s" (circular-list 1) (circular-list 2))) 2000))

(test-property "any template gives the error, with every argument" 300
               ((template (list->string
                          (some 8 (lambda () (pick (string->list "~~~as%?{ x"))))))
                (arguments (take '(first second third) (below 4))))
  (let ((e (caught (apply errorf template arguments))))
    (and (equal? (condition-ref e 'template #f) template)
         (apply contains? (condition-message e) (map symbol->string arguments)))))

;;; errorf and user-error.

(define cause (caught (error "inner")))

(define full
  (caught (errorf #:types '(timeout mine) #:who 'fetch #:hint "wait" #:cause cause
                  #:source "hosts" #:position '(3 . 4) "no ~a" 'answer)))

(test-equal "the options become types and properties"
  `((timeout mine simple) fetch "wait" ,cause "hosts" (3 . 4) "no ~a")
  (cons (condition-types full)
        (map (lambda (name) (condition-ref full name))
             '(who hint subcondition source position template))))

(let ((seen '(clock-error #f "~A" ("no hour 25") #f)))
  (define (fail) (user-error #:key 'clock-error #:status 9 "no hour ~a" 25))
  (define (catch-sees thunk) (catch 'clock-error thunk list))
  (test-equal "catch sees a key of one's own" (list seen seen seen seen)
    (map catch-sees
         (list fail
               (lambda () (errorf #:key 'clock-error "no hour 25"))
               (lambda () (with-condition-context "setting" (fail)))
               (lambda () (raise (round-trip (caught (fail))))))))
  (test-equal "the key stays with a member of a group, in a datum too" (list seen seen)
    (let ((group (caught (map-collecting-errors (lambda (_) (fail)) '(1)))))
      (map (lambda (group) (catch-sees (lambda () (raise (car (error-group-errors group))))))
           (list group (round-trip group)))))
  (test-equal "the key is a type, and no property" '((user-error clock-error simple) #f)
    (list (condition-types (caught (fail))) (condition-ref (caught (fail)) 'key #f)))
  (test-assert "a log has the key"
    (contains? (object->string (condition->log-fields (caught (fail)))) "clock-error")))

(test-raises "an error cannot pass for a request to exit" (type-error? "#:key" "quit")
  (errorf #:key 'quit "m"))
(test-raises "a warning has no key" (value-error? "#:key")
  (warningf #:key 'k "m"))

(test-equal "an option of #f is left out" '(message irritants template)
  (condition-properties (caught (errorf #:hint #f #:who #f #:types #f "m"))))

(for-each
 (lambda (name raise-it)
   (define e (caught (raise-it "no ~a" "~a")))
   (test-equal (simple-format #f "every dialect reads ~a" name)
     `(#t #t #t #t #t () () ,@(make-list 4 "no ~a"))
     (list (error? e) (r6rs:error? e) (srfi-35:error? e) (guile:error? e) (r7rs:error-object? e)
           (r7rs:error-object-irritants e) (r6rs:condition-irritants e)
           (r7rs:error-object-message e) (r6rs:condition-message e)
           (srfi-35:condition-message e) (guile:exception-message e)))
   (test-equal (simple-format #f "catch sees ~a as it sees error" name)
     (catch 'misc-error (lambda () (apply (opaque error) '("no ~a"))) list)
     (catch 'misc-error (lambda () (raise-it "no ~a" "~a")) list)))
 '(errorf user-error) (list errorf user-error))

(test-equal "user-error? takes any object" '(#t #t #f #f #f)
  (map user-error? (list (caught (user-error "u"))
                         (caught (with-condition-context "c" (user-error "u")))
                         full 5 (make-parameter 1))))

(test-raises "an unknown option is refused, and the call is shown"
             (value-error? "errorf" "#:hnit" "#:hint" "disk ~a" "sda")
  (errorf #:hnit "h" "disk ~a" "sda"))
(test-raises "only a user's error has a status" (value-error? "#:status")
  (errorf #:status 2 "m"))
(test-raises "a status is a byte" (type-error? "user-error" "0 to 255" "256")
  (user-error #:status 256 "m"))
(test-raises "types are symbols" (type-error? "list of symbols") (errorf #:types 'a "m"))
(test-raises "a template is a string" (type-error? "template" "(errorf who \"m\" 1)")
  (errorf 'who "m" 1))
(test-raises "there must be one" (value-error? "no template") (warningf #:who 'w))

;;; Warnings.

(define (warnings-given thunk)
  (let ((given '()))
    (parameterize ((current-warning-handler (lambda (w) (set! given (cons w given)))))
      (thunk))
    (reverse given)))

(define warning (first (warnings-given (lambda () (warningf #:types '(old) "~a is old" 'x)))))

(test-equal "a warning is one, and no error" '(#t #t #f "x is old" (old))
  (list (warning? warning) (guile:warning? warning) (error? warning)
        (condition-message warning) (condition-types warning)))
(test-equal "no guard or catch takes it" 2
  (length (warnings-given
           (lambda ()
             (guard (e (#t #f))
               (catch #t (lambda () (warningf "a") (warningf "b")) noop))))))
(test-equal "a handler may make it an error" "w"
  (condition-message (caught (parameterize ((current-warning-handler raise)) (warningf "w")))))
(test-assert "a handler that warns does not call itself"
  (contains? (warnings-of
              (lambda ()
                (parameterize ((current-warning-handler (lambda (_) (warningf "again"))))
                  (warningf "w"))))
             "again"))
(test-raises "a handler is a procedure" (type-error? "current-warning-handler")
  (parameterize ((current-warning-handler 5)) #t))

;;; assert-argument.

(test-equal "assert-argument evaluates once, and returns the value" '(1 1)
  (let* ((count 0)
         (value (assert-argument integer? (begin (set! count (+ count 1)) count))))
    (list value count)))
(test-equal "its error names the expression, the predicate and the value"
  '("expected (car row) to satisfy integer?, but got \"x\"" (domain type) "x" wrong-type-arg)
  (let* ((row (list "x"))
         (e (caught (assert-argument integer? (car row)))))
    (list (condition-message e) (condition-types e) (condition-what e) (exception-kind e))))

;;; Groups.

(test-equal "without errors it is map, in order" '((2 3 4) (3 2 1))
  (let* ((seen '())
         (results (map-collecting-errors (lambda (n) (set! seen (cons n seen)) (+ n 1))
                                         '(1 2 3))))
    (list results seen)))

(define group
  (caught (map-collecting-errors (lambda (thunk) (thunk))
                                 (list (lambda () (open-input-file "absent"))
                                       (const 'fine)
                                       (lambda () (raise #f))
                                       (lambda () (with-condition-context "c" (errorf "e")))))))

(test-equal "it goes on, and raises all the errors"
  '(#t #t "3 of 4 items failed" "absent" #f "c: e")
  (match (error-group-errors group)
    ((a b c) (list (error-group? group) (error? group) (condition-message group)
                   (condition-what a) b (condition->string c)))))

(test-assert "Guile's own printer names them"
  (contains? (call-with-output-string
               (lambda (port)
                 (print-exception port #f (exception-kind group) (exception-args group))))
             "3 of 4 items failed\n" "\"absent\"" "\n  c: e"))

(test-equal "exit and Control-C end it at once" '((quit 1) (interrupt 1))
  (map (lambda (stop)
         (let ((count 0))
           (catch #t
             (lambda ()
               (map-collecting-errors (lambda (_) (set! count (+ count 1)) (stop)) '(1 2)))
             (lambda (key . _) (list key count)))))
       (list exit (lambda () (throw 'interrupt)))))

(test-equal "a raised warning goes to the handler outside" '(answer)
  (with-exception-handler (const 'answer)
    (lambda () (map-collecting-errors raise-continuable (list (make-warning))))))

(test-equal "it works inside a running handler" 2
  (guard (e ((length (error-group-errors (guard (group (#t group))
                                           (map-collecting-errors error '("a" "b")))))))
    (raise 'outer)))

(test-equal "a group is a user's error if all its members are" '(#t #t #f #f)
  (let ((mistake (caught (user-error "u"))))
    (map (lambda (errors) (user-error? (make-error-group "g" errors)))
         (list (list mistake mistake) (list (make-error-group "h" (list mistake)))
               (list mistake cause) '()))))

(test-raises "only a group has errors" (type-error? "error-group-errors" "an error group")
  (error-group-errors cause))
(test-raises "they are a list" (type-error? "make-error-group" "a list")
  (make-error-group "m" cause))

;;; All of them are ordinary conditions.

(define (facts-of obj)
  (if (condition? obj)
      (list (condition->string obj) (condition-types obj) (condition-properties obj)
            (exception-kind obj) (warning? obj) (condition-ref obj 'template #f)
            (condition-ref obj 'exit-status #f)
            (and (error-group? obj) (map facts-of (error-group-errors obj))))
      obj))

(for-each (lambda (name obj)
            (test-equal (simple-format #f "~a survives a datum" name) (facts-of obj)
              (facts-of (round-trip obj))))
          '("an error" "a user's error" "a warning" "a group")
          (list full (caught (user-error #:status 3 "~a" "~s")) warning
                (make-error-group "outer" (list group full))))

;;; A user's file.

(call-with-scratch-directory
 (lambda (directory)
   (define file (in-vicinity directory "conf.scm"))
   (define (load-text text . options)
     (call-with-output-file file (lambda (port) (display text port)) #:encoding "UTF-8")
     (apply load-user-file file options))

   (test-equal "a file gives its last value" "\u03bb 2"
     (load-text (lines "(use-modules (ice-9 match))"
                       "(define-syntax-rule (twice x) (* 2 x))"
                       "(match (twice 1) (n (simple-format #f \"\u03bb ~a\" n)))")))
   (test-equal "its module is fresh, or the one given" '(#f 7 8)
     (let ((module (make-fresh-user-module))
           (before (current-module)))
       (module-define! module 'given 7)
       (load-text "(define-module (elsewhere)) (define left 1)")
       (list (or (load-text "(defined? 'left)") (not (eq? before (current-module))))
             (load-text "(define made 8) given" #:module module)
             (module-ref module 'made))))
   (test-equal "it can include a file beside it" 5
     (begin (write-file (in-vicinity directory "other.scm") '(define five 5))
            (load-text "(include \"other.scm\") five")))
   (test-equal "its loops run in bounded space" 'done
     (call-with-stack-overflow-handler
      20000
      (lambda ()
        (load-text "(define (a n) (if (zero? n) 'done (b n))) (define (b n) (a (- n 1)))
                    (a 20000)"))
      (lambda () (error "the stack grew"))))

   (for-each (match-lambda
               ((name kind? position . text)
                (test-equal (simple-format #f "~a is a user's error at its place" name)
                  (list #t #t file position)
                  (let ((e (caught (load-text (apply lines text)))))
                    (list (user-error? e) (kind? e)
                          (condition-ref e (if (read-error? e) 'what 'source))
                          (condition-position e))))))
             `(("a stray bracket" ,read-error? (2 . 4) "1" "2 )")
               ("a bad form" ,syntax-error? (2 . 2) "(list" "  (let ((x)) x))")
               ("an unbound name" ,undefined-error? (2 . 7) "(list 1" "  (+ 1 lenght))")
               ("a wrong argument" ,type-error? (2 . 2) "(list 1" "  (car 5))")
               ("a tail call" ,error? (2 . 2) "(define (f)" "  (error \"no\"))" "(f)")
               ("a wrong number of arguments" ,arity-error? (2 . 0) "(define (f) 1)" "(f 1)")
               ("a missing module" ,nonexistent-error? (2 . 0) "1" "(use-modules (absent))")
               ("a raised symbol" ,error? (1 . 6) "(list (raise-exception 'oops))")
               ("an error in a callback" ,type-error? (2 . 17)
                "(map" "  (lambda (item) (car item)) '(1))")
               ("an error after a callback has returned" ,type-error? (1 . 0)
                "(apply + (map" "  (lambda (n) (number->string n)) '(1 2)))")))

   (test-equal "an error with a place of its own keeps it" '("posts.txt" (9 . 1))
     (let ((e (caught (load-text "((@ (conditions) errorf) #:source \"posts.txt\"
                                   #:position '(9 . 1) \"bad\")"))))
       (list (condition-ref e 'source) (condition-position e))))
   (test-equal "catch still sees the key, and exit passes" '(wrong-type-arg quit)
     (map (lambda (text) (catch #t (lambda () (load-text text)) (lambda (key . _) key)))
          '("(car 1)" "(exit 2)")))
   (test-equal "a file that cannot be read is the user's error too" '((#t #t) (#t #t))
     (map (lambda (name)
            (let ((e (caught (load-user-file name))))
              (list (user-error? e) (equal? (condition-what e) name))))
          (list (in-vicinity directory "absent") directory)))))

;;; Programs that have these names already.

(define own-names
  (lines "(define-module (own) #:export (errorf user-error))"
         "(define (errorf) 'own-errorf)"
         "(define (user-error) 'own-user-error)"))

(test-equal "a program's own names win silently, in any order"
  '(0 "(own-errorf own-user-error own-errorf own-warningf #f)")
  (in-directory-with
   `(("own.scm" ,own-names)
     ("part.scm" ,(lines "(define-module (part) #:use-module (own) #:use-module (conditions)"
                         "  #:export (in-module))"
                         "(define (in-module) (errorf))"))
     ("a.scm" ,(lines "(use-modules (own) (conditions) (part))"
                      "(define (main) (warningf))"
                      "(define (warningf) 'own-warningf)"
                      "(write (list (errorf) (user-error) (in-module) (main)"
                      "             (user-error? 1)))")))
   "\"$GUILE\" -L . a.scm"))

(test-equal "a script can still extend its list of duplicate handlers" '(0 "")
  (run-guile '(use-modules (conditions))
             '(default-duplicate-binding-handler
                (cons 'first (default-duplicate-binding-handler)))))

(test-equal "importing loads none of the code behind them" '(0 "#f")
  (run-guile '(use-modules (conditions))
             '(write (and=> (resolve-module '(conditions internal program) #f #:ensure #f)
                            (lambda (parent)
                              (or-map module-public-interface
                                      (hash-map->list (lambda (_ module) module)
                                                      (module-submodules parent))))))))

(test-end "program")
