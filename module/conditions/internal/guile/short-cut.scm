;;; A quicker way from a raise to its handlers.  It changes only the speed, and
;;; is off if Guile is not as expected.  guile/handlers.h explains the fluids.
;;;
;;; Before 3.0.10, raise-exception first lists every handler, in quadratic time,
;;; unless the fluid `remaining' has a list already.  It calls the head of the list,
;;; with the fluid bound to the tail.  So we put there one of two stand-ins, whose
;;; head is a procedure that finds the real handler:
;;;
;;;   all-handlers     means what #f does, so it is left there once it is set
;;;   outer-handlers   those outside a guard, while its tests run
;;;
;;; An async can raise, or install a handler, between any two steps.  So each
;;; stand-in is circular, and is its own tail: it means the same before, during and
;;; after the call of its head, and nothing else holds any state.
;;;
;;; From 3.0.10 on, a raise finds its first handler at once.  But a handler that
;;; passes the object on starts the search again, so a nest of them takes cubic
;;; time.  In a deep nest, `pass-on' goes on from where the search had come to.

(define-module (conditions internal guile short-cut)
  #:use-module (conditions internal core)
  #:use-module (ice-9 match)
  #:export (innermost
            remaining
            epoch
            all-handlers
            short-cut-wanted
            pass-on
            use-short-cut!
            init-short-cut!))

(define-values (innermost remaining epoch) (%handler-fluids))

(define (takes? entry obj)
  "Return true if ENTRY, a handler that unwinds first, is for OBJ."
  (let ((type (cdr entry)))
    (cond ((eq? type #t) #t)
          ((symbol? type) (eq? (exception-kind obj) type))
          (else (and (exception-type? type) (exception? obj)
                     ((exception-predicate type) obj))))))

;;; Before 3.0.10.

;; These are set by init-short-cut!.
(define catch-all-entry #f)
(define catch-all-handler #f)
(define last-resort #f)                 ;a list of Guile's handler after all others

(define (deliver obj entries)
  "Give OBJ to the first of ENTRIES, a fresh list, that is for it.  This runs in
place of a handler, so it may set the fluid that raise-exception has just bound."
  (let next ((rest entries))
    (when (pair? rest)
      (when (eq? (car rest) catch-all-entry)
        (set-car! rest catch-all-handler))
      (next (cdr rest))))
  (let next ((entries (append! entries last-resort)))
    (let ((entry (car entries)))
      (cond ((not (pair? entry))
             (fluid-set! remaining (cdr entries))
             (entry obj))
            ((takes? entry obj) (abort-to-prompt (car entry) obj))
            (else (next (cdr entries)))))))

(define (raise-to-all obj)
  (let ((entry (fluid-ref innermost)))
    (cond ((eq? entry catch-all-entry) (catch-all-handler obj))
          ((pair? entry)
           (if (takes? entry obj) (abort-to-prompt (car entry) obj) (deliver obj (%handlers))))
          ((%innermost-guard? entry)
           (fluid-set! remaining outer-handlers)
           (entry obj))
          (else (deliver obj (%handlers))))))

(define (raise-to-outer obj)
  (deliver obj (%outer-handlers)))

(define (make-circular! pair head)
  (set-car! pair head)
  (set-cdr! pair pair)
  pair)

(define all-handlers (make-circular! (%short-cut) raise-to-all))
(define outer-handlers (make-circular! (list #f) raise-to-outer))

;; This is all-handlers, or #f if that is not to be used.
(define short-cut-wanted #f)

;;; From 3.0.10 on.

;; While `search' runs a handler, this has a procedure that goes on with the search.
(define resume-search (make-thread-local-fluid #f))

(define deep? (const #f))

(define (search obj)
  "Raise OBJ continuably, listing the handlers only once."
  (define top (fluid-ref innermost))
  (define now (fluid-ref epoch))
  (define valid? #t)
  (define (try entries obj)
    (match entries
      (() (raise-exception obj #:continuable? #t))
      ((((? fluid? running) . handler) . rest)
       (if (< (fluid-ref running) now)
           (with-fluids ((running now) (resume-search (lambda (obj) (resume rest obj))))
             (handler obj))
           (try rest obj)))
      ((entry . rest)
       (if (takes? entry obj) (abort-to-prompt (car entry) obj) (try rest obj)))))
  (define (resume entries obj)
    (if (and valid? (eq? top (fluid-ref innermost)) (eqv? now (fluid-ref epoch)))
        (try entries obj)
        (search obj)))
  ;; A continuation that leaves may be resumed under other handlers.
  (dynamic-wind noop (lambda () (try (%handlers) obj)) (lambda () (set! valid? #f))))

(define (pass-on obj)
  "From a handler, give OBJ to the handlers outside it, and return what they do.
OBJ is what the handler got, with or without attachments."
  (if (and epoch (deep?))
      ((or (fluid-ref resume-search) search) obj)
      (raise-exception obj #:continuable? #t)))

;;; Turning it on.

(define (lists-handlers-rightly?)
  (define (listed-by-guile depth)
    (let ((entry (fluid-ref* innermost depth)))
      (if entry (cons entry (listed-by-guile (+ depth 1))) '())))
  (define (probe)
    (with-exception-handler identity
      (lambda () (equal? (map object-address (%handlers))
                         (map object-address (listed-by-guile 0))))))
  (and innermost (fluid-thread-local? innermost)
       (with-fluids ((innermost #f))
         (with-exception-handler (const #f) probe #:unwind? #t))))

(define (find-last-resort)
  (match (with-fluids ((remaining #f) (innermost #f))
           (with-exception-handler (lambda (_) (fluid-ref remaining))
             (lambda () (raise-exception 'probe #:continuable? #t))))
    (((? procedure? handler)) (list handler))
    (_ #f)))

(define (use-short-cut! mode)
  "Set the MODE of the short cut: `always', `never', or `helpful' as it is at first.
Return true if it is in use.  This is for tests."
  (let ((on? (and (not (eq? mode 'never))
                  (or epoch last-resort)
                  (lists-handlers-rightly?))))
    (set! deep? (if (and on? (eq? mode 'helpful)) %many-handlers? (const on?)))
    (set! short-cut-wanted (and on? (not epoch) all-handlers))
    (when (eq? (fluid-ref remaining) all-handlers)
      (fluid-set! remaining #f))
    on?))

(define (init-short-cut! entry handler)
  "Allow the short cut.  ENTRY is that of every catch-all guard, and HANDLER is to be
called in its place."
  (set! catch-all-entry entry)
  (set! catch-all-handler handler)
  (when (and innermost (not epoch))
    (set! last-resort (find-last-resort)))
  (use-short-cut! 'helpful))
