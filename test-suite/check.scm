;;; guild check.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support checking)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "check")
(skip-before-3.0.8)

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
    ("(define (l) (format #t \"~{~a~} ~v,2f~%\" '() 1))" "uses 3 arguments")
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

(test-equal "a failed import is one finding, whatever it hides or selects"
  '("a.scm:1:33" "b.scm:1:49" "c.scm:1:32")
  (places (check '(("a.scm" "(define-module (a) #:use-module ((not here) #:hide (delete))
#:use-module (ice-9 match)) (define (f x) (match x (() 0) (_ #f)))")
                   ("b.scm" "(use-modules ((ice-9 rdelim) #:select (read-line thing)))
(thing (f a) (define c a) c) (f 1)")
                   ("c.scm" "(use-modules ((ice-9 q) #:hide (nil)) (ice-9 match)) (match 1 (a a))")))))

(test-equal "an unknown operator is taken for a macro by its use, and not by its name"
  '("a.scm:1:1" "a.scm:1:14" "a.scm:2:1" "a.scm:3:1")
  (places (check `(("a.scm" ,(lines "(default-port (car 1 2))" "(routine (f a) (list a))"
                                    "(binding ((b 1)) (define c b) c)"))))))

(test-equal "a name that a macro lacks is shown there, with the macro's use"
  '(("ids.scm:1:70") #t #f)
  (let ((result (check '(("ids.scm" "(define-module (ids) #:export (id)) \
(define-syntax-rule (id x) (list (sum x)))")
                         ("a.scm" "(use-modules (ids) (srfi srfi-9))
(define-record-type r (make-r a) r? (a r-a)) (define (f) (make-r (id 1)))"))
                       "-L . a.scm")))
    (list (places result) (contains? (second result) "a.scm:2:65: note: the macro is used")
          (contains? (second result) "make-r"))))

(test-equal "a load path that is spoilt is a finding, and the check goes on"
  '("a.scm:1:0" "a.scm:3:0")
  (places (check `(("a.scm" ,(lines "(add-to-load-path (getenv \"NO_SUCH\"))"
                                    "(use-modules (srfi srfi-64))" "(car)"))))))

(test-equal "a pipe can be checked" '("/dev/stdin:1:1")
  (places (in-directory-with '() "echo '(dispaly 1)' | \"$GUILD\" check /dev/stdin")))

(for-each (lambda (text)
            (test-equal (string-append "only a warning: " text) '(0 #t)
              (match (check `(("a.scm" ,text)))
                ((status output) (list status (contains? output "a.scm:1:" ": warning: "))))))
          '("(use-modules (ice-9 format)) (format #t \"~a\" 1 2)"
            "(when (string=? (effective-version) \"2.0\") (old-thing))"
            "(define old? (string<? (version) \"2.2\")) (define (f) (if old? (car 1 2) 1))"))

(test-equal "but a use outside such a branch is an error" '("a.scm:2:1")
  (places (check '(("a.scm" "(when (provided? 'old) (old-thing))\n(old-thing)")))))

;;; What is not.

(define sound
  `(,shop
    ("calls.scm" "(use-modules (ice-9 format))
(use-modules (shop cart) (oop goops))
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
    ("srfi-35.scm" "(use-modules (srfi srfi-35)) (condition (&message (message 1)) (&error))")
    ("inner.scm" "(define (main) (use-modules (srfi srfi-1)) (fold + 0 '()))")
    ("inner-r6rs.scm" "(define (main) (import (prefix (srfi srfi-1) l:)) (l:fold + 0 '()))")
    ("hash.scm" "(read-hash-extend #\\~ (lambda (c p) (read p))) (display '#~(a b))")
    ("options.scm" "(define-module (options) #:export (parse!))
(define (add! name) (module-define! (current-module) name #t)) (define (parse!) (add! 'loud))")
    ("optioned.scm" "(use-modules (options)) (parse!) (display loud)")
    ("ordered.scm" "#!/usr/bin/guile \\\n-L first -L second -s\n!# (use-modules (twin)) (one)")
    ("first/twin" "(define-module (twin) #:export (one)) (define (one) 1)")
    ("second/twin" "(define-module (twin))")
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
