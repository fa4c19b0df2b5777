;;; Random nests of our forms and Guile's do the same, with the short cut of
;;; (conditions internal guile short-cut) and without it.

(use-modules (conditions)
             (conditions internal guile short-cut)
             (ice-9 control)
             (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support random))

(test-begin "nests")

(define leaves '(value values raise continuable keyword object throw primitive file suspend))

(define (nest depth)
  "Return a random program, as a list of a form, an outcome and two programs."
  (if (or (zero? depth) (zero? (below 8)))
      (pick leaves)
      (let* ((form (pick '(guard guard guard guard-else handler same-handler unwinding catch
                           throw-handler context backtrace wind escape resume both)))
             (choice (below 3))
             (body (nest (- depth 1))))
        (list form choice body (if (zero? (below 2)) 'value (nest (quotient depth 2)))))))

(define (describe obj)
  "Return OBJ, or its line up to any address in it."
  (if (condition? obj) (car (string-split (condition->string obj) #\<)) obj))

(define (trace program)
  "Return the list of all that happens when PROGRAM runs."
  (define events '())
  (define (note! . event)
    (set! events (cons event events)))
  (define (shared-handler obj)
    (note! 'shared (describe obj)))
  (define (run program)
    (match program
      ('value 1)
      ('values (values 1 2))
      ('raise (raise (make-error)))
      ('continuable (list (raise-continuable (make-warning))))
      ('keyword (list (raise 'asking #:continuable? #t)))
      ('object (raise 'plain))
      ('throw (throw 'key 1))
      ('primitive (length (opaque 5)))
      ('file (mkdir "/no/such"))
      ('suspend (abort-to-prompt 'suspend))
      ((form choice body other)
       (define id (length events))
       (define (inside) (run body))
       (define (react obj)
         (note! 'sees id (describe obj))
         ;; A throw handler makes the running handlers current again, so a handler
         ;; that installs one can recur for ever.
         (if (< (length events) 100) (run other) 1))
       (note! 'enter form)
       (call-with-values
           (lambda ()
             (case form
               ((guard) (guard (e ((begin (react e) (zero? choice)) (note! 'clause id) 2))
                          (inside)))
               ((guard-else) (guard (e (else (react e))) (inside)))
               ((handler) (with-exception-handler
                              (lambda (e)
                                (react e)
                                (if (zero? choice) 3 (raise e #:continuable? (= choice 1))))
                            inside))
               ((same-handler) (with-exception-handler shared-handler inside))
               ((unwinding) (with-exception-handler react inside #:unwind? #t
                              #:unwind-for-type (list-ref (list #t &error &warning) choice)))
               ((catch) (catch (list-ref '(#t key system-error) choice) inside
                          (lambda (key . _) (react key))))
               ((throw-handler) (with-throw-handler #t inside (lambda (key . _) (react key))))
               ((context) (with-condition-context id (inside)))
               ((backtrace) (with-backtrace (inside)))
               ((wind) (dynamic-wind (lambda () (note! 'in id)) inside
                                     (lambda () (note! 'out id) (when (zero? choice) (run other)))))
               ((escape) (let/ec escape
                           (with-exception-handler (lambda (e) (react e) (escape 4)) inside)))
               ((resume) (resuming inside))
               ((both) (inside) (run other))))
         (lambda results
           (note! 'leave id (length results))
           (apply values results))))))
  (define (resuming thunk)
    (call-with-prompt 'suspend thunk
      (lambda (resume)
        (note! 'suspended)
        (if (< (length events) 300) (resuming (lambda () (resume 5))) 6))))
  (note! 'end (describe (caught (begin (resuming (lambda () (run program))) 'done))))
  (reverse events))

(define (trace-with short-cut program)
  (use-short-cut! short-cut)
  (trace program))

(test-assert "this Guile has the short cut" (use-short-cut! 'always))

(test-property "the short cut changes nothing" 3000 ((program (nest 6)))
  (equal? (trace-with 'never program) (trace-with 'always program)))

(test-equal "the cache of fluids is known on the releases that need it"
  (and (member (version) '("3.0.10" "3.0.11")) #t)
  ((@ (conditions internal core) %forget-idle-guards!)))

;; These look like the fluids of guards, and are more than Guile's cache holds.
(test-property "forgetting idle guards changes no fluid" 200
               ((steps (list-tabulate 300 (lambda (_) (cons (below 40) (pick '(-1 -1 7)))))))
  (let ((fluids (list-tabulate 40 (lambda (index)
                                    (if (< index 8) (make-thread-local-fluid -1) (make-fluid -1)))))
        (expected (make-list 40 -1)))
    (for-each (match-lambda
                ((index . value)
                 (fluid-set! (list-ref fluids index) value)
                 (list-set! expected index value)
                 ((@ (conditions internal core) %forget-idle-guards!))))
              steps)
    (equal? (map fluid-ref fluids) expected)))

;; Guile's own search would take minutes here, from 3.0.10 on.
(test-equal "a deep nest of contexts and guards passes an error through each" (iota 5000 1)
  (let ((seen '()))
    (use-short-cut! 'helpful)
    (caught (let nest ((depth 5000))
              (if (zero? depth)
                  (error "deep")
                  (guard (e ((string? e) e))
                    (with-condition-context (begin (set! seen (cons depth seen)) "step")
                      (nest (- depth 1)))))))
    (reverse seen)))

(test-assert "the nests are deep, and their tests and handlers raise"
  (< 20 (count (lambda (program)
                 (< 3 (count (lambda (event) (eq? (car event) 'sees)) (trace program))))
               (map-in-order (lambda (_) (nest 6)) (iota 300)))))

(test-end "nests")
