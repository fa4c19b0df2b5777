;;; guild check.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "check")
(skip-before-3.0.8)

(define* (check files #:optional (arguments "."))
  "Return the status and the output of guild check, run beside FILES."
  (in-directory-with files (string-append "XDG_CACHE_HOME=$PWD/.cache \"$GUILD\" check "
                                          arguments)))

(define (first-lines result)
  (filter (lambda (line) (and (string-contains line "error: ") (not (string-prefix? " " line))))
          (string-split (second result) #\newline)))

(define (places result)
  (map (lambda (line) (string-take line (string-contains line ": error: ")))
       (first-lines result)))

(define shop
  '("shop/cart.scm" "(define-module (shop cart) #:export (label price pick))
(define (label name count unit) (list name count unit))
(define* (price item #:key currency) item)
(define pick (case-lambda ((a) a) ((a b c) a)))
(define (secret) 1)"))

;;; What is found.

(test-equal "a report has the place first, the excerpt and the hints"
  (list 1 (lines "a.scm:2:3: error: Unbound variable: totl"
                 "    2 |   (totl items))"
                 "      |    ^^^^"
                 "  hint: did you mean 'total'?"
                 "  types: undefined"
                 "  note: it is also used on line 4"))
  (check '(("a.scm" "(define (report items)\n  (totl items))
(define (total items) 1)\n(totl 1)"))))

;; Each row is one line of a file, and then what its finding must say.
(define mistakes
  '(("(use-modules (shop cart) (ice-9 receive) ((srfi srfi-1) #:select (flod)))"
     "no binding `flod'" "'fold'")
    ("(define (a) (label \"tea\" 3))" "Wrong number" "(label name count unit)")
    ("(define (b) (pick))" "Wrong number")
    ("(define (c) (price 1 #:curency 2))" "Unrecognized keyword" "did you mean #:currency?")
    ("(define (d) (price 1 2))" "Invalid keyword")
    ("(define (e) (price 1 #:currency))" "Keyword argument has no value")
    ("(define (f) (secret))" "Unbound variable: secret" "does not export it")
    ("(define (g x) (let loop ((i x)) (loop)))" "Wrong number" "(loop i)")
    ("(define (h) (car 1 2))" "Wrong number")
    ("(define (i) (g))" "Wrong number" "(g x)")
    ("(define (j xs) (map (lambda (a b) a) xs))" "Wrong number" "'map' calls it with 1")
    ("(define (k) (format #f \"~a of ~5,2f\" 1))" "uses 2 arguments, but the call gives 1")
    ("(define (l) (format #t \"~{~a~} ~v,2f~%\" '() 1 2 3))" "uses 3 arguments")
    ("(define (m) (format \"~a\" 1))" "the destination is missing")
    ("(define (n) (simple-format #f \"~d\" 1))" "needs the 'format' of (ice-9 format)")
    ("(define (o) ((display 1) (newline)))" "Wrong type to apply" "'begin'")
    ("(define (p) (let (x 1) x))" "bad let" "parentheses of its own")
    ("(define* (q #:key a #:optional b) a)" "#:optional must come before #:key")
    ("(define* (q2 (a 1)) a)" "a default value needs #:optional")
    ("(define (q3) (receive (a) 1))" "this 'receive' has no body")
    ("(define (q4 x) (set! 'x 1))" "what is set takes no quote")
    ("(use-modules (srfi srfi-9)) (define-record-type r (make-r a) r? (b r-b)) (make-r 1)"
     "a is not a field")
    ("(define (r) (tardy (x 1)))" "Wrong type to apply" "is a macro")
    ("(define (s x) (match x ((a . _) a)))" "Unbound variable: match" "(ice-9 match)")
    ("(define (t) (set! nothing 1))" "Unbound variable: nothing")
    ("(define (u) ((@ (shop cart) lable) 1))" "no binding `lable'" "'label'")
    ("(define (v) (@ (no where) x))" "no code for module (no where)")
    ("(display (w)) (define (w) 1) (define-syntax-rule (tardy x) 1)" "Unbound variable: w")))

(let* ((result (check `(("a.scm" ,(apply lines (map car mistakes))) ,shop) "-L . a.scm"))
       (reports (let split ((text (second result)))
                  (match (string-contains text "\na.scm:")
                    (#f (list text))
                    (end (cons (string-take text end) (split (string-drop text (+ end 1)))))))))
  (test-equal "each mistake in a file is found once" (list 1 (length mistakes))
    (list (first result) (length reports)))
  (for-each (lambda (mistake line report)
              (test-equal (car mistake) #t
                (or (and (string-prefix? (simple-format #f "a.scm:~a:" line) report)
                         (apply contains? report (cdr mistake)))
                    report)))
            (take mistakes (min (length mistakes) (length reports)))
            (iota (min (length mistakes) (length reports)) 1)
            (take reports (min (length mistakes) (length reports)))))

(test-equal "the check goes on after each kind of error, in a form, a file and a directory"
  '("a.scm:2:2" "a.scm:3:2" "a.scm:4:3" "b.scm:1:0" "c.scm:1:13" "c.scm:1:26" "c.scm:2:0"
    "d.scm:1:35" "e.scm:1:0" "f.scm:1:0" "g.scm:1:40" "part.inc:1:15"
    "i.scm:1:0" "j.scm:1:0" "z.scm:1:1")
  (places (check '(("a.scm" "(define (f)\n  (if)\n  (let ((a)) 1)\n  (oops))")
                   ("b.scm" "(define (f) (list 1)\n")
                   ("c.scm" "(use-modules (first gone) (other gone))\n(car)\n(from-them (x) y)")
                   ("d.scm" "(define-syntax m (lambda _ (exit)))(m)")
                   ("e.scm" "(eval-when (expand) (primitive-_exit 3))")
                   ("f.scm" "(use-modules ice-9 match)")
                   ("g.scm" "(define-module (g) #:export (defined is undefined))
(define defined 1) (define is 2)")
                   ("h.scm" "(define (given) 1) (include \"part.inc\")")
                   ("part.inc" "(given) (list (taken))")
                   ("i.scm" ";; coding: no-such-encoding\n")
                   ("j.scm" "(include \"j.scm\")")
                   ("z.scm" "(oops)")))))

(test-equal "a list of exports is not taken for the use of a later macro"
  (lines "m.scm:1:31: error: Unbound variable: frist"
         "    1 | (define-module (m) #:export (m frist))"
         "      |                                ^^^^^"
         "  hint: 'frist' is exported, but never defined"
         "  hint: did you mean 'first'?"
         "  types: undefined")
  (second (check '(("m.scm" "(define-module (m) #:export (m frist))
(define first 1) (define-syntax-rule (m) 1)")))))

(test-equal "it goes on inside a library too" '("l.scm:2:12" "l.scm:3:13")
  (places (check '(("l.scm" "(library (l) (export) (import (rnrs))
(define (f) (let ((a)) 1))\n(define (g) (oops)))")))))

(let ((files '(("lib/base.scm" "(define-module (lib base))\n(define (f) (if))")
               ("lib/top.scm" "(define-module (lib top) #:use-module (lib base))")
               ("lib/body.scm" "(define-module (lib body))\n(vector-ref (vector) 1)")
               ("main.scm" "(use-modules (lib top)\n (lib body))"))))
  (test-equal "a broken import is reported once, at its fault if that is known"
    '("lib/base.scm:2:12" "main.scm:2:1") (places (check files)))
  (test-assert "even if its file is not being checked"
    (contains? (second (check files "-L . main.scm"))
               "lib/base.scm:2:12: error" "loading (lib base), which main.scm needs")))

(test-equal "a module that another has imported is still checked from its text"
  '("m/b.scm:2:13")
  (places (check '(("m/a.scm" "(define-module (m a) #:use-module (m b)) (define (g) (f))")
                   ("m/b.scm" "(define-module (m b) #:export (f))
(define (f) (later))\n(define-syntax-rule (later) 1)")
                   ("m/c.scm" "(define-module (m c) #:use-module (m b)) (define (g) (f))")))))

;;; What is not.

(define sound
  `(,shop
    ("calls.scm" "(use-modules (shop cart) (oop goops))
(pick 1) (pick 1 2 3) (price 1) (price 1 #:currency 2)
(define (keyed key) (price 1 key 2))
(define* (loose #:optional a #:key b #:allow-other-keys) a)
(define (others x) (loose #:c 1) (loose x 1) (loose 1 #:b 2))
(define (hook) 1) (define (change!) (set! hook (lambda (x) x)) (hook 1))
(define (local) (let ((f (lambda () 1))) (set! f list) (f 1)))
(define old (iota 1 2)) (define (iota) old)
(define prompt \"> \") (define (ask) (if (procedure? prompt) (prompt) prompt))
(define-class <point> () (x #:accessor x)) (define-method (norm (p <point>)) (x p))
(define (measure) (norm (make <point>)))
(format #f \"~a~:p ~{~a~^, ~} ~'0,2d ~~ ~[a~;~a~]~%\" 1 '() 2 0)
(define (own format) (format \"~a\" 1))")
    ("optional.scm" "(define-module (optional) #:autoload (not installed) (fancy))
(define (f) (fancy) (if (defined? 'maybe) maybe 1) (false-if-exception (absent)))
(define (load!) (module-use! (current-module) (resolve-interface '(srfi srfi-1))))
(define (g) (fold + 0 '()))")
    ("extension.scm" "(define-module (extension) #:export (from-c))
(load-extension \"libnone\" \"init\") (define (f) (from-c))")
    ("dynamic.scm" "(for-each (lambda (name) (module-define! (current-module) name 1)) '(one))
(display one)")
    ("loader.scm" "(define base 1) (load \"loaded.scm\") (extra)")
    ("loaded.scm" "(define (extra) base)")
    ("helper.scm" "(define (expand x) 1) (define-macro (m x) (expand x)) (m 2)")
    ("path.scm" "(set! %load-path (cons \"elsewhere\" %load-path)) (use-modules (far)) (away)")
    ("cycle/a.scm" "(define-module (cycle a) #:use-module (cycle b) #:export (a))
(define (a) (b))")
    ("cycle/b.scm" "(define-module (cycle b) #:use-module (cycle a) #:export (b))
(define (b) (a))")
    ("r6.scm" "(library (r6) (export f) (import (rnrs)) (define (f) (g)) (define (g) 1))")
    ("header.scm" "#!/usr/bin/guile \\\n-L elsewhere --use-srfi=1 -s\n!#
(use-modules (far)) (fold away 0 '())")
    ("elsewhere/far" "(define-module (far) #:export (away)) (define away +)")
    ("hoisted.scm" "(define-module (hoisted)) (define one (f)) (define (f) 1)")
    ("effects.scm" "(mkdir \"ran\") (display \"ran\")")
    (".hidden/a.scm" "(oops)")))

(test-equal "one file may define a module and then import it" '("a.scm:6:21")
  (places (check `(("a.scm" ,(lines "(define-module (one) #:export ((inner . outer)))"
                                    "(define (inner) 1) (define (private) 2)"
                                    "(library (two) (export b) (import (guile)) (define b 2))"
                                    "(define-module (main) #:use-module (one)"
                                    "  #:use-module ((two) #:prefix two:))"
                                    "(list (outer) two:b (private))"))))))

(test-equal "sound programs have no findings; no body runs, and nothing is written"
  '(0 "")
  (in-directory-with sound "before=$(find . | sort) && \"$GUILD\" check . && \
test \"$before\" = \"$(find . | sort)\""))

(test-equal "nor have Guile's modules that load others late, or have names from C" '(0 "")
  (check '() (string-join (map (lambda (name) (object->string (%search-load-path name)))
                               '("web/client" "ice-9/rdelim" "ice-9/popen")))))

;;; The command line.

(test-equal "--r7rs finds libraries in .sld files" '("lib.sld:1:76")
  (places (check '(("lib.sld" "(define-library (lib) (export f) (import (scheme base)) \
(begin (define (f) (g))))"))
                 "--r7rs .")))
(test-equal "a script is still checked under the switches of its header" '("a:3:17")
  (places (check '(("a" "#!/usr/bin/guile \\\n--use-srfi=1 -s\n!# (fold + 0 '() oops)")) "a")))
(for-each (match-lambda
            ((arguments status text)
             (test-equal (string-append "guild check " arguments) (list status #t)
               (let ((result (check '(("empty/notes" "")) arguments)))
                 (list (first result) (contains? (second result) text))))))
          '(("" 2 "no file or directory was given")
            ("--frob a.scm" 2 "there is no option \"--frob\"")
            ("-L" 2 "-L needs an argument")
            ("nope.scm" 2 "there is no file or directory \"nope.scm\"")
            ("empty" 2 "there is no Scheme file in \"empty\"")
            ("--help" 0 "Usage: guild check")))

(test-end "check")
