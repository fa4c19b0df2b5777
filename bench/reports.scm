;;; What it costs to report an error.  Run it with: ./run bench/reports.scm [--memory]
;;;
;;; Each error is raised ten frames deep in a compiled file, under a line of context and
;;; with-backtrace.  A figure is the median of the processor time of several turns, the
;;; collector's included.  Only public procedures are used, so it runs on any release.

(use-modules (conditions)
             (ice-9 format)
             (ice-9 match)
             (ice-9 popen)
             (srfi srfi-1)
             (system base compile))

(define depth 10)
(define scratch (mkdtemp (in-vicinity (or (getenv "TMPDIR") "/tmp") "reports-XXXXXX")))

(define (save! name . forms)
  (let ((file (in-vicinity scratch name)))
    (call-with-output-file file
      (lambda (port) (for-each (lambda (form) (write form port) (newline port)) forms)))
    file))

(define (load-forms name . forms)
  "Compile FORMS as the file NAME, load that, and return its last value."
  (let ((file (apply save! name forms)))
    (save-module-excursion
     (lambda ()
       (load-compiled (compile-file file #:output-file (string-append file ".go")
                                    #:warning-level 0))))))

(define (failing name expression)
  "Return a thunk that returns the condition which EXPRESSION raises."
  (define (step index)
    (symbol-append 'step- (string->symbol (number->string index))))
  (apply load-forms (format #f "~a.scm" name)
         `((define-module (,name) #:declarative? #f #:use-module (conditions))
           (define (step-0 order) (list ,expression))
           ,@(map (lambda (index) `(define (,(step index) order) (list (,(step (- index 1)) order))))
                  (iota (- depth 3) 1))
           (lambda ()
             (guard (e (#t e))
               (with-backtrace
                (with-condition-context "taking an order" (list (,(step (- depth 3)) 7)))))))))

(define (seconds)
  (/ (get-internal-run-time) 1.0 internal-time-units-per-second))

(define (median numbers)
  (list-ref (sort numbers <) (quotient (length numbers) 2)))

(define (microseconds thunk)
  (thunk)
  (median (map (lambda (_)
                 (let ((start (seconds)))
                   (let next ((count 10))
                     (do ((left 10 (- left 1))) ((zero? left)) (thunk))
                     (if (< (- (seconds) start) 0.1)
                         (next (+ count 10))
                         (/ (* 1e6 (- (seconds) start)) count)))))
               (iota 5))))

(define nowhere (%make-void-port "w"))

(define (print-row title fail)
  (let ((condition (fail)))
    (format #t "~36a~{~9d~}~%" title
            (map (compose inexact->exact round microseconds)
                 (list fail
                       (lambda () (condition->log-fields condition))
                       (lambda () (condition->datum condition))
                       (lambda () (display-condition condition nowhere)))))
    (force-output)))

(define (print-python-row)
  "Time Python's traceback.format_exc on as many frames, if Python is installed."
  (when (search-path (parse-path (getenv "PATH")) "python3")
    (let ((file (in-vicinity scratch "fail.py")))
      (call-with-output-file file
        (lambda (port)
          (format port "import sys, time, traceback
def step0(order): raise ValueError('no stock', order)
~:{def step~a(order): return [step~a(order)]~%~}try: step~a(7)
except ValueError:
    turns = []
    for turn in range(5):
        start = time.process_time()
        for count in range(500): traceback.format_exc()
        turns.append((time.process_time() - start) / 500)
    sys.stdout.write('(\"%d.%d\" %d)' % (*sys.version_info[:2], 1e6 * sorted(turns)[2]))~%"
                  (map (lambda (index) (list index (- index 1))) (iota (- depth 2) 1))
                  (- depth 2))))
      (let ((pipe (open-pipe* OPEN_READ "python3" file)))
        (match (read pipe)
          ((version time)
           (format #t "~36a~36d~%" (format #f "Python ~a's format_exc" version) time)))
        (close-pipe pipe)))))

(define (directory-of count)
  "Return the name of a new directory that has COUNT files."
  (let ((directory (in-vicinity scratch (format #f "files-~a" count))))
    (mkdir directory)
    (for-each (lambda (index)
                (close-fdes (open-fdes (format #f "~a/order-~a.txt" directory index)
                                       (logior O_CREAT O_WRONLY))))
              (iota count))
    directory))

(define (load-modules! count)
  "Load COUNT modules, each from a compiled file of its own."
  (for-each (lambda (index)
              (let ((file (save! (format #f "part-~a.scm" index)
                                 `(define-module (part ,(string->symbol (format #f "p~a" index))))
                                 '(define-public (answer) 42))))
                (save-module-excursion
                 (lambda ()
                   (load-compiled (compile-file file #:output-file (string-append file ".go")
                                                #:optimization-level 0))))))
            (iota count)))

(define (print-memory fail)
  "Log a million errors, and show the size of the heap on the way."
  (format #t "~%heap in MB after each 200,000 logged errors:")
  (for-each (lambda (_)
              (do ((left 200000 (- left 1))) ((zero? left))
                (condition->log-fields (fail)))
              (format #t " ~,1f" (/ (assq-ref (gc-stats) 'heap-size) 1e6))
              (force-output))
            (iota 5))
  (newline))

(dynamic-wind
  (const #t)
  (lambda ()
    (let* ((missing (lambda (name count)
                      (failing name `(stat ,(in-vicinity (directory-of count) "odrer-1.txt")))))
           (rows `(("(error \"no stock\" 7)" . ,(failing 'plain '(error "no stock" order)))
                   ("(car 7)" . ,(failing 'type '(car order)))
                   ("an unbound variable" . ,(failing 'unbound '(dispaly order)))
                   ("a missing file, among 20" . ,(missing 'few 20))
                   ("among 20,000" . ,(missing 'many 20000))))
           (print-rows (lambda (rows)
                         (for-each (match-lambda ((title . fail) (print-row title fail))) rows))))
      (format #t "Guile ~a; microseconds~%~36a~{~9@a~}~%" (version) "" '(raise log datum report))
      (print-rows rows)
      (print-python-row)
      (load-modules! 300)
      (format #t "~%with 300 more modules loaded~%")
      (print-rows (take rows 3))
      (when (member "--memory" (command-line))
        (print-memory (cdar rows)))))
  (lambda () (system* "rm" "-rf" scratch)))
