;;; Which properties of a condition a report shows as fields.

(define-module (conditions internal failure fields)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure guix)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (stated-hints
            group-members
            shown-among?
            condition-fields
            condition-restarts))

(define (stated-hints properties)
  "Return the list of the hints in the alist PROPERTIES, or #f if its `hint' is
something else."
  (match (assq-ref properties 'hint)
    ((? string? hint) (list hint))
    ((and (? list?) ((? string? hints) ...)) hints)
    (_ #f)))

(define (group-members obj)
  "Return the list of the errors in OBJ if it is a group, or else #f."
  (and (%has-symbol-type? obj 'error-group)
       (let ((errors (wg2:condition-ref obj 'errors)))
         (and (list? errors) errors))))

(define (shown-among? value values)
  "Return true if VALUE is one of the first few VALUES, which a report
shows.  Only strings are compared by content, as a cycle would hang."
  (any (lambda (shown) (or (eqv? value shown) (and (string? value) (equal? value shown))))
       (take-at-most max-items values)))

(define (in-headline? value messages)
  (any (lambda (message)
         (or (shown-among? value (message-quoted message))
             (shown-among? value (message-irritants message))))
       (take-at-most max-items messages)))

(define (position-in-message? position messages)
  "Return true if one of MESSAGES gives POSITION, in the words of Guile or `ref'."
  (define (text before after)
    (string-append before (number->string position) after))
  (and (exact-integer? position)
       (any (lambda (message)
              (let ((message (%join-pieces (or (message-pieces message) '()))))
                (or (string-contains message (text "type argument in position " ""))
                    (string-contains message (text "Argument " " out of range"))
                    (string-prefix? (text "step " ": ") message))))
            (take-at-most max-items messages))))

(define (condition-fields condition properties messages hints-shown?)
  "Return fields for those PROPERTIES of CONDITION that a report does not show
in another way, such as in its MESSAGES."
  (define key (%throw-key condition))
  (define read-error? (eq? key 'read-error))
  (define (shown? name value)
    (case name
      ((who message irritants subcondition) #t)
      ((what filename form subform)
       (or (not value) read-error? (in-headline? value messages)))
      ((hint) (or (null? value) (and hints-shown? (stated-hints properties))))
      ;; These are what errorf and user-error keep.
      ((template) (and (string? value) (null? (assq-ref properties 'irritants))))
      ((exit-status) (%has-symbol-type? condition 'user-error))
      ((errors) (group-members condition))
      ((format arguments location) (guix-field? condition name))
      ((source) (stated-location condition))
      ((position)
       (or read-error?
           (stated-location condition)
           (and key (position-in-message? value messages))))
      ((restarter-tag restarter-description restarter-who restarter-formals restarter-invoker)
       #t)
      (else #f)))
  (filter-map (match-lambda
                ((name . value)
                 (and (not (shown? name value)) (make-field #:name name #:value value))))
              properties))

(define (condition-restarts condition)
  "Return the restarts that CONDITION offers.  A restarter is told by the name
of its type, as it may have come in a datum."
  (filter-map
   (lambda (component)
     (and (memq '&restarter (%type-names component))
          (let ((property (lambda (name) (wg2:condition-ref component name))))
            (make-restart #:tag (property 'restarter-tag)
                          #:description (property 'restarter-description)
                          #:who (property 'restarter-who)
                          #:formals (property 'restarter-formals)))))
   (simple-conditions condition)))
