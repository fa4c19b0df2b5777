;;; What was made and what was expected, where the two are far apart: a number of values, the
;;; methods of a generic, and the handler of a throw.

(define-module (conditions internal hints both-ends)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack summary)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:autoload (conditions internal origin arguments) (called-procedure)
  #:autoload (conditions internal origin expressions) (expression-excerpt expression-form
                                                       expression-operands expression-operator
                                                       expression-value failing-expression
                                                       frame-expression guiles-operator
                                                       subexpression unknown)
  #:autoload (conditions internal origin kinds) (result-test sample-values)
  #:autoload (conditions internal origin notes) (origin-notes)
  #:autoload (conditions internal origin results) (falls-through? result-expressions)
  #:autoload (conditions internal source form-text) (form->text)
  #:autoload (conditions internal stack raises) (unwinding-for)
  #:autoload (oop goops) (class-name class-of generic-function-methods is-a? method-specializers)
  #:export (explain-value-count
            explain-no-method
            explain-handler))

(define (origin-note expression label)
  (make-note #:kind 'origin #:excerpt (expression-excerpt expression expression label)))

;;; A wrong number of values.

(define (receivers expression)
  "Return a pair of the formals and the producer for each place where EXPRESSION receives values."
  (define (pair formals producer)
    (cons formals (subexpression expression producer)))
  (match (cons (guiles-operator expression) (form-operands (expression-form expression)))
    (((or 'receive 'define-values) formals producer . _) (list (pair formals producer)))
    (((or 'let-values 'let*-values) bindings . _)
     (filter-map (lambda (binding)
                   (match (form-children binding)
                     ((formals producer) (pair formals producer))
                     (_ #f)))
                 (form-children bindings)))
    (('call-with-values (= form-operands (_ _ ... body)) (= form-operands (formals . _)))
     (list (pair formals body)))
    (_ '())))

(define (final-results expression seen)
  "Return the expressions whose values EXPRESSION takes, through the user's procedures."
  (append-map (lambda (result)
                (receive (procedure site) (called-procedure result)
                  (cond ((not procedure) (list result))
                        ((memq procedure seen) '())
                        (else (final-results
                               (subexpression site (last (form-children procedure)) #:frames '())
                               (cons procedure seen))))))
              (remove never-returns? (result-expressions expression unknown))))

(define (never-returns? expression)
  (not (any (result-test (guiles-operator expression)) (cons* #f *unspecified* (sample-values)))))

(define (value-count expression)
  "Return how many values EXPRESSION gives, or #f."
  (let ((name (guiles-operator expression)))
    (cond ((eq? name 'values) (length (expression-operands expression)))
          ((or (not (list-form? (expression-form expression))) (falls-through? expression)
               (not ((result-test name) (current-module))))
           1)
          (else #f))))

(define (takes? formals count)
  (or (not (list-form? formals))
      (receive (required rest) (break dot? (form-children formals))
        ((if (null? rest) = >=) count (length required)))))

(define (count-notes receiver)
  (match-let* (((formals . producer) receiver)
               (results (final-results producer '()))
               (wrong (filter (lambda (result)
                                (and=> (value-count result) (negate (cut takes? formals <>))))
                              results))
               (sure? (and (= (length wrong) 1) (every value-count results))))
    (if (<= 1 (length wrong) 3)
        (cons (hint "~a needs ~a~a" (form->text formals)
                    (if (any dot? (form-children formals)) "at least " "")
                    (counted (length (take-while (negate dot?) (form-children formals))) "value"))
              (map (lambda (result)
                     (origin-note result (%format (if sure? "gave ~a" "would give ~a")
                                                  (counted (value-count result) "value"))))
                   wrong))
        '())))

(define (explain-value-count failure)
  "Say how many values were wanted, and which branch gave another number."
  (let* ((message (failure-property failure 'message))
         (expression (and (string? message) (string-contains message "values returned")
                          (failing-expression failure))))
    (match (if expression (filter pair? (map count-notes (receivers expression))) '())
      ((notes) notes)
      (_ '()))))

;;; A generic with no method.

(define max-methods 6)

(define (explain-no-method failure)
  "List the classes that the methods of a generic take, and trace an argument that none does."
  (match (failure-throw-arguments failure)
    ((_ "No applicable method for ~S in call ~S" (generic (name . arguments)) . _)
     (let* ((all (map method-specializers (generic-function-methods generic)))
            (call (failing-expression failure))
            (operands (and call (eq? (and=> (expression-operator call) expression-value) generic)
                           (expression-operands call))))
       (define (classes-text classes)
         (let next ((rest classes) (names '()))
           (if (pair? rest)
               (next (cdr rest) (cons (class-name (car rest)) names))
               (object->string (append-reverse names (if (null? rest) '() 'rest))))))
       (define (class-at index classes)
         (cond ((null? classes) #f)
               ((not (pair? classes)) classes)
               ((zero? index) (car classes))
               (else (class-at (- index 1) (cdr classes)))))
       (define (refused? argument index)
         (let ((classes (filter-map (cut class-at index <>) all)))
           (and (pair? classes) (not (any (cut is-a? argument <>) classes)))))
       (cons (hint "the arguments are ~a, and '~a' has ~a" (classes-text (map class-of arguments))
                   name
                   (if (<= 1 (length all) max-methods)
                       (string-append "a method for "
                                      (either (sort (map classes-text all) string<?)))
                       (counted (length all) "method")))
             (match (and operands (= (length operands) (length arguments))
                         (list-index refused? arguments (iota (length arguments))))
               (#f '())
               (index (let ((operand (list-ref operands index)))
                        (cons (make-note #:excerpt (expression-excerpt call operand
                                                                       "no method takes this"))
                              (origin-notes operand (list-ref arguments index)))))))))
    (_ '())))

;;; A handler that does not take what was thrown.

(define (explain-handler failure)
  "Show the throw whose key and arguments the handler of a `catch' has refused."
  (match (and=> (and=> (failure-raising-frame failure) frame-snapshot) snapshot-arguments)
    (((? symbol? key) . arguments)
     (match (and=> (unwinding-for (make-exception-from-throw key arguments))
                   (lambda (trace)
                     (frame-expression (stack-frames (summarize-trace trace))
                                       (trace-module trace))))
       (#f '())
       (throw (list (origin-note throw (%format "threw the key '~a' with ~a" key
                                                (counted (length arguments) "argument")))
                    (hint "a handler gets the key and each argument; (lambda (key . args) ...) \
takes any throw")))))
    (_ '())))
