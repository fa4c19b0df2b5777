;;; A program that uses the macros that are new or changed in release 0.2.0.  It is
;;; compiled against that release, and then run on this tree.

(use-modules ((conditions import) #:prefix import:))

;; The first lamp on the load path is shared with Guile, and the other is doubled.
(add-to-load-path (in-vicinity (dirname (current-filename)) "lamp-2"))
(add-to-load-path (in-vicinity (dirname (current-filename)) "lamp-1"))

;; What follows a library is read inside it, so each imports what the next form needs.
(import:library (r6rs-user)
  (export r6rs-lamp)
  (import (guile) (prefix (conditions import) import:) (lamp (2)))
  (define r6rs-lamp (by-macro)))

(import:define-library (r7rs-user)
  (export r7rs-lamp)
  (import (guile) (lamp "1"))
  (begin (define r7rs-lamp (by-macro))))

(define-module (client)
  #:use-module ((conditions) #:prefix conditions:)
  #:use-module ((conditions import) #:prefix import:)
  #:use-module ((conditions restart) #:prefix restart:)
  #:use-module (r6rs-user)
  #:use-module (r7rs-user))

(define-syntax-rule (expect expected expression)
  (let ((actual expression))
    (unless (equal? 'expected actual)
      (error "wrong result:" 'expression actual))))

(define-syntax-rule (caught expression)
  (conditions:guard (e (else e)) expression))

;;; Versioned imports.

(import:import (prefix (lamp (1 >= 2)) old:)
               (prefix (lamp "^2") new:)
               (rename (only (lamp "2.4") by-call) (by-call procedure-only)))

(expect (1 1 2 2 2)
  (list (old:by-call) (old:by-macro) (new:by-call) (new:by-macro) (procedure-only)))

(expect (2 1) (list r6rs-lamp r7rs-lamp))

;;; Handling.

(expect (1 2)
  (call-with-values (lambda () (conditions:guard (e (else 0)) (values 1 2))) list))
(expect (outer inner)
  (conditions:guard (e (#t (list 'outer e)))
    (conditions:guard (e ((string? e) e))
      (conditions:raise 'inner))))
(expect "absent"
  (conditions:condition-what (caught (stat "absent"))))
(expect "saving: row 3: no disk"
  (conditions:condition->string
   (caught (conditions:with-condition-context "saving"
             (conditions:with-condition-context "row 3" (error "no disk"))))))

(define (fail-in-here obj)
  (list (car obj)))
(set! fail-in-here fail-in-here)        ;so that it is not inlined

(expect fail-in-here
  (caar (conditions:condition-backtrace
         (caught (conditions:with-backtrace (fail-in-here 0))))))

;;; Restarts.

(define-syntax-rule (restarting (argument ...) expression)
  (with-exception-handler (lambda (c) (restart:restart c argument ...))
    (lambda () expression)))

(define (ratio a b)
  (restart:restarter-guard ratio
      (c ((use-value v) "Return this instead." conditions:divide-error?
          (list v (conditions:divide-error? c))))
    (/ a b)))

(restart:define-restartable (head pair) (car pair))
(restart:define-restartable tail (lambda (pair) (cdr pair)))

(expect (3 (0 #t)) (restarting (0) (list (ratio 6 2) (ratio 1 0))))
(expect (use-value "Return this instead." ratio (v))
  (let ((c (caught (ratio 1 0))))
    (list (restart:restarter-tag c) (restart:restarter-description c)
          (restart:restarter-who c) (restart:restarter-formals c))))
(expect skipped
  (conditions:guard (c ((restart:restarter? c) (restart:restart c)))
    (restart:restarter-guard "pricing" (((skip) "Leave it out." conditions:error? 'skipped))
      (error "no price"))))
(expect (1 2 1)
  (restarting ('(1 . 2))
    (list (head 0) (tail 0) ((restart:restartable first car) 0))))

(display "the Scheme program for 0.2.0 ran\n")
