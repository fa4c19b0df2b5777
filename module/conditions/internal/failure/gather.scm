;;; From a raised object to its <failure>.
;;;
;;; This file takes what the object itself holds: its messages, its fields, and
;;; the other conditions in it.  What takes the stack or a file is left to
;;; (conditions internal report diagnose), which is loaded only if it is needed.

(define-module (conditions internal failure gather)
  #:use-module (conditions internal stack trace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal failure audience)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure fields)
  #:use-module (conditions internal failure guix)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal base support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report diagnose) (diagnose!)
  #:autoload (conditions internal failure secrets) (call-hiding find-all-secrets!
                                                   find-shown-secrets! make-secrets
                                                   merge-secrets!)
  #:autoload (conditions internal stack snapshot) (trace-with-kept-values)
  #:export (gather-failure
            gather-brief-failure
            gather-hints
            gather-some
            allowance))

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
  (secrets request-secrets)      ;a set if values are wanted, or else #f
  (inner? request-inner?)        ;the nested conditions and the members are wanted
  (for-user? request-for-user?)  ;a predicate for what gets the short report
  (nested request-nested)
  (members request-members)
  (diagnoses request-diagnoses)
  (interpreter-notes request-interpreter-notes))

(define (allowance limit)
  "Return a thunk that is true the first LIMIT times."
  (lambda ()
    (set! limit (- limit 1))
    (>= limit 0)))

(define* (new-request #:key full? backtrace? secrets (inner? #t) (for-user? (const #f)))
  (make-request full? backtrace? secrets inner? for-user? (allowance max-nested)
                (allowance max-members) (allowance max-diagnoses) (allowance 1)))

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

(define (nested-fields name conditions request depth for-user?)
  (define room? (allowance max-items))
  (map (lambda (failure) (make-field #:name name #:value failure))
       (gather-some conditions
                    (lambda () (and (< depth max-depth) (room?) ((request-nested request))))
                    (lambda (obj)
                      (gather obj (condition-trace obj) request (+ depth 1)
                              #:for-user? for-user?)))))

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

(define (gather-causes obj request depth for-user?)
  (define (gather-cause cause)
    (gather cause (condition-trace cause) request depth #:causes? #f #:for-user? for-user?))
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

(define (has-message? statements)
  (any statement-message statements))

(define (fields-to-show fields statements for-user?)
  "A user is shown the FIELDS only where they stand in for a message or a place."
  (if (and for-user? (has-message? statements))
      (filter (lambda (field)
                (and (memq (field-name field) '(source position))
                     (any (lambda (field) (eq? (field-name field) 'source)) fields)))
              fields)
      fields))

(define (trace-with-secrets obj trace secrets)
  "Return TRACE with any values that were kept for it.  Add its secrets, and those of OBJ, to
SECRETS."
  (let ((trace (and trace (or (false-if-error (trace-with-kept-values trace)) trace)))
        (parts (if (condition? obj)
                   (cons (cons #f (%throw-arguments obj)) (condition->alist obj))
                   (list (cons #f obj)))))
    (match (if trace (trace-snapshots trace) '())
      (() #f)
      (((_ . snapshot) . _) (merge-secrets! secrets (snapshot-secrets snapshot))))
    (for-each (match-lambda ((name . value) (find-shown-secrets! secrets name value))) parts)
    (find-all-secrets! secrets parts)
    trace))

(define* (gather raised trace request depth #:key (causes? #t) member?
                 (for-user? ((request-for-user? request) raised)))
  (let* ((secrets (request-secrets request))
         (trace (if secrets (trace-with-secrets raised trace secrets) trace))
         (obj (with-guix-properties raised))
         (full? (request-full? request))
         (inner? (request-inner? request))
         (diagnose? (and full? (or trace (may-name-files? obj))
                         (or member? ((request-diagnoses request)))))
         (condition (if (condition? obj) obj (make-exception)))
         (properties (condition->alist condition))
         (statements (%statements condition make-statement))
         (fields (fields-to-show (condition-fields condition properties statements full?)
                                 statements for-user?))
         (nested? (lambda (field) (conditions-in (field-value field))))
         (nest (lambda (name conditions)
                 (if inner? (nested-fields name conditions request depth for-user?) '())))
         (failure
          (make-failure
           #:object obj #:statements statements #:properties properties #:secrets secrets
           #:fields (remove nested? fields)
           #:restarts (if (and (assq 'restarter-tag properties) (not for-user?))
                          (condition-restarts condition)
                          '())
           #:types (if (and for-user? (has-message? statements)) '() (%type-names condition))
           #:context (%attachments condition '&context)
           #:location (stated-location properties)
           #:notes (if full? (stated-notes properties) '())
           #:nested (append (nest 'irritant (nested-irritants statements))
                            (append-map (lambda (field)
                                          (nest (field-name field) (nested? field)))
                                        (take-at-most max-items (filter nested? fields))))
           #:members (gather-some (or (and inner? (group-members obj)) '())
                                  (request-members request)
                                  (lambda (member)
                                    (gather member (condition-trace member) request depth
                                            #:member? #t
                                            #:for-user?
                                            (or for-user?
                                                ((request-for-user? request) member))))))))
    (when diagnose?
      (false-if-error
       (diagnose! failure trace
                  #:backtrace? (and (request-backtrace? request) (not for-user?))
                  #:note-interpreter? (request-interpreter-notes request))))
    (when for-user?
      (hide-program-places! failure))
    (when causes?
      (set-failure-causes! failure (gather-causes raised request depth for-user?)))
    failure))

(define (nested-irritants statements)
  "Return the conditions among the irritants of STATEMENTS that no message shows."
  (append-map (lambda (statement)
                (filter (lambda (irritant)
                          (and (condition? irritant)
                               (not (shown-among? irritant (statement-quoted statement)))))
                        (statement-irritants statement)))
              (take-at-most max-items statements)))

(define* (gather-failure obj #:key (trace (condition-trace obj)) (backtrace? #t) (causes? #t)
                         (inner? #t) (for-user? (const #f)) values?)
  "Return the failure for OBJ, any raised object, with all that TRACE and the
source files tell.  Without INNER?, leave out members and nested conditions.  An error
that the predicate FOR-USER? accepts has only what the program's user needs.  With VALUES?,
hide secrets, and read the values that `guild explain' has kept for the traces in conditions."
  (let ((secrets (and values? (make-secrets))))
    (define (gather-all)
      (gather obj trace
              (new-request #:full? #t #:backtrace? backtrace? #:secrets secrets #:inner? inner?
                           #:for-user? for-user?)
              0 #:causes? causes?))
    (if secrets (call-hiding secrets gather-all) (gather-all))))

(define* (gather-brief-failure obj #:key nested?)
  "Return the failure for OBJ, with only what it holds itself.  NESTED? says that
OBJ was found inside a value, and so gets less room."
  (gather obj #f (new-request) (if nested? (- max-depth 1) 0)))

(define (gather-hints condition)
  "Return the hints of CONDITION: its own, then those that can be worked out."
  (failure-hints (gather-failure condition #:backtrace? #f #:causes? #f #:inner? #f)))
