;;; Checking what an error, provoked for real, is taken for.

(define-module (test-suite support situations)
  #:use-module (conditions)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-64)
  #:use-module (test-suite support helpers)
  #:export (test-failures
            test-failures-in
            check-failure
            short-name
            installed?))

(define (finished? message)
  (and (string? message)
       (not (string-null? message))
       (not (any (lambda (directive) (string-contains-ci message directive))
                 '("~a" "~s")))))

(define (outline c)
  (list (condition->string c) (condition-types c) (condition-properties c) (exception-kind c)))

(define (check-failure name raised types expectations)
  "Test that RAISED has just TYPES, and a finished message.  Each of
EXPECTATIONS is a part of the message, or a property and its value."
  (define (view c)
    (let ((message (condition-message c #f)))
      (list (sorted (condition-types c))
            (or (finished? message) message)
            (map (lambda (wanted)
                   (cond ((pair? wanted)
                          (list (car wanted) (condition-ref c (car wanted) 'absent)))
                         ((and message (contains? message wanted)) wanted)
                         (else message)))
                 expectations))))
  (test-equal name (make-list 2 (list (sorted types) #t expectations))
    (if (condition? raised)
        (list (view raised) (view (classify-condition raised)))
        raised))
  (test-equal (string-append name " survives as a datum") (outline raised)
    (outline (datum->condition (condition->datum raised)))))

(define (short-name datum)
  (let ((text (object->string datum)))
    (string-take text (min 100 (string-length text)))))

(define-syntax-rule (test-failures (expression (type ...) expectation ...) ...)
  (begin
    (check-failure (short-name 'expression) (caught expression) '(type ...)
                   `(expectation ...))
    ...))

(define (installed? name)
  "Return true if the module NAME is on the load path."
  (and (%search-load-path (string-join (map symbol->string name) "/")) #t))

(define-syntax-rule (test-failures-in (import ...)
                      (expression (type ...) expectation ...) ...)
  "Like `test-failures', but evaluate in a module of its own with IMPORTs.
If one of those is not installed, report the tests as skipped."
  (let ((module (and (every installed? '(import ...))
                     (apply fresh-module '(test-suite support helpers)
                            '(import ...)))))
    (provided-that module (short-name 'expression)
      (check-failure (short-name 'expression)
                     (let ((raised #f))
                       (warnings-of
                        (lambda () (set! raised (caught (eval `expression module)))))
                       raised)
                     '(type ...) `(expectation ...)))
    ...))
