;;; Mistakes in calls of this library, and in handlers.

(define-module (conditions internal check library)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal check calls)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check rehearsal)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure template)
  #:use-module (conditions internal origin signatures)
  #:use-module (conditions internal program messages)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 and-let-star)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (library-finding))

(define (raised-finding site condition)
  (and condition
       ;; The place goes first, as a constraint's error has a position in its text.
       (make-finding #:condition (make-exception
                                  (alist->condition '() (location-properties (site-location site)))
                                  condition)
                     #:location (site-location site) #:module (site-module site))))

(define (constraint-finding site procedure others constraint)
  "PROCEDURE takes the arguments OTHERS, and then CONSTRAINT."
  (and (not (eq? constraint placeholder))
       (match (rehearse procedure (append others (list constraint)))
         ((or #f (? (lambda (obj) (%has-symbol-type? obj 'version-skew))))
          (and (false-if-error #:user-code
                               (version-constraint-empty?
                                (if (null? others) (procedure constraint) constraint)))
               (warning site (%format "no version satisfies ~s" constraint))))
         (condition (raised-finding site condition)))))

(define (message-finding site make nodes arguments)
  "MAKE turns the ARGUMENTS of a call such as errorf's into a condition.  NODES are their Tree-IL."
  (let next ((nodes nodes) (arguments arguments) (options '()))
    (match arguments
      (((? keyword? keyword) value . rest)
       (next (cddr nodes) rest
             (append options (list keyword (and (not (eq? value placeholder)) value)))))
      (() #f)
      ((_ . rest)
       (or (raised-finding site (rehearse make (list (append options '("")))))
           (and-let* ((template (literal-string (car nodes)))
                      (fault (template-fault template (length rest))))
             (warning site fault)))))))

;;; A handler that returns.

(define (calls-in node within-lambdas?)
  (tree-il-fold (lambda (node calls) (if (call? node) (cons node calls) calls))
                (lambda (node calls)
                  (if (and (lambda? node) (not within-lambdas?))
                      (lset-difference eq? calls (calls-in node #t))
                      calls))
                '() node))

(define readers
  '(condition-message condition-irritants condition-who condition-what condition-ref
    condition->string display-condition exception-args exception-irritants exception-kind
    exception-message print-exception))

(define (always-returns? scope site procedure seen)
  "Return true if the `lambda' PROCEDURE calls nothing that could escape."
  (every (lambda (call)
           (let* ((name (reference-name (call-proc call)))
                  (callee (known-value scope (call-proc call) site)))
             (cond ((variable? callee)
                    (or (memq name readers)
                        (and=> (signature-of name (variable-ref callee))
                               (negate signature-calls?))))
                   (else (and (lambda? callee) (not (memq callee seen))
                              (always-returns? scope site callee (cons callee seen)))))))
         (calls-in procedure #t)))

(define (raises-error? scope site procedure)
  (any (lambda (call)
         (and (variable? (known-value scope (call-proc call) site))
              (match (cons (reference-name (call-proc call)) (call-args call))
                (('raise-exception . arguments) (= (length arguments) 1))
                (((and (? raising-name?) (not (or 'exit 'primitive-exit 'quit))) . _) #t)
                (('raise _) (not (core-name (call-proc call)
                                            (known-value scope (call-proc call) site))))
                (_ #f))))
       (calls-in (lambda-body procedure) #f)))

(define (handler-finding scope site nodes)
  (match (map (lambda (node) (known-value scope node site)) nodes)
    (((? lambda? handler) (? lambda? (? lambda-body thunk)))
     (and (raises-error? scope site thunk)
          (always-returns? scope site handler (list handler))
          (warning site "this handler returns, and returning from an error raises another"
                   "to go on after the error, use 'guard', or add #:unwind? #t")))
    (_ #f)))

(define (library-finding scope site)
  "Return the finding for SITE if it is a wrong use of this library or of a handler, or else #f."
  (match (site-node site)
    (($ <call> _ (? reference-name operator) nodes)
     (let* ((variable (known-value scope operator site))
            (procedure (and (variable? variable) (variable-ref variable)))
            (arguments (lambda () (map (lambda (node) (rehearsed-value scope node site)) nodes)))
            (constraint (lambda others
                          (and (= (length nodes) (+ (length others) 1))
                               (constraint-finding site procedure others (last (arguments)))))))
       (if (eq? procedure with-exception-handler)
           (handler-finding scope site nodes)
           (case (library-name variable (reference-name operator))
             ((make-condition sharing-clauses->condition complete-clauses->condition
               flat-clauses->condition)
              (raised-finding site (rehearse procedure (arguments))))
             ((version-constraint string->version-constraint r6rs-version-constraint) (constraint))
             ((version-satisfies?) (constraint '(0)))
             ((best-version) (constraint '()))
             ((require-version) (constraint 'it '(0)))
             ((errorf) (message-finding site arguments->error nodes (arguments)))
             ((user-error) (message-finding site arguments->user-error nodes (arguments)))
             ((warningf) (message-finding site arguments->warning nodes (arguments)))
             (else #f)))))
    (_ #f)))
