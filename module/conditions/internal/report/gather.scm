;;; From a raised object to its <failure>.
;;;
;;; This file takes what the object itself holds: its messages, its fields, and
;;; the other conditions in it.  What takes the stack or a file is left to
;;; (conditions internal report diagnose), which is loaded only if it is needed.

(define-module (conditions internal report gather)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report fields)
  #:use-module (conditions internal report values)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report diagnose) (diagnose!)
  #:export (gather-failure
            gather-brief-failure
            gather-hints))

(define max-causes 100)
(define max-nested-causes 2)
(define max-depth 3)
(define max-nested 100)
(define max-members 50)
(define max-diagnoses 12)

;; What one report wants, and how much more it has room for.
(define-plain-record request make-request
  (full? request-full?)
  (backtrace? request-backtrace?)
  (nested request-nested)
  (members request-members)
  (diagnoses request-diagnoses)
  (interpreter-notes request-interpreter-notes))

(define (allowance limit)
  "Return a thunk that is true the first LIMIT times."
  (lambda ()
    (set! limit (- limit 1))
    (>= limit 0)))

(define (new-request full? backtrace?)
  (make-request full? backtrace? (allowance max-nested) (allowance max-members)
                (allowance max-diagnoses) (allowance 1)))

;;; The conditions inside a condition.

(define (conditions-in value)
  "Return a list of the conditions that VALUE is or lists, or else #f."
  (cond ((condition? value) (list value))
        ((and (pair? value) (list? value) (every condition? value)) value)
        (else #f)))

(define (gather-some objects allowed? gather)
  "Return the results of GATHER on the first OBJECTS, while the thunk ALLOWED?
is true; and then an omission for any others."
  (match objects
    (() '())
    ((obj . rest)
     (if (allowed?)
         (let ((failure (gather obj)))
           (cons failure (gather-some rest allowed? gather)))
         (list (make-omission #:count (length objects)))))))

(define (nested-fields name conditions request depth)
  (define room? (allowance max-items))
  (map (lambda (failure) (make-field #:name name #:value failure))
       (gather-some conditions
                    (lambda () (and (< depth max-depth) (room?) ((request-nested request))))
                    (lambda (obj) (gather obj (condition-trace obj) request (+ depth 1))))))

(define (group-members condition properties)
  (let ((errors (assq-ref properties 'errors)))
    (and (list? errors) (condition-of-type? condition '(error-group)) errors)))

(define (cause-chain obj)
  "Return the causes of OBJ, in order.  A cycle is followed once."
  (define (cause-of obj)
    (and (condition? obj) (wg2:condition-ref obj 'subcondition)))
  (if (cause-of obj)
      (let ((seen (make-hash-table)))
        (let follow ((obj obj) (chain '()))
          (hashq-set! seen obj #t)
          (let ((cause (cause-of obj)))
            (if (and cause (not (hashq-ref seen cause)))
                (follow cause (cons cause chain))
                (reverse! chain)))))
      '()))

(define (gather-causes obj request depth)
  (define (gather-cause cause)
    (gather cause (condition-trace cause) request depth #:causes? #f))
  (let* ((chain (cause-chain obj))
         (limit (if (zero? depth) max-causes max-nested-causes))
         (skipped (- (length chain) limit 1)))
    (if (positive? skipped)
        ;; The root cause matters most, so it goes before the allowances run out.
        (let ((root (gather-cause (last chain))))
          `(,@(map-in-order gather-cause (take chain limit))
            ,(make-omission #:count skipped) ,root))
        (map-in-order gather-cause chain))))

;;; One failure.

(define (stated-notes properties)
  (map (lambda (text) (make-note #:text text)) (or (stated-hints properties) '())))

(define* (gather obj trace request depth #:key (causes? #t) member?)
  (let* ((full? (request-full? request))
         (diagnose? (and full? (or trace (may-name-files? obj))
                         (or member? ((request-diagnoses request)))))
         (condition (if (condition? obj) obj (make-exception)))
         (properties (condition->alist condition))
         (statements (%statements condition make-statement))
         (members (group-members condition properties))
         (fields (remove (lambda (field) (and members (eq? (field-name field) 'errors)))
                         (condition-fields condition properties statements full?)))
         (nested? (lambda (field) (conditions-in (field-value field))))
         (failure
          (make-failure
           #:object obj #:statements statements #:properties properties
           #:fields (remove nested? fields)
           #:restarts (if (assq 'restarter-tag properties) (condition-restarts condition) '())
           #:types (%type-names condition)
           #:context (%attachments condition '&context)
           #:location (stated-location properties)
           #:notes (if full? (stated-notes properties) '())
           #:nested (append
                     (nested-fields 'irritant (nested-irritants statements) request depth)
                     (append-map (lambda (field)
                                   (nested-fields (field-name field) (nested? field)
                                                  request depth))
                                 (take-at-most max-items (filter nested? fields))))
           #:members (gather-some (or members '()) (request-members request)
                                  (lambda (obj)
                                    (gather obj (condition-trace obj) request depth
                                            #:member? #t))))))
    (when diagnose?
      (false-if-error
       (diagnose! failure trace
                  #:backtrace? (request-backtrace? request)
                  #:note-interpreter? (request-interpreter-notes request))))
    (when causes?
      (set-failure-causes! failure (gather-causes obj request depth)))
    failure))

(define (nested-irritants statements)
  "Return the conditions among the irritants of STATEMENTS that no message shows."
  (append-map (lambda (statement)
                (filter (lambda (irritant)
                          (and (condition? irritant)
                               (not (shown-among? irritant (statement-quoted statement)))))
                        (statement-irritants statement)))
              (take-at-most max-items statements)))

(define* (gather-failure obj #:key (trace (condition-trace obj)) (backtrace? #t) (causes? #t))
  "Return the failure for OBJ, any raised object, with all that TRACE and the
source files tell."
  (gather obj trace (new-request #t backtrace?) 0 #:causes? causes?))

(define* (gather-brief-failure obj #:key nested?)
  "Return the failure for OBJ, with only what it holds itself.  NESTED? says that
OBJ was found inside a value, and so gets less room."
  (gather obj #f (new-request #f #f) (if nested? (- max-depth 1) 0)))

(define (gather-hints condition)
  "Return the hints of CONDITION: its own, then those that can be worked out."
  (failure-hints (gather-failure condition #:backtrace? #f #:causes? #f)))
