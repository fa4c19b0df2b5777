;;; The benchmark.  Run it with: ./run bench/run.scm [WORD...]
;;; With WORDs, it times just the rows whose names have one.  Its tables go into
;;; doc/benchmarks.texi as they are printed.
;;;
;;; Each system's definitions and loops are compiled together at -O2, as a
;;; user's module is.  A loop fetches its input anew each time and stores
;;; every result, so no work is hoisted or dropped.  The systems take turns
;;; for several rounds, and the median of the rounds is reported.

(add-to-load-path (dirname (dirname (canonicalize-path (car (command-line))))))

(use-modules (ice-9 format)
             (ice-9 match)
             (ice-9 popen)
             (srfi srfi-1)
             (system base compile))

(define (from-table name)
  (module-ref (resolve-interface '(bench operations)) name))

;; A turn must span several collections, or its time is a matter of luck.
(define nanoseconds-per-turn 1e8)

(define (median numbers)
  (list-ref (sort numbers <) (quotient (length numbers) 2)))

(define (medians samples)
  "Return the median of each column of SAMPLES."
  (apply map (lambda column (median column)) samples))

(define (measure proc count)
  "Return the CPU nanoseconds and the bytes that (PROC COUNT) takes, over COUNT."
  (define (allocated) (assq-ref (gc-stats) 'heap-total-allocated))
  (let* ((bytes (allocated))
         (start (get-internal-run-time)))
    (proc count)
    (list (/ (* 1e9 (- (get-internal-run-time) start))
             internal-time-units-per-second count)
          (/ (- (allocated) bytes) 1.0 count))))

(define* (loop-for input expression #:optional (handlers 0))
  `(lambda (count)
     (under-handlers
      ,handlers
      (lambda ()
        (let ((inputs (list->vector (list ,input ,input)))
              (sink (make-vector 1))
              (count (logand count #xfffffff)))  ;for unboxed counting
          (do ((i 0 (+ i 1))) ((>= i count) sink)
            (let ((x (vector-ref inputs (logand i 1))))
              (vector-set! sink 0 ,expression))))))))

(define (compile-with set-up forms)
  "Return the values of FORMS, compiled in one unit with the named SET-UP."
  (let ((module (make-fresh-user-module)))
    (set-module-declarative?! module #t)
    (compile `(begin ,@(from-table set-up) (list ,@forms))
             #:env module #:optimization-level 2 #:warning-level 0)))

(define (guile-turn loop)
  "Return a thunk that times LOOP."
  (loop 20000)
  (let ((count (round (/ nanoseconds-per-turn (car (measure loop 20000))))))
    (lambda () (measure loop (inexact->exact count)))))

;;; Chez Scheme runs beside us, and answers one expression at a time.

(define chez
  (let ((program (search-path (parse-path (getenv "PATH")) "chezscheme")))
    (and program (open-pipe* OPEN_BOTH program "-q"))))

(define (tell-chez form)
  (write form chez)
  (newline chez)
  (force-output chez))

(define (chez-turn loop)
  (define count 200000)
  (lambda ()
    (tell-chez
     `(let ((loop ,loop)
            (bytes (lambda () (+ (bytes-allocated) (bytes-deallocated)))))
        (let* ((before (bytes))
               (start (current-time 'time-process))
               (sink (loop ,count))
               (time (time-difference (current-time 'time-process) start)))
          (list (/ (+ (* 1e9 (time-second time)) (time-nanosecond time)) ,count)
                (/ (- (bytes) before) 1.0 ,count)))))
    (read chez)))

;;; The tables.

(define (wanted? row)
  (or (null? (cdr (command-line)))
      (any (lambda (word) (string-contains (first row) word)) (cdr (command-line)))))

(define (take-turns rounds . turns)
  "Return the median results of each of TURNS over ROUNDS, or #f for #f."
  (apply map (lambda samples (and (car samples) (medians samples)))
         (map-in-order (lambda (_) (map-in-order (lambda (turn) (and turn (turn))) turns))
                       (iota rounds))))

(define (whole number)
  (inexact->exact (round number)))

(define (cost result)
  (let ((time (first result)))
    (format #f "~7@a~6d" (if (< time 10) (format #f "~,1f" time) (whole time))
            (whole (second result)))))

(define (print-row name ours stock chez)
  (format #t "~26a~a~a~7,1f~a~%" name (cost ours) (cost stock) (/ (car stock) (car ours))
          (if chez (cost chez) ""))
  (force-output))

(define (time-operations)
  (define operations (filter wanted? (from-table 'operations)))
  (define (loops pick)
    (map (lambda (row) (apply loop-for (second row) (pick row) (drop row 5))) operations))
  (define (stock-form row)
    (if (eq? (fourth row) 'same) (third row) (fourth row)))
  (format #t "~26a~13@a~13@a~7@a~13@a~%" "" "ours" "stock" "stock/" "Chez")
  (format #t "~26a~{~7@a~6@a~}~7@a~7@a~6@a~%" "" '(ns B ns B) "ours" "ns" "B")
  (when chez
    (for-each tell-chez (from-table 'chez-set-up)))
  (for-each (lambda (row ours stock chez-loop)
              (apply print-row (first row)
                     (take-turns 11 (guile-turn ours) (guile-turn stock)
                                 (and chez (fifth row) (chez-turn chez-loop)))))
            operations
            (compile-with 'our-set-up (loops third))
            (compile-with 'stock-set-up (loops stock-form))
            (loops fifth)))

(define (time-imports)
  (define (turn module)
    (lambda ()
      (let* ((pipe (open-pipe* OPEN_READ (or (getenv "GUILE") "guile") "-c"
                               (format #f "(define start (get-internal-real-time))
                                           (resolve-interface '~s)
                                           (write (- (get-internal-real-time) start))"
                                       module)))
             (time (read pipe)))
        (close-pipe pipe)
        (list (/ (* 1e3 time) internal-time-units-per-second)))))
  (match (take-turns 21 (turn '(conditions)) (turn '(rnrs)))
    (((ours) (stock))
     (format #t "~%import: (conditions) ~,1f ms, (rnrs) ~,1f ms~%" ours stock))))

(define (time-growth)
  (define cases (filter wanted? (from-table 'growth-cases)))
  (format #t "~%~26a~22@a~22@a~%" "for each item, at" "10,000" "100,000")
  (for-each (lambda (name proc)
              (format #t "~26a~:{~8d ns~9d B~}~%" name
                      (map (lambda (result) (map whole result))
                           (take-turns 7
                                       (lambda () (measure proc 10000))
                                       (lambda () (measure proc 100000))))))
            (map first cases)
            (compile-with 'our-set-up (map second cases))))

(format #t "Guile ~a~a~%~%" (version) (if chez "" "; chezscheme is not installed"))
(time-operations)
(when (null? (cdr (command-line)))
  (time-imports))
(time-growth)
