;;; What the other modules share: raising errors, and passing on exports.

(define-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules)
  #:export (fail
            check-argument
            re-export-module
            in-fiber?
            take-at-most
            allowance
            remembered))

(define (fail who types what format . args)
  "Raise an error of the symbol TYPES from WHO, about the value WHAT.
FORMAT and ARGS make its message; no value is printed without bound."
  (%raise-error who types `((what . ,what)) format args))

(define-syntax-rule (check-argument who valid? value expected)
  "Raise a type error from WHO unless VALUE is VALID?."
  (unless (valid? value)
    (fail who '(domain type) value "expected ~A, but got ~S" expected value)))

(define-syntax-rule (remembered table key expression)
  "Return the value for KEY in the hashq TABLE.  The first time, that is the value of EXPRESSION."
  (cdr (or (hashq-get-handle table key) (hashq-create-handle! table key expression))))

(define* (re-export-module name #:key (except '()))
  "Export from the current module what the module NAME exports, apart from
the names in EXCEPT and those already exported.  A binding that replaces
Guile's there does so here."
  (let ((from (resolve-interface name))
        (to (module-public-interface (current-module))))
    (module-for-each
     (lambda (symbol variable)
       (unless (or (memq symbol except) (module-local-variable to symbol))
         (module-add! to symbol variable)
         (when (replacement? from symbol)
           (mark-replacement! to symbol))))
     from)))

(define (in-fiber?)
  "Return true if this code runs under Fibers.  That library is never loaded to ask."
  (define (ask module name)
    (let ((module (resolve-module module #f #:ensure #f)))
      (and module ((module-ref module name (const #f))) #t)))
  (or (ask '(fibers scheduler) 'current-scheduler)
      (ask '(fibers internal) 'current-fiber)))

(define (take-at-most count items)
  "Return the first COUNT of ITEMS, or all if there are fewer."
  (if (and (pair? items) (positive? count))
      (cons (car items) (take-at-most (- count 1) (cdr items)))
      '()))

(define (allowance limit)
  "Return a thunk that is true the first LIMIT times."
  (lambda ()
    (set! limit (- limit 1))
    (>= limit 0)))
