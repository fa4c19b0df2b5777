;;; Computing data in child processes, several at a time.

(define-module (conditions internal check children)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (map-in-children
            call-in-child))

(define-plain-record child make-child
  (id child-id)
  (port child-port)
  (item child-item)
  (place child-place))  ;the pair whose car is to get its value

(define (start-child thunk item place)
  (match (pipe)
    ((in . out)
     (set-port-encoding! in "UTF-8")
     (set-port-encoding! out "UTF-8")
     (flush-all-ports)
     ;; An import may have started a thread, of which forking warns.
     (match (parameterize ((current-warning-port (%make-void-port "w"))) (primitive-fork))
       (0 (dynamic-wind
            (const #t)
            (lambda ()
              (close-port in)
              ;; A program that an import starts must not hold the pipe open.
              (fcntl out F_SETFD FD_CLOEXEC)
              (write (thunk) out)
              (close-port out)
              (primitive-_exit 0))
            (lambda () (primitive-_exit 70))))
       (id (close-port out)
           (make-child id in item place))))))

(define (finish-one children on-death)
  "Wait for the value of one of CHILDREN, and return the others."
  (match (select (map child-port children) '() '())
    ((() _ _) (finish-one children on-death))
    (((port . _) _ _)
     (let* ((child (find (lambda (child) (eq? (child-port child) port)) children))
            (value (read port))
            (status (cdr (waitpid (child-id child)))))
       (close-port port)
       (set-car! (child-place child)
                 (if (eof-object? value) (on-death (child-item child) status) value))
       (delq child children)))))

(define* (map-in-children proc items on-death #:key (jobs 1) (before noop))
  "Return the value of PROC, a datum, for each of ITEMS.  Each comes from a child process, of which
JOBS run at once.  BEFORE is called here on each item in turn, just before its child starts.  If a
child ends with no value, take that of ON-DEATH for its item and its status."
  (let ((results (map (const #f) items)))
    (let next ((items items) (places results) (running '()))
      (cond ((and (pair? items) (< (length running) jobs))
             (before (car items))
             (next (cdr items) (cdr places)
                   (cons (start-child (lambda () (proc (car items))) (car items) places) running)))
            ((pair? running) (next items places (finish-one running on-death)))
            (else results)))))

(define (call-in-child thunk on-death)
  "Return the value of THUNK, a datum, from a child process.  If that ends with no
value, return that of ON-DEATH for its status."
  (car (map-in-children (lambda (_) (thunk)) '(#f) (lambda (_ status) (on-death status)))))
