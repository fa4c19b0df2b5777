;;; Compiling Tree-IL for `guild explain'.
;;;
;;; Guile's passes that give a program its meaning run as they do for `guile'.  Those
;;; that inline are left out, and the code comes from the baseline compiler.

(define-module (conditions internal compiler compile)
  #:use-module (conditions internal compiler analysis)
  #:use-module (conditions internal compiler frames)
  #:use-module (conditions internal compiler letrec)
  #:use-module (conditions internal compiler simplify)
  #:use-module (conditions internal compiler top-level)
  #:use-module (language tree-il)
  #:use-module (language tree-il compile-bytecode)
  #:use-module (language tree-il fix-letrec)
  #:use-module (language tree-il primitives)
  #:use-module (srfi srfi-11)
  #:autoload (system base compile) (compile)
  #:export (tree->bytecode
            tree->plain-bytecode))

(define (fix-letrec-with tree symbols)
  "From Guile 3.0.10 on, that pass must see a binding of each of the free SYMBOLS in TREE."
  (lambda-case-body
   (lambda-body
    (fix-letrec (make-lambda #f '() (make-lambda-case #f symbols #f #f #f '() symbols tree #f))))))

(define* (tree->bytecode tree module #:key whole-file? (instrument identity))
  "Return the bytecode for TREE, which was expanded in MODULE.  Only in a WHOLE-FILE? is it
known which names will still be Guile's, or keep their first values, when the code runs.
INSTRUMENT is a further pass over the simplified tree."
  (let*-values (((tree) (if whole-file? tree (check-early-uses tree)))
                ((user-named) (user-named-variables tree))
                ((tree statics)
                 (if whole-file?
                     (bind-statics
                      (instrument (simplify (expand-primitives (resolve-primitives tree module)))))
                     (values (instrument (simplify tree)) (make-hash-table))))
                ((tree) (fix-letrec-with tree (hash-map->list (lambda (symbol _) symbol) statics)))
                ((bytecode . _)
                 (compile-bytecode
                  (keep-frames tree user-named (find-labels tree user-named) statics)
                  module '(#:to-file? #f))))
    bytecode))

(define (tree->plain-bytecode tree module)
  "Return the bytecode that Guile's own compiler makes for TREE, which was expanded in MODULE."
  (compile tree #:from 'tree-il #:to 'bytecode #:env module #:warning-level 0))
