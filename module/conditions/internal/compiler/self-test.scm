;;; A small program that uses each thing that our back end does in its own way.

(define-module (conditions internal compiler self-test)
  #:use-module (conditions internal compiler compile)
  #:use-module (conditions internal guile load-hook)
  #:export (passes-self-test?))

(define program
  '(begin
     (define (depth) (stack-length (make-stack #t)))
     (define (same x) x)
     (define (ping n) (if (zero? n) (depth) (pong (- n 1))))
     (define (pong n) (ping n))
     (define (produce) (let next () (abort-to-prompt 'yield (depth)) (next)))
     (define (consume thunk left)
       (call-with-prompt 'yield thunk
         (lambda (k inside) (if (zero? left) inside (consume (lambda () (k)) (- left 1))))))
     (define (shallow? inside) (< (- inside (depth)) 500))
     (define fluid (make-fluid 1))
     (define pair (same (cons 4 (vector 5 6))))
     (list (shallow? (ping 3000))
           (shallow? (consume produce 1500))
           (list (car pair) (vector-ref (cdr pair) 1) (ash (car pair) 3) (ash (car pair) -1)
                 (> (car pair) 3) (- (car pair) 1) (if (vector pair) 'true 'false))
           (eq? (struct-vtable (current-module)) module-type)
           (catch #t (lambda () (vector-ref (cdr pair) 2)) (lambda (key . _) key))
           (let swap ((a 1) (b 2) (left 3)) (if (zero? left) (list a b) (swap b a (- left 1))))
           (do ((i 0 (+ i 1)) (thunks '() (cons (lambda () i) thunks)))
               ((= i 4) (map (lambda (thunk) (thunk)) thunks))
             (set! i (+ i 1)))
           (with-fluids ((fluid 2)) (fluid-ref fluid))
           (call-with-values (lambda () (floor/ 7 (same 2))) (lambda (q r) (list q r))))))

(define expected
  '(#t #t (4 6 32 2 #t 3 true) #t out-of-range (2 1) (3 1) 2 (3 1)))

(define (passes-self-test?)
  "Return true if that program gives the right values.  If not, this may also raise an error."
  (save-module-excursion
   (lambda ()
     (let ((module (make-fresh-user-module)))
       (set-module-declarative?! module #t)
       (set-current-module module)
       (equal? ((bytecode->thunk (tree->bytecode (macroexpand program 'c '(compile load eval))
                                                 module #:whole-file? #t)))
               expected)))))
