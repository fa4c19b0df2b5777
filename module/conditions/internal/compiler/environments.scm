;;; What is in scope at a place in a program that is being rewritten.
;;;
;;; The program is walked in the order of its compiled code, and a clock ticks at each use
;;; of a variable.  So a variable is dead at a place if its last use came earlier.  A record
;;; of a scope is written only as the code is emitted, when all of that is known.

(define-module (conditions internal compiler environments)
  #:use-module (conditions internal guile scope-records)
  #:use-module (conditions internal compiler guile instructions)
  #:use-module (conditions internal base support)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (make-facts
            facts-assigned facts-labels facts-statics facts-procedures facts-finished
            facts-redefined
            fact
            note-finished!
            new-closure
            closure-self closure-clause
            captured-symbols
            outermost-place
            clause-place
            place-closure place-layout place-targets
            with-target
            in-scope
            bind-variables
            after-operand
            note-use!
            in-loop))

;; What the analyses found.  Each is a table of gensyms, but for the last.
(define-plain-record facts make-facts
  (written facts-written)
  (assigned facts-assigned)
  (labels facts-labels)
  (statics facts-statics)
  (procedures facts-procedures)
  (finished facts-finished)             ;procedures that have been rewritten by now
  (redefined facts-redefined))          ;top-level names

(define-plain-record lexical make-lexical
  (name lexical-name)
  (symbol lexical-symbol)
  (boxed? lexical-boxed?)
  (closure lexical-closure)             ;whose frame holds it
  (slot lexical-slot)                   ;a box, filled as the code is emitted
  (last-use lexical-last-use))          ;a box for a time

(define-plain-record closure make-closure
  (self closure-self)                   ;a gensym or top-level name that is bound to it
  (clause closure-clause)               ;its first
  (parent closure-parent)
  (captured closure-captured))          ;a box for a list of lexicals, the last first

(define-plain-record place make-place
  (facts place-facts)
  (clock place-clock)                   ;a box
  (closure place-closure)
  (layout place-layout)                 ;#f in the default value of a parameter
  (scope place-scope)                   ;the lexicals worth recording, innermost first
  (targets place-targets))              ;pairs of a label and references to its variables

(define* (derive place #:key (closure (place-closure place)) (layout (place-layout place))
                 (scope (place-scope place)) (targets (place-targets place)))
  (make-place (place-facts place) (place-clock place) closure layout scope targets))

(define (outermost-place facts layout)
  "Return the place at the top level of a program with FACTS, whose frame has LAYOUT."
  (make-place facts (make-variable 0) (make-closure #f #f #f (make-variable '())) layout '()
              '()))

(define (new-closure self clause place)
  "Return the record of a procedure at PLACE, with the name SELF and the first CLAUSE."
  (make-closure self clause (place-closure place) (make-variable '())))

(define (clause-place place closure layout)
  "Return the place in a clause with LAYOUT of CLOSURE, which is at PLACE."
  (derive place #:closure closure #:layout layout #:targets '()))

(define (with-target place label references)
  "Return a place like PLACE, from which a jump to LABEL sets the variables REFERENCES."
  (derive place #:targets (acons label references (place-targets place))))

(define (captured-symbols closure)
  "Return the recorded variables that CLOSURE captures, the last first."
  (map lexical-symbol (variable-ref (closure-captured closure))))

(define (fact place table symbol)
  "Return what the TABLE of the facts at PLACE has for SYMBOL."
  (hashq-ref (table (place-facts place)) symbol))

(define (note-finished! symbol place)
  "Note that the procedure named SYMBOL has been rewritten."
  (hashq-set! (facts-finished (place-facts place)) symbol #t))

;;; Uses.

(define (now place)
  (variable-ref (place-clock place)))

(define (used-now! lexical place)
  (variable-set! (lexical-last-use lexical) (now place))
  (variable-set! (place-clock place) (+ (now place) 1)))

(define (note-use! symbol place)
  "Note that the variable SYMBOL is used at PLACE."
  (and=> (find (lambda (lexical) (eq? (lexical-symbol lexical) symbol)) (place-scope place))
         (lambda (lexical)
           (used-now! lexical place)
           (let outward ((closure (place-closure place)))
             (let ((captured (closure-captured closure)))
               (unless (or (eq? closure (lexical-closure lexical))
                           (memq lexical (variable-ref captured)))
                 (variable-set! captured (cons lexical (variable-ref captured)))
                 (outward (closure-parent closure))))))))

(define (in-loop place thunk)
  "Return what THUNK does, which rewrites a loop at PLACE.  What that uses is used to its end."
  (let* ((start (now place))
         (loop (thunk)))
    (for-each (lambda (lexical)
                (when (>= (variable-ref (lexical-last-use lexical)) start)
                  (used-now! lexical place)))
              (place-scope place))
    loop))

;;; Records of scopes.

(define (storage-of lexical closure time)
  (define (storage free? index dead?)
    (make-storage (lexical-name lexical) free? index (lexical-boxed? lexical) dead?))
  (if (eq? (lexical-closure lexical) closure)
      (and=> (variable-ref (lexical-slot lexical))
             (lambda (slot)
               (storage #f slot (< (variable-ref (lexical-last-use lexical)) time))))
      (and=> (memq lexical (variable-ref (closure-captured closure)))
             (lambda (tail) (storage #t (- (length tail) 1) #f)))))

(define (recorder place)
  "Return a procedure, for annotate, that gives the record of the scope at PLACE just now."
  (let ((time (now place)))
    (lambda (_)
      (scope->symbol (filter-map (lambda (lexical)
                                   (storage-of lexical (place-closure place) time))
                                 (place-scope place))))))

(define (recording place record thunk)
  (if (place-layout place)
      (make-seq #f (annotate (place-layout place) record) (thunk))
      (thunk)))

(define (in-scope place thunk)
  "Return the expression that THUNK makes, with a record that its scope is that of PLACE."
  (recording place (recorder place) thunk))

(define (after-operand exp place)
  "Return EXP, which has one value, with a record of the scope at PLACE after it."
  (if (place-layout place)
      (annotate-after exp (place-layout place) (recorder place))
      exp))

(define (bind-variables place names symbols proc)
  "Return what PROC returns for a place inside PLACE where SYMBOLS are bound, with a record of
that scope.  They must be the last variables in the frame."
  (define (lexical name symbol)
    (let ((written? (fact place facts-written symbol))
          (boxed? (fact place facts-assigned symbol)))
      ;; A parameter that is assigned no longer holds its argument, whoever wrote it.
      (and (or written? boxed?)
           (make-lexical (and written? name) symbol boxed? (place-closure place)
                         (make-variable #f) (make-variable -1)))))
  (let* ((new (map lexical names symbols))
         (inner (derive place #:scope (append (filter identity new) (place-scope place))))
         (record (recorder inner)))
    (recording place
               (lambda (free)
                 (for-each (lambda (lexical slot)
                             (when lexical (variable-set! (lexical-slot lexical) slot)))
                           new (iota (length new) (- free (length new))))
                 (record free))
               (lambda () (proc inner)))))
