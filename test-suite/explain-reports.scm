;;; Where `guild explain' says that a program failed, and that it says all that Guile does.

(use-modules (ice-9 match)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "explain-reports")

(define project
  `(("shop/cart.scm" ,(lines "(define-module (shop cart) #:export (total))"
                             "(define (line-total count price) (* count price))"
                             "(define (item-total item prices)"
                             "  (line-total (cdr item) (assoc-ref prices (car item))))"
                             "(define (total items prices)"
                             "  (apply + (map (lambda (x) (item-total x prices)) items)))"))
    ("shop/rates.scm"
     ,(lines "(define-module (shop rates))" "(define rates" "  (car (getpid)))"))
    ("shop/tax.scm" ,(lines "(define-module (shop tax)" "  #:use-module (shop crat))"))
    ("shop/late.scm" ,(lines "(define-module (shop late))" "(define (two) 2)"
                             "(define-syntax m (lambda (_) (two)))" "(vector-ref (m) 0)"))
    ("conf.scm" ,(lines "(define width 1)" "(string-length width)"))))

(define (run command script)
  (cadr (in-directory-with (cons (list "main.scm" script) project) command)))

(define (captures pattern text)
  (map (lambda (match) (match:substring match 1)) (list-matches pattern text)))

(define (reported-lines text)
  "Return the first line's place, and those of the backtrace, without columns."
  (append (captures "^([^ :\n]+:[0-9]+):[0-9]+: error"
                    (or (find (lambda (line) (contains? line ": error: "))
                              (string-split text #\newline))
                        ""))
          (captures "\n([^ :\n]+:[0-9]+):[0-9]+"
                    (substring text (or (string-contains text "  backtrace:")
                                        (string-length text))))))

(define (guiles-facts text)
  "Return the user's files and lines in Guile's report TEXT, and who it says failed."
  (let next ((lines (string-split text #\newline)) (file #f))
    (match lines
      (() '())
      ((line . rest)
       (match (captures "^In ([^ ]+):$" line)
         ((name) (next rest (find (lambda (file) (string-suffix? file name))
                                  (cons "main.scm" (map car project)))))
         (() (append (map (lambda (number) (string-append file ":" number ":"))
                          (if file (captures "^ +([0-9]+):[0-9]+ +[0-9]+ " line) '()))
                     ;; Such a line names the procedure that raised, such as raise-exception.
                     (if (string-prefix? "ice-9/" line)
                         '()
                         (captures "In procedure ([^ ]+):" line))
                     (next rest file))))))))

(for-each
 (match-lambda
   ((name script . expected)
    ;; Guile is run twice, so that it is not compiling.
    (match (string-split (run "for i in 1 2
do \"$GUILE\" --auto-compile -L . main.scm >guile 2>&1; done
cat guile; printf '\\f'; \"$GUILD\" explain -L . main.scm 2>&1 >/dev/null" script)
                         #\page)
      ((guile ours)
       (test-equal name expected (reported-lines ours))
       (test-equal (string-append name ": no less than Guile") '()
         (remove (lambda (fact) (contains? ours fact)) (guiles-facts guile)))))))
 `(("in a module, with its tail callers"
    ,(lines "(use-modules (shop cart))" "(define (main) (display (total '((jam . 4)) '())))"
            "(main)")
    "shop/cart.scm:2" "shop/cart.scm:2" "shop/cart.scm:4" "shop/cart.scm:6" "shop/cart.scm:6"
    "main.scm:2" "main.scm:3")
   ("as a module loads" "\n(use-modules (shop rates))"
    "shop/rates.scm:3" "shop/rates.scm:3" "main.scm:2")
   ("in a module's import" "(use-modules (shop tax))" "shop/tax.scm:2" "main.scm:1")
   ("in a module that cannot be compiled" "(use-modules (shop late))"
    "shop/late.scm:4" "shop/late.scm:4" "main.scm:1")
   ("in an index"
    "(define (f v) (vector-ref v (vector-length v)))\n(display (f (make-vector 2)))"
    "main.scm:1" "main.scm:1" "main.scm:2")
   ("in one of Guile's procedures" "(use-modules (srfi srfi-1))\n(display (last (getpid)))"
    "main.scm:2" "main.scm:2")
   ("in a call of what is no procedure" "(define (f list)\n (list 1))\n(display (f (getpid)))"
    "main.scm:2" "main.scm:2" "main.scm:3")
   ("under primitive-load" "(primitive-load \"conf.scm\")" "conf.scm:2" "conf.scm:2"
    "main.scm:1")
   ("under read and eval"
    "(define p (open-input-file \"conf.scm\"))\n(while #t (eval (read p) (current-module)))"
    "conf.scm:2" "conf.scm:2" "main.scm:2")
   ("in a thread"
    ,(lines "(use-modules (ice-9 threads))" "(define (f) (car (getpid)))"
            "(join-thread (call-with-new-thread f))")
    "main.scm:2" "main.scm:2")
   ("in par-map" "(use-modules (ice-9 threads))\n(define (f x) (car x))\n(par-map f '((1) 2))"
    "main.scm:2" "main.scm:2" "main.scm:3")))

(test-equal "the facts in Guile's report are found" '("main.scm:3:" "shop/cart.scm:2:" "*")
  (guiles-facts "In ice-9/eval.scm:\n    619:8  2 (_)\nIn /x/main.scm:\n      3:0  1 (main)
In shop/cart.scm:\n     2:33  0 (f)\nIn procedure *: Wrong type"))

(define (explained script)
  (run "\"$GUILD\" explain -L . main.scm 2>&1 >/dev/null" script))

(test-equal "an SRFI 64 test reports an error that it did not expect" '("main.scm:3")
  (captures "(main.scm:[0-9]+):[0-9]+: error"
            (explained (lines "(use-modules (srfi srfi-64)) (test-begin \"t\")"
                              "(test-error #t (car (getpid)))" "(test-eq 1 (cdr (getpid)))"))))

(test-equal "so does Guile's printer, as a web server uses it" "main.scm:2"
  (car (reported-lines (explained "(use-modules (system repl error-handling))
(call-with-error-handling (lambda () (car (getpid))) #:on-error 'backtrace)"))))

(test-equal "the source is found after the program has changed its directory" '("1 | (chdir")
  (captures "(1 \\| [^ ]+)" (explained "(chdir \"shop\") (car (getpid))")))

(test-equal "Guile's files are known for its own when it has been moved"
  '("main.scm:1" "main.scm:1")
  (reported-lines (run (string-append "cp -Rp " (%library-dir) " moved && "
                                      "GUILE_SYSTEM_PATH=$PWD/moved \"$GUILD\" explain main.scm")
                       "(map car (list (getpid)))")))

;;; Editors.  The report has an origin, a cause, a note, and a frame whose file is gone.

(define (visited-by editor)
  (string-split
   (run (string-append "echo '(define-module (gone) #:export (call)) (define (call f) (list (f)))' \\
>gone.scm; \"$GUILD\" compile -o ccache/gone.go gone.scm >/dev/null; rm gone.scm
\"$GUILD\" explain -L . -C ccache main.scm 2>report; export HOME=$PWD; " editor)
        (lines "(use-modules (conditions) (gone) (shop cart))"
               "(define (main) (call (lambda () (total '((jam . 4)) '()))))"
               "(guard (e (#t (raise e)))" "  (main))"))
   #\newline))

(define places-in-report
  '("cart.scm 2" "cart.scm 4" "main.scm 2" "cart.scm 2" "cart.scm 4" "cart.scm 6" "cart.scm 6"
    "main.scm 2" "main.scm 2" "main.scm 4" "main.scm 3" ""))

(define (installed? program)
  (and since-3.0.8? (search-path (parse-path (getenv "PATH")) program)))

(provided-that (installed? "emacs") "Emacs is installed"
  (test-equal "each entry in Emacs is a real place" places-in-report
    (visited-by "emacs -Q --batch --eval '(progn (find-file \"report\") (compilation-mode)
(setq compilation-skip-threshold 0 compilation-skip-to-next-location nil)
(compile-goto-error)
(ignore-errors (while t (set-buffer (window-buffer))
  (princ (format \"%s %d\\n\" (buffer-name) (line-number-at-pos))) (next-error))))' 2>/dev/null </dev/null")))

(provided-that (installed? "vim") "Vim is installed"
  (test-equal "and so is each in Vim" places-in-report
    (visited-by "vim -u NONE -N -es -c 'cgetfile report' -c 'call writefile(map(filter(getqflist(), \
\"v:val.valid\"), {_, e -> (filereadable(bufname(e.bufnr)) ? fnamemodify(bufname(e.bufnr), \":t\") \
: \"?\") . \" \" . e.lnum}), \"out\")' -c q </dev/null; cat out")))

(test-end "explain-reports")
