;;; The benchmark.  Run it with: ./run bench/run.scm [WORD...]
;;; With WORDs, it times just the operations whose names have one.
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
  "Return the nanoseconds and bytes that (PROC COUNT) takes, over COUNT."
  (define (allocated) (assq-ref (gc-stats) 'heap-total-allocated))
  (let* ((bytes (allocated))
         (start (get-internal-real-time)))
    (proc count)
    (list (/ (* 1e9 (- (get-internal-real-time) start))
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
               (start (current-time 'time-monotonic))
               (sink (loop ,count))
               (time (time-difference (current-time 'time-monotonic) start)))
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

(define (print-row name target ours stock chez)
  (define (cost result)
    (format #f "~8,1f~6d" (first result) (whole (second result))))
  (let ((ratio (/ (car stock) (car ours))))
    (format #t "~26a~a~a~8,3f" name (cost ours) (cost stock) ratio)
    (if target
        (format #t "~7,3f ~6a" target (if (>= ratio target) "met" "MISSED"))
        (format #t "~14a" ""))
    (when chez
      (format #t "~a~7,1f" (cost chez) (/ (car ours) (car chez))))
    (newline)
    (force-output)))

(define (time-operations)
  (define operations (filter wanted? (from-table 'operations)))
  (define (loops pick)
    (map (lambda (row) (apply loop-for (third row) (pick row) (drop row 6))) operations))
  (define (stock-form row)
    (if (eq? (fifth row) 'same) (fourth row) (fifth row)))
  (format #t "~26a~14@a~14@a~8@a~7@a~21@a~7@a~%" "" "ours" "stock" "stock/" ""
          "Chez" "ours/")
  (format #t "~26a~{~8@a~6@a~}~8@a~7@a~15@a~6@a~7@a~%" "" '(ns bytes ns bytes)
          "ours" "target" "ns" "bytes" "Chez")
  (when chez
    (for-each tell-chez (from-table 'chez-set-up)))
  (for-each (lambda (row ours stock chez-loop)
              (apply print-row (first row) (second row)
                     (take-turns 11 (guile-turn ours) (guile-turn stock)
                                 (and chez (sixth row) (chez-turn chez-loop)))))
            operations
            (compile-with 'our-set-up (loops fourth))
            (compile-with 'stock-set-up (loops stock-form))
            (loops sixth)))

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
     (format #t "~%import: (conditions) ~,1f ms, (rnrs) ~,1f ms: ~a~%" ours stock
             (if (<= ours stock) "met" "MISSED")))))

(define (time-growth)
  (define cases (from-table 'growth-cases))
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
  (time-imports)
  (time-growth))
