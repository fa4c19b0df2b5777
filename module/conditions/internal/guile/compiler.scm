;;; Running forms so that their frames tell the most.
;;;
;;; Each form is compiled without inlining.  A tail call leaves no frame, so one
;;; is made an ordinary call wherever it cannot be a step of a loop.

(define-module (conditions internal guile compiler)
  #:use-module (conditions internal core)
  #:use-module (language tree-il)
  #:use-module (language tree-il primitives)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (system base compile)
  #:use-module (system vm loader)
  #:use-module ((system vm vm) #:select (call-with-stack-overflow-handler))
  #:export (make-evaluator
            call-with-bounded-stack))

;; The collector aborts after a few thousand pieces of compiled code.
(define max-compiled-forms 1000)

;; These call an argument in tail position, so a loop may go through them.
(define calling-back
  '(apply call/cc call-with-current-continuation call-with-values eval primitive-eval
    force catch with-exception-handler call-with-prompt abort-to-prompt call/ec
    call-with-escape-continuation and=> any every or-map and-map call-with-guard
    dynamic-wind with-fluid* with-dynamic-state))

(define (with-frame call)
  "Return an expression for the values of CALL in which it is no tail call."
  (let ((src (tree-il-src call))
        (results (gensym)))
    (make-let-values
     src call
     (make-lambda-case src '() #f 'results #f '() (list results)
                       (make-primcall src 'apply
                                      (list (make-primitive-ref src 'values)
                                            (make-lexical-ref src 'results results)))
                       #f))))

(define (map-tail-calls proc tree)
  "Return TREE with the result of PROC for each call in its tail position."
  (let walk ((tree tree))
    (match tree
      ((or ($ <call>) ($ <primcall>)) (proc tree))
      (($ <seq> src head tail) (make-seq src head (walk tail)))
      (($ <conditional> src test yes no) (make-conditional src test (walk yes) (walk no)))
      (($ <let> src names symbols values body)
       (make-let src names symbols values (walk body)))
      (($ <letrec> src ordered? names symbols values body)
       (make-letrec src ordered? names symbols values (walk body)))
      (_ tree))))

(define (local-procedures tree)
  (tree-il-fold (lambda (node found)
                  (if (letrec? node) (append (letrec-gensyms node) found) found))
                (lambda (_ found) found) '() tree))

(define (keep-frames tree module open-ended)
  "Return TREE with fewer tail calls.  The table OPEN-ENDED has the names of the
procedures that may tail-call anything, and gains those that TREE defines."
  (define locals (local-procedures tree))
  (define defined
    (tree-il-fold (lambda (node found)
                    (match node
                      ((or ($ <toplevel-define> _ _ name) ($ <toplevel-set> _ _ name))
                       (cons name found))
                      (_ found)))
                  (lambda (_ found) found) '() tree))
  (define (keep call)
    (for-each (lambda (name) (hashq-set! open-ended name #t)) defined)
    call)
  (define (ends? name)
    (not (or (memq name calling-back) (hashq-ref open-ended name))))
  (define (revise call)
    (match call
      (($ <primcall> src name)
       (cond ((memq name calling-back) (keep call))
             ((singly-valued-primitive? name)
              (let ((value (gensym)))
                (make-let src '(value) (list value) (list call)
                          (make-lexical-ref src 'value value))))
             (else call)))
      (($ <call> _ ($ <lexical-ref> _ _ symbol))
       (if (memq symbol locals) call (keep call)))
      (($ <call> _ ($ <toplevel-ref> _ _ name))
       (cond ((memq name defined) call)
             ((and (ends? name) (module-bound? module name)) (with-frame call))
             (else (keep call))))
      (($ <call> _ (or ($ <module-ref> _ _ name) ($ <primitive-ref> _ name)))
       (if (ends? name) (with-frame call) (keep call)))
      (_ (keep call))))
  (with-frame
   (post-order (match-lambda
                 (($ <lambda-case> src req opt rest kw inits symbols body alternate)
                  (make-lambda-case src req opt rest kw inits symbols
                                    (map-tail-calls revise body) alternate))
                 (node node))
               (resolve-primitives tree module))))

(define (make-evaluator expand)
  "Return a procedure that evaluates a form in the current module, once EXPAND
has turned it into Tree-IL."
  (define open-ended (make-hash-table))
  (define count 0)
  (lambda (form)
    (let* ((tree (expand form))
           (code (and (< count max-compiled-forms)
                      ;; A macro may have left an object that no file can hold.
                      (false-if-exception
                       (compile (keep-frames tree (current-module) open-ended)
                                #:from 'tree-il #:to 'bytecode #:env (current-module)
                                #:optimization-level 1 #:warning-level 0
                                #:opts '(#:partial-eval? #f #:to-file? #f))))))
      (set! count (+ count 1))
      (if code
          ((load-thunk-from-memory code))
          (primitive-eval tree)))))

;; Guile's stack grows until the memory is gone, and then nothing can be reported.
(define max-stack-mebibytes 256)

(define (call-with-bounded-stack thunk)
  "Call THUNK, and raise an error if it seems to recur with no end."
  (call-with-stack-overflow-handler
   (* max-stack-mebibytes 1024 1024 1/8) thunk
   (lambda ()
     (raise-exception
      (wg2:make-condition '(memory implementation-restriction)
                          'message (simple-format #f "the stack has grown past ~a MiB"
                                                  max-stack-mebibytes)
                          'hint "a recursion may have no end")))))
