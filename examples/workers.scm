;;; Count the top-level forms of Scheme files in worker processes.  A worker
;;; that fails sends its error to the parent, which decides what to do.
;;; Run it with: ./run examples/workers.scm FILE...

(use-modules (conditions)
             (ice-9 match))

(define-condition-type &empty-file &error
  empty-file?
  (name empty-file-name))

;;; A worker reads file names, and writes an answer for each.

(define (count-forms file)
  (call-with-input-file file
    (lambda (port)
      (let next ((count 0))
        (cond ((not (eof-object? (read port))) (next (+ count 1)))
              ((zero? count) (raise (condition (&empty-file (name file)))))
              (else count))))))

(define (answer file)
  (guard (e ((error? e) (list 'failed (condition->datum e))))
    (with-condition-context (string-append "counting the forms of " file)
      (with-backtrace (list 'counted (count-forms file))))))

(define (send-datum datum port)
  (write datum port)
  (newline port)
  (force-output port))

(define (serve requests answers)
  (match (read requests)
    ((? eof-object?) (primitive-_exit 0))
    (file (send-datum (answer file) answers)
          (serve requests answers))))

;;; The parent.

(define (utf-8-pipe)
  (let ((ports (pipe)))
    (set-port-encoding! (car ports) "UTF-8")
    (set-port-encoding! (cdr ports) "UTF-8")
    ports))

(define (start-worker others)
  "Return (pid requests answers) for a new worker, beside the OTHERS."
  (match (list (utf-8-pipe) (utf-8-pipe))
    (((its-requests . requests) (answers . its-answers))
     (let ((pid (primitive-fork)))
       (when (zero? pid)
         (for-each close-port (cons requests (map cadr others)))
         (serve its-requests its-answers))
       (for-each close-port (list its-requests its-answers))
       (list pid requests answers)))))

(define (log-error e)
  (match (resolve-module '(json) #:ensure #f)
    (#f (display "(install guile-json for a line of JSON here)"))
    (json ((module-ref json 'scm->json) (condition->log-fields e))))
  (newline))

(define (take-answer file worker)
  "Act on what WORKER says of FILE, and return true unless that is bad."
  (match (read (caddr worker))
    (('counted count) (format #t "~a: ~a forms~%" file count) #t)
    (('failed datum)
     (guard (e ((empty-file? e) (format #t "~a: empty~%" (empty-file-name e)) #t)
               ((not-found-error? e) (format #t "~a: skipped~%" file) #t)
               ((error? e) (display-condition e) (log-error e) #f))
       (raise (datum->condition datum (list &empty-file)))))))

(define (main files)
  (let* ((first (start-worker '()))
         (workers (list first (start-worker (list first)))))
    (let round ((files files) (sound? #t))
      (if (null? files)
          (begin
            (for-each (lambda (worker) (close-port (cadr worker)) (waitpid (car worker)))
                      workers)
            sound?)
          (let* ((size (min (length files) (length workers)))
                 (batch (list-head files size))
                 (busy (list-head workers size)))
            (for-each (lambda (file worker) (send-datum file (cadr worker))) batch busy)
            (round (list-tail files size)
                   (and (and-map identity (map-in-order take-answer batch busy)) sound?)))))))

(exit (call-with-error-reporting (lambda () (main (cdr (command-line))))))
