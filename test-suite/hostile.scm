;;; Every procedure of every public module, on a seeded mix of wrong, circular,
;;; huge and foreign arguments; and every macro, on malformed operands.  Each must
;;; return or raise a condition.  A crash or a hang ends the file, which fails it.

(use-modules (conditions)
             (conditions restart)
             (ice-9 match)
             ((oop goops) #:select (make <object>))
             ((rnrs) #:select (make-eq-hashtable))
             (srfi srfi-1)
             (srfi srfi-64)
             (srfi srfi-111)
             (system foreign)
             (system foreign-object)
             (test-suite support helpers)
             (test-suite support random))

(test-begin "hostile")
(alarm 300)

(define (forged type . fields)
  (apply make-struct/no-tail type fields))

(define (tampered slot value)
  "Return a condition whose type has VALUE in one of its own slots."
  (let* ((type (make-condition-type 'tampered &error '(a b)))
         (c (make-condition type 'a 1 'b 2)))
    (struct-set! type (+ vtable-offset-user slot) value)
    c))

(define &raw
  (make-struct/no-tail record-type-vtable (make-struct-layout "uw") #f 'raw '(message)
                       #f '() (vector &exception &message) -1))
(define &properties (struct-vtable (make-condition '())))
(define long-list (iota 20000))

(define (arguments)
  "Return things to pass.  Those that a setter may spoil are made afresh."
  (let ((ring (circular-list 'a 1))
        (knot (list 'or #f)))
    (set-car! (cdr knot) knot)
    (list
     #t #f '() 0 -1 1 2 (expt 2 62) (- (expt 2 100)) 1.5 +nan.0 #\a #:key (if #f #f)
     'a 'message 'irritants 'what 'car '* '&error (string->symbol "")
     (string) (string-copy "1.2") (string-copy "^1 || ~a\x00") (make-string 5000 #\9)
     (list 'a) (list 1 2) (cons 1 2) (list (cons 'a 1)) (list &error &message)
     (list '>= 1) ring knot (circular-list (cons 'a 1)) (circular-list 1)
     (list-copy long-list) (vector 1 2) (make-array 0 2 2) (make-array 0) (u8vector 1)
     (make-hash-table) (make-eq-hashtable) (box 1) (make <object>) <object>
     (make (make-foreign-object-type 'thing '(a))) (make-parameter 1) %null-pointer
     (forged (make-vtable "uw") 1) (make-fluid) identity (const #f)
     (open-output-string) (let ((port (open-output-string))) (close-port port) port)
     &condition &message &syntax &i/o-encoding &compound-exception
     &exception-with-kind-and-args &properties &raw
     (version-constraint "^1") (r6rs-version-constraint '(1))
     &restarter (make-restarter 'tag "Return." 'who '(a) list) (forged &restarter 1 ring 3 knot 5)
     (make-error) (make-compound-condition) (make-message-condition ring)
     (make-irritants-condition ring) (make-condition '(file) 'what ring)
     (make-condition '(a) 'subcondition knot 'position ring 'source "s")
     (caught (car (opaque knot))) (caught (length (opaque ring)))
     (caught ((opaque vector-ref) (vector) -1)) (caught (throw 'system-error 1 2 3))
     (forged &message 5) (forged &raw 8) (forged &properties ring ring ring)
     (forged &exception-with-kind-and-args 5 ring)
     (forged &compound-exception 5) (forged &compound-exception (list 1 &error))
     (forged &compound-exception (circular-list (make-error) (make-warning)))
     (tampered 0 ring) (tampered 1 ring) (tampered 1 5) (tampered 3 ring)
     (tampered 4 5) (tampered 4 (vector &exception 5)) (tampered 5 'a))))

;; These call their arguments, or raise them, which is all as asked.
(define excused '(raise raise-continuable call-with-error-reporting
                  register-getter-with-setter!))

(define (exports-that keep?)
  "Return a list of (module name value) for each public value that KEEP? accepts."
  (delete-duplicates
   (append-map
    (lambda (module)
      (let ((interface (resolve-interface module)))
        (filter-map (lambda (name)
                      (let ((value (module-ref interface name)))
                        (and (keep? value) (list module name value))))
                    (sorted (module-map (lambda (name _) name) interface)))))
    (public-modules))
   (lambda (a b) (eq? (third a) (third b)))))

(test-assert "the public modules are found"
  (lset<= equal? '((conditions) (conditions restart) (srfi srfi-255)) (public-modules)))

(define void (%make-void-port "rw"))

(define (misbehaviour proc args)
  "Return ARGS unless PROC returns on them, or raises a condition to report."
  (define (call)
    (parameterize ((current-input-port void) (current-output-port void)
                   (current-error-port void) (current-warning-port void))
      (apply proc args)
      #f))
  (let ((raised (with-exception-handler list
                  ;; PROC may be a parameter, which the call would set.
                  (lambda () (with-dynamic-state (current-dynamic-state) call))
                  #:unwind? #t)))
    (and raised
         (not (and (condition? (car raised)) (string? (condition->string (car raised)))))
         args)))

(define (check-procedure name proc)
  (let* ((pool (arguments))
         (arity (procedure-minimum-arity proc))
         (most (+ (first arity) (min 3 (second arity)) (if (third arity) 3 0))))
    (test-eqv (simple-format #f "~a survives" name) 0
      (count (lambda (args) (misbehaviour proc args))
             (append (map list pool)
                     (map-in-order
                      (lambda (_)
                        (map-in-order (lambda (_) (pick pool))
                                      (iota (max 2 (first arity) (below (+ most 1))))))
                      (iota (if (> most 1) 600 2))))))))

(check-procedure 'set-ref! (lambda (a b c) (set! (ref a b) c)))
(check-procedure 'set-ref*! (setter ref*))
(for-each (match-lambda
            ((_ name proc) (unless (memq name excused) (check-procedure name proc))))
          (exports-that procedure?))

(define operands
  '(x 1 "s" #:key () (x) (1) (x . y) (x y) ((x)) ((x y) (z)) (x (else)) (else) #(x)))

(for-each
 (match-lambda
   ((module name _)
    (define (expand . form)
      (save-module-excursion
       (lambda ()
         (set-current-module (fresh-module `(,module #:select (,name))))
         (macroexpand form))))
    (test-equal (simple-format #f "the macro ~a of ~a survives" name module) '()
      (filter-map (lambda (tail) (misbehaviour expand (cons name tail)))
                  (cons '() (map-in-order
                             (lambda (_) (some 4 (lambda () (pick operands))))
                             (iota 25)))))))
 (exports-that macro?))

(test-equal "the two that take procedures refuse the rest" '()
  (filter-map (lambda (arg)
                (and (not (procedure? arg))
                     (not (and (type-error? (caught (call-with-error-reporting arg)))
                               (type-error?
                                (caught (register-getter-with-setter! arg arg #f)))))
                     'accepted))
              (arguments)))

(test-end "hostile")
