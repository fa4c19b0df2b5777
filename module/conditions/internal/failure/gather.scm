;;; From a raised object to its <failure>.
;;;
;;; This file takes what the object itself holds: its messages, its fields, and
;;; the other conditions in it.  What takes the stack or a file is left to the caller.

(define-module (conditions internal failure gather)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure audience)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure fields)
  #:use-module (conditions internal failure guix)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal failure secrets) (call-hiding find-all-secrets!
                                                    find-shown-secrets! make-secrets
                                                    merge-secrets!)
  #:export (gather-failure
            gather-some))

(define max-causes 100)
(define max-nested-causes 2)
(define max-depth 3)
(define max-nested 100)
(define max-members 50)
(define max-diagnoses 12)

;; What one report wants, and how much more it has room for.
(define-plain-record request make-request
  (condition-text request-condition-text)
  (diagnose! request-diagnose!)  ;or #f, for only what the object holds
  (secrets request-secrets)      ;a set if values are wanted, or else #f
  (with-values request-with-values)
  (inner? request-inner?)        ;the nested conditions and the members are wanted
  (for-user? request-for-user?)  ;a predicate for what gets the short report
  (nested request-nested)
  (members request-members)
  (diagnoses request-diagnoses))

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

(define (has-text? messages)
  (any message-pieces messages))

(define (fields-to-show fields messages for-user?)
  "A user is shown the FIELDS only where they stand in for a message or a place."
  (if (and for-user? (has-text? messages))
      (filter (lambda (field)
                (and (memq (field-name field) '(source position))
                     (any (lambda (field) (eq? (field-name field) 'source)) fields)))
              fields)
      fields))

(define (trace-with-secrets obj trace request)
  "Return TRACE with any values that were kept for it.  Add its secrets, and those of OBJ, to
those of REQUEST."
  (let ((trace (and trace (or (false-if-error ((request-with-values request) trace)) trace)))
        (secrets (request-secrets request))
        (parts (if (condition? obj)
                   (cons (cons #f (%throw-arguments obj)) (condition->alist obj))
                   (list (cons #f obj)))))
    (match (if trace (trace-snapshots trace) '())
      (() #f)
      (((_ . snapshot) . _) (merge-secrets! secrets (snapshot-secrets snapshot))))
    (for-each (match-lambda ((name . value) (find-shown-secrets! secrets name value))) parts)
    (find-all-secrets! secrets parts)
    trace))

(define* (gather raised trace request depth #:key (causes? #t) member? outermost?
                 (for-user? ((request-for-user? request) raised)))
  (let* ((secrets (request-secrets request))
         (trace (if secrets (trace-with-secrets raised trace request) trace))
         (obj (with-guix-properties raised (request-condition-text request)))
         (full? (request-diagnose! request))
         (inner? (request-inner? request))
         (diagnose? (and full? (or trace (may-name-files? obj))
                         (or member? ((request-diagnoses request)))))
         (condition (if (condition? obj) obj (make-exception)))
         (properties (condition->alist condition))
         (messages (%messages condition make-message))
         (fields (fields-to-show (condition-fields condition properties messages full?)
                                 messages for-user?))
         (nested? (lambda (field) (conditions-in (field-value field))))
         (nest (lambda (name conditions)
                 (if inner? (nested-fields name conditions request depth for-user?) '())))
         (failure
          (make-failure
           #:object obj #:messages messages #:properties properties #:secrets secrets
           #:fields (remove nested? fields)
           ;; A handler sees no restart of a member or of a cause.
           #:restarts (if (and outermost? (assq 'restarter-tag properties) (not for-user?))
                          (condition-restarts condition)
                          '())
           #:types (if (and for-user? (has-text? messages)) '() (%type-names condition))
           #:context (%attachments condition '&context)
           #:location (stated-location condition)
           #:notes (if full? (stated-notes properties) '())
           #:nested (append (nest 'irritant (nested-irritants messages))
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
      (false-if-error ((request-diagnose! request) failure trace for-user?)))
    (when for-user?
      (hide-program-places! failure))
    (when causes?
      (set-failure-causes! failure (gather-causes raised request depth for-user?)))
    failure))

(define (nested-irritants messages)
  "Return the conditions among the irritants of MESSAGES that no message shows."
  (append-map (lambda (message)
                (filter (lambda (irritant)
                          (and (condition? irritant)
                               (not (shown-among? irritant (message-quoted message)))))
                        (message-irritants message)))
              (take-at-most max-items messages)))

(define* (gather-failure obj condition-text #:key trace diagnose! with-values (causes? #t)
                         (inner? #t) (for-user? (const #f)) nested?)
  "Return the failure for OBJ, any raised object.  CONDITION-TEXT is for fill-template.
DIAGNOSE! gets each failure that has more to it, with its trace, and whether it is for a user.
WITH-VALUES adds the values to a trace; if it is given, secrets are hidden.  Without INNER?, leave
out members and nested conditions.  An error that the predicate FOR-USER? accepts has only what
the program's user needs.  NESTED? says that OBJ is inside a value, and so gets less room."
  (let ((secrets (and with-values (make-secrets))))
    (define (gather-all)
      (gather obj trace
              (make-request condition-text diagnose! secrets with-values inner? for-user?
                            (allowance max-nested) (allowance max-members)
                            (allowance max-diagnoses))
              (if nested? (- max-depth 1) 0) #:causes? causes? #:outermost? #t))
    (if secrets (call-hiding secrets gather-all) (gather-all))))
