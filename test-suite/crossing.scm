;;; One condition, made in each dialect and read in every other and by
;;; Guile's own modules.

(use-modules ((conditions) #:prefix all:)
             ((conditions srfi-35) #:prefix srfi:)
             ((conditions r6rs) #:prefix r6rs:)
             ((conditions r6rs-draft) #:prefix draft:)
             ((conditions flat) #:prefix flat:)
             ((conditions wg2) #:prefix wg2:)
             ((ice-9 exceptions) #:prefix guile:)
             ((srfi srfi-35) #:prefix stock-srfi:)
             ((rnrs) #:prefix stock-r6rs:)
             ((oop goops) #:select (make <class> <object>))
             (srfi srfi-1)
             (srfi srfi-64)
             (system foreign)
             (system foreign-object)
             (test-suite support helpers))

(test-begin "crossing")

(define &missing r6rs:&i/o-file-does-not-exist)

(define makers
  `((srfi-35 . ,(srfi:condition (&missing (filename "f"))
                                (srfi:&message (message "m"))))
    (r6rs . ,(r6rs:condition (r6rs:make-i/o-file-does-not-exist-error "f")
                             (r6rs:make-message-condition "m")))
    (draft . ,(draft:make-compound-condition
               (draft:make-condition &missing '((filename . "f")))
               (draft:make-condition draft:&message '((message . "m")))))
    (flat . ,(flat:condition (&missing flat:&message)
                             (filename "f") (message "m")))
    (wg2 . ,(wg2:make-condition '(file not-found) 'what "f" 'message "m"))
    (ice-9 . ,(guile:make-exception ((record-constructor &missing) "f")
                                    (guile:make-exception-with-message "m")))
    (stock-srfi-35 . ,(stock-srfi:make-compound-condition
                       (stock-srfi:make-condition &missing 'filename "f")
                       (stock-srfi:make-condition stock-srfi:&message
                                                  'message "m")))
    (stock-r6rs . ,(stock-r6rs:condition
                    (stock-r6rs:make-i/o-file-does-not-exist-error "f")
                    (stock-r6rs:make-message-condition "m")))))

(define-syntax-rule (readers c (name test file message) ...)
  (list (cons 'name (lambda (c) (list test file message))) ...))

(for-each
 (lambda (reader)
   (for-each (lambda (maker)
               (test-equal (simple-format #f "~a reads ~a" (car reader) (car maker))
                 '(#t "f" "m")
                 ((cdr reader) (cdr maker))))
             makers))
 (readers c
   (conditions (all:not-found-error? c) (all:condition-ref c 'what)
               (all:condition-message c))
   (srfi-35 (srfi:condition-has-type? c &missing) (srfi:condition-ref c 'filename)
            (srfi:condition-message c))
   (r6rs (r6rs:i/o-file-does-not-exist-error? c) (r6rs:i/o-error-filename c)
         (r6rs:condition-message c))
   (draft (draft:condition-has-type? c &missing)
          (draft:condition-ref c &missing 'filename)
          (draft:condition-ref c draft:&message 'message))
   (flat (flat:condition-has-type? c &missing)
         (flat:condition-ref (flat:condition-as c &missing) 'filename)
         (flat:condition-ref c 'condition-message))
   (wg2 (wg2:condition-of-type? c '(not-found)) (wg2:condition-ref c 'what)
        (wg2:condition-ref c 'message))
   (ice-9 (guile:external-error? c)
          ((guile:exception-accessor &missing (record-accessor &missing 0)) c)
          (guile:exception-message c))
   (stock-srfi-35 (stock-srfi:error? c) (stock-srfi:condition-ref c 'filename)
                  (stock-srfi:condition-message c))
   (stock-r6rs (stock-r6rs:i/o-file-does-not-exist-error? c)
               (stock-r6rs:i/o-error-filename c) (stock-r6rs:condition-message c))
   (handlers (with-exception-handler (const #t) (lambda () (raise-exception c))
               #:unwind? #t #:unwind-for-type &missing)
             (catch '%exception (lambda () (raise-exception c))
               (lambda (_ c) (r6rs:i/o-error-filename c)))
             (stock-r6rs:guard (e (#t (r6rs:condition-message e))) (all:raise c)))))

(test-equal "the standard types are Guile's" '(#t #t #t #t #t)
  (map eq?
       (list srfi:&condition srfi:&error srfi:&serious r6rs:&who r6rs:&i/o-encoding)
       (list &exception stock-srfi:&error guile:&error guile:&origin
             stock-r6rs:&i/o-encoding)))

(stock-srfi:define-condition-type &theirs stock-srfi:&error theirs? (a their-a))
(srfi:define-condition-type &ours &theirs ours? (b our-b))
(stock-srfi:define-condition-type &again &ours again? (c again-c))

(test-equal "types descend from each other" '((#t #t #t 1 2 3) (#t #t #t 1 2 3))
  (map (lambda (make)
         (let ((c (make &again 'a 1 'b 2 'c 3)))
           (map (lambda (proc) (proc c))
                (list theirs? ours? again? their-a our-b again-c))))
       (list srfi:make-condition stock-srfi:make-condition)))
(test-equal "a record's fields are its properties" '((a . 1) (b . 2) (who . w))
  (wg2:condition->alist (all:condition (&ours (a 1) (b 2)) (all:&who (who 'w)))))
(test-equal "a compound has the types of all its parts" '(file mine not-found)
  (sorted (wg2:condition-types
           (all:make-compound-condition (wg2:make-condition '(mine not-found))
                                        (r6rs:make-i/o-filename-error "f")))))
(test-eq "`catch' selects the library's own errors" 'wrong-type-arg
  (catch #t (lambda () (srfi:make-condition 5)) (lambda (key . _) key))) ; check: ignore

;;; Guile's own predicates throw on some of these.

(define strangers
  (list (make (make <class> #:dsupers (list <object>) #:slots '()))
        <object> (make-parameter 1) %null-pointer &ours &exception
        (make (make-foreign-object-type 'thing '(slot)))
        (make-struct/no-tail (make-vtable "uw") 1) (current-module)
        ((record-constructor (make-record-type 'plain '())))
        #f '() '(a) "s" 5 car (if #f #f)))

(define predicates
  (cons* ours? (all:condition-predicate &ours) (all:condition-predicate '(file))
         srfi:error? all:condition?
         (filter-map (lambda (entry)
                       (and (or-map (lambda (suffix)
                                      (string-suffix? suffix
                                                      (symbol->string (car entry))))
                                    '("error?" "violation?" "-condition?"
                                      "warning?" "error-object?"))
                            (variable-ref (cdr entry))))
                     (module-map cons (resolve-interface '(conditions))))))

(test-assert "all the predicates are tried" (> (length predicates) 75))
(for-each (lambda (obj index)
            (test-equal (simple-format #f "no predicate accepts stranger ~a" index)
              '()
              (filter (lambda (predicate) (predicate obj)) predicates)))
          strangers (iota (length strangers)))

(test-end "crossing")
