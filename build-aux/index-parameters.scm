;;; Print the module that lists the parameters of Guile's primitives.  Guile keeps
;;; their names only in its documentation.

(use-modules (ice-9 documentation)
             (ice-9 rdelim)
             (srfi srfi-1))

(define heading "- Scheme Procedure: ")

(define (read-lines port)
  (unfold eof-object? identity (lambda (_) (read-line port)) (read-line port)))

(define (entry line)
  "Return the name and the parameters in the heading LINE, up to a rest parameter."
  (let ((start (string-contains line heading)))
    (and start
         (map string->symbol
              (take-while (lambda (word) (not (member word '("." "..."))))
                          (string-tokenize (string-drop line (+ start (string-length heading)))
                                           (char-set-complement (string->char-set " []"))))))))

(define entries
  (let ((file (find file-exists? documentation-files)))
    (if file
        (filter-map entry (call-with-input-file file read-lines #:encoding "UTF-8"))
        (begin (display "Guile's guile-procedures.txt is missing, so reports will not name \
the parameters of its primitives.\n" (current-error-port))
               '()))))

(write '(define-module (conditions internal origin parameters) #:export (guile-parameters)))
(newline)
(write `(define guile-parameters ',(filter pair? entries)))
(newline)
