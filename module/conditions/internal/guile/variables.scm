;;; The arguments and variables of a frame that is still on the stack.
;;;
;;; A slot may hold anything: an unboxed number, or what an earlier call left there.
;;; So one is read only where the compiler's records vouch for it.

(define-module (conditions internal guile variables)
  #:use-module (conditions internal guile scope-records)
  #:use-module (ice-9 match)
  #:use-module (language bytecode)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:use-module (system foreign)
  #:use-module (system vm debug)
  #:use-module ((system vm disassembler) #:select (instruction-length))
  #:use-module (system vm frame)
  #:use-module (system vm program)
  #:export (frame-argument-values
            frame-variables
            frame-assigned-names
            frame-explained?
            frame-dead-slots
            gone?))

(define frame-local-ref (@@ (system vm frame) frame-local-ref))
(define frame-num-locals (@@ (system vm frame) frame-num-locals))

(define gone (make-symbol "gone"))

(define (gone? obj)
  "Return true if OBJ stands for a value that is no longer in its frame."
  (eq? obj gone))

(define (unset? obj)
  "Return true if OBJ is SCM_UNDEFINED, which must not reach other Scheme code."
  (= (object-address obj) #x904))

(define* (slot-value frame slot #:optional (representation 'scm))
  (if (< slot (frame-num-locals frame))
      (let ((value (frame-local-ref frame slot representation)))
        (if (unset? value) gone value))
      gone))

;;; Instructions.

(define instruction-names
  (map (match-lambda ((name opcode . _) (cons opcode name))) (instruction-list)))

(define (word-at address)
  (bytevector-u32-native-ref (pointer->bytevector (make-pointer address) 4) 0))

(define (instruction-at address)
  (assv-ref instruction-names (logand (word-at address) #xff)))

(define frame-header-size 3)

(define (failed-application? frame arity)
  "Return true if FRAME is that of a call of what is no procedure.  Guile gives it its own
return address, so that it passes for a second frame of its caller."
  (and arity
       (= (frame-instruction-pointer frame) (frame-return-address frame))
       (if (explained? arity)
           (match (slot-value frame 0)
             ((or (? procedure?) (? gone?)) #f)
             (_ #t))
           ;; A frame that waits in a call ends where that call's frame begins.
           (match (waiting-call frame arity)
             (#f #f)
             (call (not (= (frame-num-locals frame)
                           (- (ash (word-at call) -8) frame-header-size))))))))

(define (entering? frame arity)
  "Return true if FRAME has only what it was called with, and the call could not be made."
  (let* ((address (frame-instruction-pointer frame))
         (word (word-at address)))
    (match (instruction-at address)
      ('assert-nargs-ee #t)
      ;; This also grows the frame by slots that are not set, and the stack may overflow then.
      ('assert-nargs-ee/locals
       (not (= (frame-num-locals frame) (+ (bit-extract word 8 20) (bit-extract word 20 32)))))
      (_ (failed-application? frame arity)))))

(define (leaving? frame)
  "Return true if FRAME was interrupted while its slots held its results, or a tail call."
  (let ((address (frame-instruction-pointer frame)))
    (and (eq? (instruction-at address) 'handle-interrupts)
         (memq (instruction-at (+ address 4)) '(return-values tail-call tail-call-label)))))

(define (waiting-call frame arity)
  "Return the address of the instruction before that of FRAME if it is a call, or else #f."
  (let ((code (arity-code arity))
        (start (arity-low-pc arity))
        (address (frame-instruction-pointer frame)))
    (let next ((offset 0))
      (let ((following (+ offset (instruction-length code offset))))
        (if (< (+ start following) address)
            (next following)
            (and (memq (instruction-at (+ start offset)) '(call call-label))
                 (+ start offset)))))))

;;; Explained code.

(define (scope-record? definition)
  (scope-symbol? (vector-ref definition 0)))

(define (explained? arity)
  (any scope-record? (arity-definitions arity)))

(define (scope-at frame arity)
  "Return the scope of FRAME, or #f if `guild explain' did not compile it, or the symbol
`unknown' if its slots are not in order yet, or any longer."
  (define offset (- (frame-instruction-pointer frame) (arity-low-pc arity)))
  (define definitions (arity-definitions arity))
  (and (any scope-record? definitions)
       (match (find-tail scope-record?
                         (reverse (take-while (lambda (definition)
                                                (<= (vector-ref definition 1) offset))
                                              definitions)))
         ((or #f (? (lambda (_) (leaving? frame)))) 'unknown)
         ((#(record _ _ _) . earlier)
          (symbol->scope record
                         (lambda (slot)
                           (any (match-lambda (#(name _ at _) (and (= at slot) name)))
                                earlier)))))))

(define (stored-value frame storage)
  (define (free-value closure)
    (if (program? closure)
        (program-free-variable-ref closure (- (program-num-free-variables closure)
                                              (storage-index storage) 1))
        gone))
  (let ((value (if (storage-free? storage)
                   (free-value (slot-value frame 0))
                   (slot-value frame (storage-index storage)))))
    (if (and (storage-boxed? storage) (not (gone? value)))
        (variable-ref value)
        value)))

(define (explained-parameter frame scope)
  (lambda (slot)
    (if (or (eq? scope 'unknown)
            (any (lambda (storage)
                   (and (not (storage-free? storage)) (= (storage-index storage) slot)
                        (storage-boxed? storage)))
                 scope))
        gone
        (slot-value frame slot))))

;;; Other code.

(define (optimized-parameter frame arity)
  "Return a procedure from the position of a parameter of FRAME to its value.  An assigned
one is in a box, and the collector replaces one that is dead by the unspecified value."
  (let ((bindings (if (leaving? frame)
                      '()
                      (frame-bindings frame (not (waiting-call frame arity))))))
    (lambda (position)
      (match (find (lambda (binding) (= (binding-index binding) position)) bindings)
        (#f gone)
        (binding
         (let ((value (if (memq (binding-representation binding) '(scm f64 u64 s64))
                          (slot-value frame (binding-slot binding)
                                      (binding-representation binding))
                          gone)))
           (if (or (unspecified? value) (variable? value)) gone value)))))))

(define (first-parameter arity)
  (if (arity-has-closure? arity) 1 0))

(define (optimized-variables frame arity)
  "Return the required parameters of FRAME whose names nothing in its procedure rebinds."
  (let ((parameter (optimized-parameter frame arity))
        (names (map (lambda (definition) (vector-ref definition 0)) (arity-definitions arity))))
    (filter-map (lambda (position)
                  (let ((name (list-ref names position)))
                    (and name (= (count (lambda (other) (eq? other name)) names) 1)
                         (cons name (parameter position)))))
                (iota (arity-nreq arity) (first-parameter arity)))))

(define (all-slots frame)
  (map (lambda (slot) (slot-value frame slot)) (iota (- (frame-num-locals frame) 1) 1)))

(define (primitive-arguments frame)
  "Return the arguments of FRAME if it is in a C function or aborts, which leaves them in place."
  (let ((address (frame-instruction-pointer frame)))
    (cond ((eq? (instruction-at address) 'subr-call)
           (let ((slots (all-slots frame)))
             (match (procedure-minimum-arity (slot-value frame 0))
               ((_ _ #f) (remove gone? slots))
               (_ (and (list? (last slots))
                       (append (remove gone? (drop-right slots 1)) (last slots)))))))
          ((and (primitive-code? address) (eq? (instruction-at (- address 4)) 'abort))
           (all-slots frame))
          (else #f))))

(define (arguments arity parameter)
  "Return the arguments of a call of ARITY.  PARAMETER gives the value at a position."
  (let* ((count (+ (arity-nreq arity) (arity-nopt arity)))
         (fixed (map parameter (iota count (first-parameter arity))))
         (rest (if (arity-has-rest? arity) (parameter (+ count (first-parameter arity))) '())))
    (append fixed
            (cond ((not (list? rest)) (list gone))
                  ((arity-has-rest? arity) rest)
                  (else (append-map (match-lambda
                                      ((keyword . position) (list keyword (parameter position))))
                                    (arity-keyword-args arity)))))))

;;; The interface.

(define (frame-arity frame)
  (find-program-arity (frame-instruction-pointer frame)))

(define (frame-explained? frame)
  "Return true if `guild explain' compiled the code of FRAME."
  (and=> (frame-arity frame) explained?))

(define (frame-argument-values frame)
  "Return the arguments of FRAME, or #f if not even their number is known.  Those that are
no longer there satisfy gone?.  An argument that was left out appears as its default."
  (let ((arity (frame-arity frame)))
    (cond ((entering? frame arity) (all-slots frame))
          ((not arity) (primitive-arguments frame))
          (else (arguments arity (match (scope-at frame arity)
                                   (#f (optimized-parameter frame arity))
                                   (scope (explained-parameter frame scope))))))))

(define (frame-variables frame)
  "Return an alist of the names and values of the variables in scope in FRAME, innermost
first.  One that is shadowed, or whose value is not certain, is left out."
  (let* ((arity (frame-arity frame))
         (variables (match (if (and arity (not (entering? frame arity)))
                               (scope-at frame arity)
                               'unknown)
                      ('unknown '())
                      (#f (optimized-variables frame arity))
                      (scope (map (lambda (storage)
                                    (cons (storage-name storage) (stored-value frame storage)))
                                  (filter storage-name scope))))))
    (remove (lambda (variable) (gone? (cdr variable)))
            (delete-duplicates variables (lambda (a b) (eq? (car a) (car b)))))))

(define (frame-assigned-names frame)
  "Return the names of the variables in scope in FRAME that its explained code may assign."
  (match (and=> (frame-arity frame) (lambda (arity) (scope-at frame arity)))
    ((or #f 'unknown) '())
    (scope (filter-map (lambda (storage) (and (storage-boxed? storage) (storage-name storage)))
                       scope))))

(define (frame-dead-slots frame)
  "Return slots of FRAME that it will never read again, though they may hold objects."
  (define address (frame-instruction-pointer frame))
  (match (and=> (frame-arity frame) (lambda (arity) (scope-at frame arity)))
    ((or #f 'unknown) '())
    (scope
     (if (and (eq? (instruction-at address) 'shuffle-down)
              (eq? (instruction-at (+ address 4)) 'return-values))
         (iota (frame-num-locals frame))
         (filter (lambda (slot) (< slot (frame-num-locals frame)))
                 (map storage-index (filter storage-dead? (remove storage-free? scope))))))))
