;;; What `guild explain' adds to Guile's baseline compiler.
;;;
;;; That compiler keeps each variable in a slot of its own, which is what a report
;;; needs.  But it has no jump, and no way to return a call's values without either
;;; leaving the frame or making a list of them.  So its table of primitives gains
;;; a few rows, under names that no other code uses.  Each procedure here returns
;;; Tree-IL that only the baseline compiler can take.
;;;
;;; The assembler counts slots from the stack pointer, and the first three are free
;;; for any instruction.  Here that count is an "index"; a "slot" counts from the
;;; frame's base, as debugging information does.

(define-module (conditions internal guile instructions)
  #:use-module (language tree-il)
  #:use-module (language tree-il compile-bytecode)
  #:use-module (system base types internal)
  #:use-module (system vm assembler)
  #:export (make-layout
            measure-frame
            annotate
            annotate-after
            at-source
            kept-call
            labelled
            interruptible
            jump))

(define compiler (resolve-module '(language tree-il compile-bytecode)))

(define (add-primitive! name . options)
  (hashq-set! (module-ref compiler '*primitives*) name
              (apply (module-ref compiler 'make-primitive) #:name name options)))

(define-syntax-rule (define-operation (name asm result operand ...) body ...)
  (add-primitive! 'name #:nargs (length '(operand ...)) #:has-result? #t
                  #:emit (lambda (asm result operand ...) body ...)))

;; BODY goes to the label OTHERWISE if the test fails.
(define-syntax-rule (define-test (name asm operand ... otherwise) body ...)
  (add-primitive! 'name #:nargs (length '(operand ...)) #:predicate? #t
                  #:emit (lambda (asm operand ... otherwise) body ...)))

;;; Operations without checks.  The compiler's own call C for these.

(define-operation (explain:car asm result pair)
  (emit-scm-ref/immediate asm result pair 0))

(define-operation (explain:cdr asm result pair)
  (emit-scm-ref/immediate asm result pair 1))

(define-operation (explain:struct-vtable asm result struct)
  (emit-scm-ref/tag asm result struct %tc3-struct))

(define-test (explain:index? asm vector fixnum otherwise)
  (emit-word-ref/immediate asm 0 vector 0)
  (emit-ursh/immediate asm 0 0 8)
  (emit-untag-fixnum asm 1 fixnum)
  (emit-u64<? asm 1 0)
  (emit-jnl asm otherwise))

(define-operation (explain:vector-ref asm result vector fixnum)
  (emit-untag-fixnum asm 0 fixnum)
  (emit-uadd/immediate asm 0 0 1)
  (emit-scm-ref asm result vector 0))

;;; Running our own code while the compiler emits its own.

(add-primitive! 'explain:emit #:nargs 1 #:has-result? #t #:emit #f
                #:immediate-in-range? procedure?
                #:emit/immediate (lambda (asm result proc) (proc asm result)))

(add-primitive! 'explain:emit-after #:nargs 2 #:has-result? #t #:emit #f
                #:immediate-in-range? procedure?
                #:emit/immediate (lambda (asm result value proc) (proc asm result value)))

(define (emit proc)
  "Return an expression that is compiled by calling PROC on the assembler and the index
for the result.  In a sequence, that is the first free one."
  (make-primcall #f 'explain:emit (list (make-const #f proc))))

(define (emit-after exp proc)
  "Return an expression for the value of EXP, after which PROC is called as by emit."
  (make-primcall #f 'explain:emit-after
                 (list exp (make-const #f (lambda (asm result value)
                                            (unless (= result value)
                                              (emit-mov asm result value))
                                            (proc asm result))))))

(define (at-source source exp)
  "Return an expression for the value of EXP.  What follows it has the place SOURCE."
  (if source
      (emit-after exp (lambda (asm _) (emit-source asm source)))
      exp))

;;; The layout of a frame is known only as its code is emitted.

(define (make-layout)
  "Return an object that stands for the frame of one clause of a procedure."
  (make-variable #f))

(define (index->slot layout index)
  (- (variable-ref layout) index 1))

(define (measure-frame layout parameters body)
  "Return BODY, which is that of a clause with LAYOUT and that many PARAMETERS."
  (make-seq #f
            (emit (lambda (_ free) (variable-set! layout (+ free parameters 2))))
            body))

(define (annotation layout proc)
  (lambda (asm free)
    ;; Slot 0 always holds the procedure, so a debugger that believes this is safe.
    (and=> (proc (index->slot layout free))
           (lambda (name) (emit-definition asm name 0 'scm)))))

(define (annotate layout proc)
  "Return an expression that emits no instruction.  PROC is called on the first free slot,
and any symbol that it returns is recorded for this address, as if it named a variable."
  (emit (annotation layout proc)))

(define (annotate-after exp layout proc)
  "Return an expression for the value of EXP, after which PROC is used as by annotate."
  (emit-after exp (annotation layout proc)))

;;; Calls and jumps.

;; A look at the stack costs several calls' time.  So a site that has made this many calls
;; looks before one in 32.  A hash of its count picks them, which no loop can keep in
;; step with.
(define calls-until-hot 10000)

(define-test (explain:hot? asm _ otherwise)
  (let ((counter (gensym)))
    (emit-cache-ref asm 0 counter)
    (emit-untag-fixnum asm 0 0)
    (emit-uadd/immediate asm 0 0 1)
    (emit-tag-fixnum asm 1 0)
    (emit-cache-set! asm counter 1)
    (emit-load-u64 asm 1 calls-until-hot)
    (emit-u64<? asm 1 0)
    (emit-jnl asm otherwise)
    (emit-load-u64 asm 1 #x9e3779b97f4a7c15)
    (emit-umul asm 1 1 0)
    (emit-umul asm 1 1 0)
    (emit-ursh/immediate asm 1 1 59)
    (emit-imm-u64<? asm 1 0)
    (emit-jnl asm otherwise)))

(define* (kept-call layout source operator operands #:key may-loop?)
  "Return a call for tail position that keeps its caller's frame.  If it MAY-LOOP?, it
first removes the frames of earlier turns: see live-stack.c, which knows this code."
  (define count (+ 1 (length operands)))
  (define at-site
    (emit (lambda (asm _)
            (when source (emit-source asm source))
            (emit-handle-interrupts asm))))
  (define drop-turns
    (make-call source (make-module-ref #f '(conditions internal core) '%drop-last-turn #t) '()))
  (define (call-and-return asm index)
    (let ((slot (- (index->slot layout index) count)))
      (emit-call asm slot count)
      (emit-shuffle-down asm slot 0)
      (emit-return-values asm)))
  (define last-operand
    (emit-after (if may-loop?
                    (make-conditional #f (make-primcall #f 'explain:hot? (list (emit noop)))
                                      at-site drop-turns)
                    at-site)
                call-and-return))
  ;; The compiler sets up an ordinary call, whose extra operand never finishes.
  (make-seq #f (make-call #f operator (append operands (list last-operand))) (make-void #f)))

(define-test (explain:always asm _ otherwise) #t)

(define (labelled label loop? entry body)
  "Return an expression that evaluates ENTRY, from which a jump may go to LABEL, where
BODY is.  LOOP? says that BODY may jump there too."
  (make-conditional #f (make-primcall #f 'explain:always (list (emit noop)))
                    entry
                    (make-seq #f
                              (emit (lambda (asm _)
                                      (emit-label asm label)
                                      (when loop? (emit-instrument-loop asm))))
                              body)))

(define (interruptible body)
  "Return BODY, before which signal handlers and other asyncs may run."
  (make-seq #f (emit (lambda (asm _) (emit-handle-interrupts asm))) body))

(define (jump label variables operands)
  "Return an expression that puts the values of OPERANDS in the slots of VARIABLES, which
are references to unboxed variables of this frame, and goes to LABEL."
  (define moves '())
  (define (move variable)
    (make-primcall #f 'explain:emit-after
                   (list variable
                         (make-const #f (lambda (asm free target)
                                          (emit-mov asm target (car moves))
                                          (set! moves (cdr moves)))))))
  (define go
    (emit (lambda (asm _) (emit-j asm label))))
  (define temporaries
    (map (lambda (_) (gensym)) operands))
  (if (null? operands)
      go
      (make-let #f (map (const '_) operands) temporaries operands
                (list->seq #f `(,(emit (lambda (_ free)
                                         (set! moves (reverse (iota (length operands)
                                                                    (+ free 1))))))
                                ,@(map move variables)
                                ,go)))))
