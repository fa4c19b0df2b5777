;;; Compiling Tree-IL for `guild explain'.
;;;
;;; Guile's passes that give a program its meaning run as they do for `guile'.  Those
;;; that inline are left out, and the code comes from the baseline compiler.

(define-module (conditions internal guile compiler)
  #:use-module (conditions internal explain analysis)
  #:use-module (conditions internal explain frames)
  #:use-module (conditions internal explain simplify)
  #:use-module (language tree-il analyze)
  #:use-module (language tree-il compile-bytecode)
  #:use-module (language tree-il fix-letrec)
  #:use-module (language tree-il letrectify)
  #:use-module (language tree-il primitives)
  #:use-module (system base message)
  #:export (tree->bytecode
            tree-warnings))

(define* (tree->bytecode tree module #:key whole-file?)
  "Return the bytecode for TREE, which was expanded in MODULE.  Only in a WHOLE-FILE? is it
known which names will still be Guile's, or keep their first values, when the code runs."
  (let* ((written (written-variables tree))
         (tree (fix-letrec
                (if whole-file?
                    (letrectify (simplify (expand-primitives (resolve-primitives tree module))))
                    (simplify tree))))
         (labels (find-labels tree written)))
    (call-with-values (lambda ()
                        (compile-bytecode (keep-frames tree written labels) module
                                          '(#:to-file? #f)))
      (lambda (bytecode . _) bytecode))))

(define (tree-warnings tree module)
  "Return the text of the warnings that Guile's auto-compiler gives for TREE in MODULE."
  (call-with-output-string
    (lambda (port)
      (parameterize ((current-warning-port port))
        (with-fluids ((*current-warning-prefix* ""))
          ((make-analyzer 1 (cadr (memq #:warnings %auto-compilation-options)))
           tree module))))))
