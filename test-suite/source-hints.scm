;;; The hints for errors of a run that only the source explains.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "source-hints")
(skip-before-3.0.8)

(define library
  '("lib/macros.scm" "(define-module (lib macros) #:use-module (srfi srfi-9)
  #:export (with-total twice make-box))
(define-syntax-rule (with-total body) (let ((total 5)) body))
(define-syntax twice (lambda (s) (syntax-case s () ((_ (a b)) #'a))))
(define-record-type <box> (make-box content) box? (content box-content))"))

;; Each row has a name, the text of an expression, and the hints for its error.  All
;; run in one program, where each is on a line of its own, and the first on line 1.
(define rows
  '(("a let's earlier binding" "(let ((square 4) (area (* 3 square))) area)"
     "'let' does not see its own bindings, such as 'square' on line 1; 'let*' does")
    ("a later binding" "(let* ((a later) (later 1)) a)"
     "'later' is only bound later, on line 2; move it up")
    ("a let that has ended" "(begin (let ((radius 1)) radius) (list radius))"
     "'radius' is bound only inside the 'let' of line 3, which ends on line 3")
    ("a let that comes later, and no near import" "(begin (list sign) (let ((sign 1)) sign))"
     "'sign' is bound only inside the 'let' of line 4, which ends on line 4")
    ("a procedure that calls itself" "(let ((again (lambda () (again)))) (again))"
     "'let' cannot see 'again' from its own value; 'letrec' can")
    ("a loop's first values" "(let loop ((from 0) (upto from)) upto)"
     "the first values of a named 'let' do not see its variables; bind 'from' outside it")
    ("a variable of an imported macro" "(with-total (+ total 1))"
     "the 'total' that the macro 'with-total' binds is hidden from its caller; let the \
caller pass the name")
    ("but not any name inside it" "(with-total (+ zebra 1))")
    ("a definition that a macro makes" "(list counter)"
     "a macro defines a 'counter', but that is hidden from its caller; let the caller \
pass the name")
    ("a macro that was not imported" "(let-values (((a b) (values 1 2))) a)"
     "'let-values' needs (use-modules (srfi srfi-11)); it is also in (rnrs) and (rnrs base)")
    ("a macro that is defined later" "(list (tardy 1))"
     "'tardy' is a macro, which is only defined on line 100; move that before its first use")
    ("a comma" "(let ((a 1)) (list a, a))"
     "the comma is read as part of this name; spaces alone separate arguments")
    ("an imported macro's patterns" "(eval '(twice 1) (current-module))"
     "the pattern has a list here, (a b)" "'twice' is written (twice (a b))")
    ("an imported record's constructor" "(eval '(make-box) (current-module))"
     "'make-box' takes 1 argument, as in (make-box content), but got none")
    ("the patterns of a match" "(match (list 'move 1) (('move x y) x) (('stop) 0))"
     "the value must fit ('move x y) or ('stop)"
     "('move x y) needs a list of 3 elements, but the value has 2")
    ("a symbol near a pattern's" "(match (string->symbol \"sotp\") ('go 1) ('stop 0))"
     "the value must fit 'go or 'stop" "did you mean the symbol 'stop'?")
    ("a pattern with no one length" "((match-lambda ((a b ...) a)) (list))"
     "the value must fit (a b ...)")
    ("a missing destination" "(format \"~a items\" 3)"
     "the destination is missing: #f returns the text, and #t prints it")
    ("too few arguments" "(simple-format #f \"~a of ~a~%\" 3)"
     "the string uses 2 arguments, but the call gives 1")
    ("too many" "(simple-format #f \"none\" 3)"
     "the string uses no arguments, but the call gives 1")
    ("a directive of (ice-9 format)" "(simple-format #f \"~5d\" 3)"
     "~5d needs the 'format' of (ice-9 format); Guile's simple one has only ~a, ~s, ~% and ~~")
    ("a module like no other"
     "(begin (set! %load-path '(\"/one\" \"/two\")) (resolve-interface '(garden shed)))"
     "garden/shed.scm was sought in /one, /two"
     "add its directory with guile -L DIRECTORY, or to GUILE_LOAD_PATH")
    ("a shared object" "(dynamic-link \"libzork\")"
     "libzork.so was sought in /none, lib, and then where the system's loader looks"
     "add its directory to GUILE_EXTENSIONS_PATH")
    ("one that has only a version" "(dynamic-link \"libplugh\")"
     "there is only lib/libplugh.so.2; use that name, or install the library's development \
package")
    ("one named with its directory" "(dynamic-link \"lib/zork\")"
     "the file that was sought is \"lib/zork.so\"")))

(define program
  (string-append
   "(use-modules (conditions) (ice-9 match) (lib macros))"
   "(define-syntax-rule (define-counter) (define counter 0)) (define-counter)"
   "(define load-path %load-path)"
   "(define (try thunk) (write (guard (e (#t (condition-hints e))) (with-backtrace (thunk))))"
   "  (set! %load-path load-path))"
   ;; A hint that loads an explainer needs the true load path.
   "(define (prepare) (guard (e (#t (condition-hints e))) (resolve-interface '(nowhere))))"
   (string-concatenate
    (map (lambda (row index)
           (simple-format #f "(define (row-~a) (list ~a))~%" index (second row)))
         rows (iota (length rows))))
   (make-string (- 99 (length rows)) #\newline)
   "(define-syntax-rule (tardy x) x) (prepare)"
   (string-concatenate
    (map (lambda (index) (simple-format #f "(try row-~a)" index)) (iota (length rows))))))

(match (in-directory-with
        `(("a.scm" ,program) ,library ("lib/libplugh.so.2" ""))
        "\"$GUILD\" compile -O1 -L . -o a.go a.scm >/dev/null 2>&1 && \
GUILE_EXTENSIONS_PATH=/none LTDL_LIBRARY_PATH= GUILE_SYSTEM_EXTENSIONS_PATH=lib \
\"$GUILE\" -L . -c '(load-compiled \"a.go\")'")
  ((status output)
   (test-equal "the program runs" 0 status)
   (call-with-input-string output
     (lambda (port)
       (for-each (match-lambda ((name _ . hints) (test-equal name hints (read port))))
                 rows)))))

(test-end "source-hints")
