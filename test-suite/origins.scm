;;; Following a value back through the source alone.

(use-modules (conditions internal failure failure)
             (conditions internal origin expressions)
             (conditions internal origin notes)
             (conditions internal source bindings)
             (conditions internal source excerpt)
             (conditions internal source text)
             (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "origins")

(define (marked note)
  (let ((line (find (compose pair? line-spans) (excerpt-lines (note-excerpt note)))))
    (match (line-spans line)
      ((span)
       (list (substring (line-text line) (span-start span) (span-end span)) (span-label span))))))

(define (origins text value)
  "Return the marks for where the last x in TEXT got VALUE."
  (call-with-scratch-directory
   (lambda (directory)
     (let ((file (in-vicinity directory "a.scm")))
       (call-with-output-file file (lambda (port) (display text port)))
       (let* ((source (read-source file #f))
              (x (last (append-map (lambda (form) (occurrences 'x form)) (source-forms source)))))
         (map marked (origin-notes (make-expression #:form x #:source source
                                                    #:module (fresh-module '(ice-9 match)))
                                   value)))))))

(for-each
 (match-lambda
   ((name text value . expected) (test-equal name expected (origins text value))))
 `(("a variable leads to its value" "(let ((x (getenv \"A\"))) x)" #f
    ("(getenv \"A\")" "gave #f"))
   ("through another" "(define y (getenv \"A\")) (let ((x y)) x)" #f ("(getenv \"A\")" "gave #f"))
   ("to the one branch that fits" "(let ((x (if a \"one\" 'two))) x)" two
    ("'two" "is a symbol, written here"))
   ("or to the conditional, if two do" "(let ((x (if a (f) (g)))) x)" #f
    ("(if a (f) (g))" "gave #f"))
   ("into a procedure" "(define (f) (getenv \"A\")) (let ((x (f))) x)" #f
    ("(getenv \"A\")" "gave #f"))
   ("and out by its parameter" "(define (f y) y) (let ((x (f (getenv \"A\")))) x)" #f
    ("(getenv \"A\")" "gave #f"))
   ("a missing branch is named" "(define (f y) (if y 1)) (let ((x (f a))) x)" ,*unspecified*
    ("(if y 1)" "gave no value: the 'if' in 'f' has no 'else'"))
   ("a loop's variable that never changes" "(let next ((x (g))) (if (h) (next x) x))" #f
    ("(g)" "gave #f"))
   ("nothing if it may have changed" "(let next ((x (g))) (if (h) (next (h)) x))" #f)
   ("nothing past a set!" "(let ((x (getenv \"A\"))) (set! x (g)) x)" #f)
   ("nothing for a parameter with no caller" "(define (f x) x)" #f)
   ("nothing for a name that is defined twice" "(define x (f)) (define x (g)) x" #f)
   ("a procedure that only calls itself ends the search" "(define (f) (f)) (let ((x (f))) x)" #f
    ("(f)" "gave #f"))))

(test-end "origins")
