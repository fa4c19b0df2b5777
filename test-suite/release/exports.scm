;;; Print a line for each export of each module that is named, as a datum,
;;; on the command line.  A macro's line is "macro MODULE:NAME", if no
;;; earlier module had that macro.

(define macros '())

(define (print-export module name variable)
  (format #t "~s ~s~%" module name)
  (when (and (macro? (variable-ref variable)) (not (memq variable macros)))
    (set! macros (cons variable macros))
    (format #t "macro ~a:~a~%" (car (last-pair module)) name)))

(for-each (lambda (argument)
            (let ((module (call-with-input-string argument read)))
              (module-for-each (lambda (name variable)
                                 (print-export module name variable))
                               (resolve-interface module))))
          (cdr (command-line)))
