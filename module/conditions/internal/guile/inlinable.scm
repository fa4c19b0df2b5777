;;; The names that define-inlinable gives.
;;;
;;; It makes NAME a macro, and keeps the procedure as "% NAME-procedure".  SRFI 9's own copy of it
;;; leaves out the space.

(define-module (conditions internal guile inlinable)
  #:use-module (conditions internal guile module-tree)
  #:export (inlinable-procedure-name
            inlinable-name
            inlinable?))

(define (inlinable-procedure-name name)
  "Return the name of the procedure behind the macro NAME."
  (symbol-append (string->symbol "% ") name '-procedure))

(define (inlinable-name name)
  "Return the name of the macro if NAME is that of such a procedure, and otherwise NAME."
  (let ((text (symbol->string name)))
    (if (and (string-prefix? "% " text) (string-suffix? "-procedure" text))
        (string->symbol (string-drop (string-drop-right text 10) 2))
        name)))

(define (inlinable? module name)
  "Return true if MODULE defines NAME in that way."
  (or (owns? module (inlinable-procedure-name name))
      (owns? module (symbol-append '% name '-procedure))))
