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

(define-module (conditions internal compiler guile instructions)
  #:use-module (ice-9 match)
  #:use-module (language tree-il compile-bytecode)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (system base types internal)
  #:use-module (system vm assembler)
  #:export (make-layout
            measure-frame
            annotate
            annotate-after
            at-src
            reserving-frame
            after-call
            with-imports-resolved
            static-ref
            static-set
            kept-call
            labelled
            interruptible
            jump
            order-captured))

(define compiler (resolve-module '(language tree-il compile-bytecode)))

(define (instruction? name)
  "Return true unless the compiler turns the primitive NAME into a call."
  (or (hashq-ref (module-ref compiler '*primitives*) name)
      (memq name '(> >= ash list make-struct/simple not vector))))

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

(define (at-src source exp)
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

;;; Guile resumes a continuation without making room for the rest of its frames, and then
;;; writes past the end of the stack if that is near.  Our frames are large, which would make
;;; that likely, as when a fiber moves to a new thread.  So room is made after each call.

(define (emit-reserve-frame asm layout)
  ;; The JIT aborts unless the frame pointer is in a register, which this puts there.
  (emit-reset-frame asm (variable-ref layout))
  ((@@ (system vm assembler) emit-alloc-frame) asm (variable-ref layout)))

(define (reserving-frame layout exp)
  "Return EXP, which follows a call in a frame with LAYOUT."
  (if layout (make-seq #f (emit (lambda (asm _) (emit-reserve-frame asm layout))) exp) exp))

(define (after-call exp layout)
  "Return EXP, which has one value and may be a call, for a frame with LAYOUT."
  (match exp
    (($ <primcall> _ (? instruction?)) exp)
    (_ (if layout (emit-after exp (lambda (asm _) (emit-reserve-frame asm layout))) exp))))

;;; References to other modules.

(define (with-imports-resolved tree)
  "Return TREE, after a use of each procedure that it takes from the core or from us.  The
first use runs Scheme code under a C frame, where an async could not suspend the program."
  (define found (make-hash-table))
  (define (note-core! name)
    (when (procedure? (module-ref the-root-module name #f))
      (hash-set! found (cons '(guile) name) #f)))
  (tree-il-fold (lambda (node seed)
                  (match node
                    (($ <module-ref> _ (and module ('conditions 'internal . _)) name #t)
                     (hash-set! found (cons module name) #t))
                    ((or ($ <module-ref> _ ('guile) name) ($ <primitive-ref> _ name))
                     (note-core! name))
                    (($ <primcall> _ name)
                     (unless (hashq-ref (module-ref compiler '*primitives*) name)
                       (note-core! name)))
                    (_ #f)))
                (const #f) #f tree)
  (hash-fold (lambda (key public? tree)
               (make-seq #f (make-module-ref #f (car key) (cdr key) public?) tree))
             tree found))

;;; Statics.  Each load of the compiled file has its own cells.

(define (static-ref symbol)
  "Return an expression for the value in the cell of SYMBOL."
  (emit (lambda (asm result) (emit-cache-ref asm result symbol))))

(define (static-set symbol exp)
  "Return an expression that puts the value of EXP in the cell of SYMBOL."
  (emit-after exp (lambda (asm value) (emit-cache-set! asm symbol value))))

;;; Calls and jumps.  tail-calls.h says why the frames that these keep are bounded.

;; A look at the stack costs several calls' time.  So a site that has made this many calls
;; looks before one in 32.  A hash of its count picks them, which no loop can keep in
;; step with.
(define calls-until-hot 100)

(define (emit-unless-hot asm label)
  (let ((counter (gensym)))
    (emit-cache-ref asm 0 counter)
    (emit-untag-fixnum asm 0 0)
    (emit-uadd/immediate asm 0 0 1)
    (emit-tag-fixnum asm 1 0)
    (emit-cache-set! asm counter 1)
    (emit-load-u64 asm 1 calls-until-hot)
    (emit-u64<? asm 1 0)
    (emit-jnl asm label)
    (emit-load-u64 asm 1 #x9e3779b97f4a7c15)
    (emit-umul asm 1 1 0)
    (emit-umul asm 1 1 0)
    (emit-ursh/immediate asm 1 1 59)
    (emit-imm-u64<? asm 1 0)
    (emit-jnl asm label)))

(define (emit-tag-address asm result)
  "Make a fixnum of the address at index 0, which is a multiple of 4."
  (emit-ursh/immediate asm 0 0 2)
  (emit-tag-fixnum asm result 0))

(define (emit-if-code-is asm procedure cell label)
  "Go to LABEL if the code of the object at index PROCEDURE has the address in CELL."
  (let ((other (gensym)))
    (emit-mov asm 0 procedure)
    (emit-heap-object? asm 0)
    (emit-jne asm other)
    (emit-program? asm 0)
    (emit-jne asm other)
    (emit-word-ref/immediate asm 0 0 1)
    (emit-tag-address asm 0)
    (emit-cache-ref asm 1 cell)
    (emit-eq? asm 0 1)
    (emit-je asm label)
    (emit-label asm other)))

(define* (kept-call layout source operator operands #:key may-loop? may-resume?)
  "Return a call for tail position that keeps its caller's frame.  If it MAY-LOOP?, it first
removes the frames of earlier turns.  If it MAY-RESUME? a continuation, it asks whether it must
be a real tail call."
  (define count (+ 1 (length operands)))
  (define site (gensym))
  (define callee #f)                    ;its index
  (define (callee-slot)
    (index->slot layout callee))
  (define (core-call name . operands)
    (make-call source (make-module-ref #f '(conditions internal core) name #t)
               `(,@operands ,(emit (lambda (asm result)
                                     (emit-load-label asm 0 site)
                                     (emit-tag-address asm result))))))
  (define (tail-call-unless-kept)
    (let ((safe-code (gensym))          ;of the last callee that needs no asking
          (keep (gensym))
          (leave (gensym)))
      (list (emit (lambda (asm _) (emit-if-code-is asm callee safe-code keep)))
            (emit-after (core-call '%keep-frame?
                                   (emit (lambda (asm result) (emit-mov asm result callee))))
                        (lambda (asm answer)
                          (emit-reserve-frame asm layout)
                          (emit-load-constant asm 0 #f)
                          (emit-eq? asm answer 0)
                          (emit-je asm leave)
                          (emit-cache-set! asm safe-code answer)
                          (emit-j asm keep)
                          (emit-label asm leave)
                          (emit-reset-frame asm (+ (callee-slot) count))
                          (emit-shuffle-down asm (callee-slot) 0)
                          (emit-handle-interrupts asm)
                          (emit-tail-call asm)
                          (emit-label asm keep))))))
  (define (drop-turns)
    (let ((done (gensym)))
      (list (emit (lambda (asm _) (emit-unless-hot asm done)))
            (core-call '%drop-last-turn)
            (emit (lambda (asm _)
                    (emit-reserve-frame asm layout)
                    (emit-label asm done))))))
  (define (call-and-return asm _)
    (when source (emit-source asm source))
    (emit-handle-interrupts asm)
    (emit-call asm (callee-slot) count)
    (emit-label asm site)
    (emit-shuffle-down asm (callee-slot) 0)
    (emit-return-values asm))
  (define last-operand
    (list->seq #f `(,(emit (lambda (_ free) (set! callee (+ free count))))
                    ,@(if may-resume? (tail-call-unless-kept) '())
                    ,@(if may-loop? (drop-turns) '())
                    ,(emit call-and-return))))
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

(define (interruptible src body)
  "Return BODY, before which signal handlers and other asyncs may run, at SRC."
  (make-seq #f (emit (lambda (asm _)
                       (when src (emit-source asm src))
                       (emit-handle-interrupts asm)))
            body))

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

;;; Closures.

(define (order-captured clause symbols)
  "Return CLAUSE such that the variables SYMBOLS come last in its closure.  The compiler
puts them in reverse order of their first use, and these uses emit nothing."
  (define (using exp)
    (make-seq #f
              (fold-right (lambda (symbol earlier)
                            (make-seq #f earlier (make-lexical-ref #f '_ symbol)))
                          (make-void #f) symbols)
              exp))
  (match clause
    (#f #f)
    (($ <lambda-case> _ required optional rest keywords inits parameters body alternate)
     (make-lambda-case #f required optional rest keywords (map using inits) parameters
                       (using body) alternate))))
