;;; What `guild explain' costs, beside `guile'.
;;; Run it with: ./run bench/explain.scm [WORD...]
;;;
;;; Each program is a script that both have run before, so that both caches are warm.
;;; They take turns, and the least processor time of several rounds is reported.

(use-modules (ice-9 format)
             (ice-9 match)
             (ice-9 popen)
             (ice-9 textual-ports)
             (srfi srfi-1))

(define programs
  '(("start" (display 'hello))
    ("calls: Fibonacci"
     (define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
     (display (fib 35)))
    ("calls: an interpreter"
     (use-modules (ice-9 match))
     (define (run x env)
       (match x
         ((? symbol?) (assq-ref env x))
         ((? number?) x)
         (('if test a b) (run-if test a b env))
         (('lambda (name) body) (lambda (value) (run body (acons name value env))))
         (((and op (or '+ '- '<)) a b) (operate op (run a env) (run b env)))
         ((f a) ((run f env) (run a env)))))
     (define (run-if test a b env) (if (run test env) (run a env) (run b env)))
     (define (operate op a b) (case op ((+) (+ a b)) ((-) (- a b)) (else (< a b))))
     (define fib
       '(lambda (f) (lambda (n) (if (< n 2) n (+ ((f f) (- n 1)) ((f f) (- n 2)))))))
     (display (run `((,fib ,fib) 27) '())))
    ("calls: nothing but tail calls"
     (define (ping n) (if (zero? n) 'done (pong (- n 1))))
     (define (pong n) (if (zero? n) 'done (ping (- n 1))))
     (display (ping 30000000)))
    ("allocation: trees of records"
     (use-modules (srfi srfi-9))
     (define-record-type <node> (node left right) node? (left node-left) (right node-right))
     (define (grow depth) (and (positive? depth) (node (grow (- depth 1)) (grow (- depth 1)))))
     (define (size tree) (if tree (+ 1 (size (node-left tree)) (size (node-right tree))) 0))
     (display (apply + (map (lambda (_) (size (grow 15))) (iota 150)))))
    ("allocation: lists and strings"
     (use-modules (srfi srfi-1))
     (define (words n) (map (lambda (i) (number->string (modulo (* i 7919) 1009))) (iota n)))
     (define (tally words)
       (let ((table (make-hash-table)))
         (for-each (lambda (word) (hash-set! table word (+ 1 (hash-ref table word 0)))) words)
         (sort (hash-map->list cons table) (lambda (a b) (string<? (car a) (car b))))))
     (display (fold + 0 (map (lambda (_) (length (tally (words 20000)))) (iota 40)))))
    ("floats: a series"
     (define (series n)
       (let next ((i 0) (x 1.0) (sum 0.0))
         (if (< i n) (next (+ i 1) (+ x 1.0) (+ sum (/ 1.0 (* x x)))) sum)))
     (display (series 50000000)))
    ("floats: the Mandelbrot set"
     (define (escapes? cx cy)
       (let next ((i 0) (x 0.0) (y 0.0))
         (cond ((= i 100) #f)
               ((> (+ (* x x) (* y y)) 4.0) #t)
               (else (next (+ i 1) (+ (- (* x x) (* y y)) cx) (+ (* 2.0 x y) cy))))))
     (display (do ((i 0 (+ i 1))
                   (count 0 (if (escapes? (- (/ (modulo i 200) 80.0) 2)
                                          (- (/ (quotient i 200) 100.0) 1))
                                count
                                (+ count 1))))
                  ((= i 40000) count))))
    ("floats: a vector"
     (use-modules (srfi srfi-4))
     (define (smooth! v)
       (do ((i 1 (+ i 1))) ((= i (- (f64vector-length v) 1)))
         (f64vector-set! v i (+ 1.0 (* 0.5 (+ (f64vector-ref v (- i 1))
                                              (f64vector-ref v (+ i 1))))))))
     (define v (make-f64vector 10000 0.0))
     (do ((i 0 (+ i 1))) ((= i 1000)) (smooth! v))
     (display (f64vector-ref v 5000)))))

(define rounds 5)

(define (run . command)
  "Return a pair of the output of COMMAND, and the seconds of processor time that it took."
  (define (children)
    (let ((now (times)))
      (/ (+ (tms:cutime now) (tms:cstime now)) 1.0 internal-time-units-per-second)))
  (let* ((start (children))
         (pipe (apply open-pipe* OPEN_READ command))
         (output (get-string-all pipe)))
    (unless (eqv? 0 (status:exit-val (close-pipe pipe)))
      (error "this command failed:" command))
    (cons output (- (children) start))))

(define (compare file repeats)
  "Return the seconds that FILE takes under guile, and under guild explain."
  (define (turn command)
    (run "sh" "-c" (format #f "for i in $(seq ~a); do ~a \"$0\" 2>/dev/null || exit; done"
                           repeats command)
         file))
  (define (both)
    (map-in-order turn '("\"$GUILE\"" "\"$GUILD\" explain")))
  (match (both)
    (((expected . _) (output . _))
     (unless (string=? expected output)
       (error "the outputs differ:" expected output))))
  (apply map (lambda seconds (/ (apply min seconds) repeats))
         (map (lambda (_) (map cdr (both))) (iota rounds))))

(define (main words)
  (let ((directory (string-trim-right (car (run "mktemp" "-d")))))
    (setenv "XDG_CACHE_HOME" directory)
    (unsetenv "GUILE_AUTO_COMPILE")
    (format #t "~32a ~9@a ~9@a ~6@a~%" "" "guile" "explain" "ratio")
    (for-each
     (match-lambda*
       (((name . forms) number)
        (when (or (null? words) (any (lambda (word) (string-contains name word)) words))
          (let ((file (format #f "~a/~a.scm" directory number)))
            (call-with-output-file file
              (lambda (port) (for-each (lambda (form) (write form port)) forms)))
            (match (compare file (if (string=? name "start") 20 1))
              ((guile explain)
               (format #t "~32a ~6d ms ~6d ms ~6,1f~%" name
                       (inexact->exact (round (* 1000 guile)))
                       (inexact->exact (round (* 1000 explain))) (/ explain guile))
               (force-output)))))))
     programs (iota (length programs)))
    (run "rm" "-rf" directory)))

(main (cdr (command-line)))
