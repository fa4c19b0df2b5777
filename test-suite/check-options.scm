;;; The options of guild check, its comment, and its use from editors.

(use-modules (ice-9 match)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support checking)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "check-options")
(skip-before-3.0.8)

(define warned '(("a.scm" "(format #t \"a\" 1)")))

(test-equal "only --strict lets a warning set the status" '(0 1 0)
  (map car (list (check warned) (check warned "--strict .")
                 (check '(("a.scm" "1")) "--strict ."))))

(let ((files (map (lambda (name) (list name "(oops)"))
                  '("a.scm" "gen/b.scm" "src/d-test.scm" "src/gen/c.scm"))))
  (for-each (match-lambda
              ((options . left)
               (test-equal (string-append "the files left by " options)
                 (map (lambda (name) (string-append name ":1:1")) left)
                 (places (check files (string-append options " ."))))))
            '(("--exclude=gen" "a.scm" "src/d-test.scm")
              ("--exclude='*-test.scm' --exclude ./a.scm" "gen/b.scm" "src/gen/c.scm")
              ("--exclude='src/*'" "a.scm" "gen/b.scm")
              ("--exclude=ge" "a.scm" "gen/b.scm" "src/d-test.scm" "src/gen/c.scm")
              ("--exclude='*'"))))

(test-equal "the comment silences its line, or the next form" '("a.scm:6:1" "a.scm:7:1" "a.scm:9:1")
  (places (check `(("a.scm" ,(lines "(one) ; check: ignore"
                                    ";; check: ignore"
                                    "(define (f)"
                                    "  (two) (car))"
                                    "(one) ; why ; check: ignore"
                                    "(one)"
                                    "(three \"; check: ignore"
                                    "; check: ignore\")"
                                    "(four)"))))))

(test-assert "the standard input stands for a file, whether or not that exists"
  (every (lambda (name)
           (contains? (second (check '(("m/a.scm" "(define-module (m a))\n(saved)")
                                       ("m/b.scm" "(define-module (m b))\n(define-public (b) 1)")
                                       ("text" "(define-module (m a) #:use-module (m b))\n(b 1)"))
                                     (string-append "-L . --as=" name " - <text")))
                      (string-append name ":2:0: error: Wrong number") "2 | (b 1)"))
         '("m/a.scm" "m/new.scm")))

(test-equal "a bad use of an option is refused" '(2 2 2 2 2)
  (map (lambda (arguments) (car (check warned arguments)))
       '("-" "--as=a.scm a.scm" "--jobs=0 ." "--jobs=many ." ". --exclude")))

(test-equal "the order does not depend on the number of jobs"
  (make-list 2 '("a.scm:2:1" "b.scm:1:1" "c.scm:1:1"))
  (map (lambda (jobs)
         (places (check '(("a.scm" "(eval-when (expand) (usleep 200000))\n(a)")
                          ("b.scm" "(b)") ("c.scm" "(c)"))
                        (string-append "--jobs=" jobs " ."))))
       '("1" "3")))

(test-equal "files are checked at once" '(0 "")
  (check '(("a.scm" "(eval-when (expand)
                       (let wait ((left 3000))
                         (when (zero? left) (error \"alone\"))
                         (unless (file-exists? \"started\") (usleep 10000) (wait (- left 1)))))")
           ("b.scm" "(eval-when (expand) (mkdir \"started\"))"))
         "--jobs=2 ."))

(define (on-path? program)
  (search-path (parse-path (getenv "PATH")) program))

(provided-that (on-path? "script") "script is installed"
  (test-equal "a slow check shows progress, on a terminal only" '(#t #f)
    (map (lambda (command)
           (contains? (second (in-directory-with
                               '(("a.scm" "(eval-when (expand) (usleep 1100000))") ("b.scm" "1"))
                               command))
                      "checking file 2 of 2"))
         '("script -qec '\"$GUILD\" check --jobs=1 .' /dev/null </dev/null"
           "\"$GUILD\" check --jobs=1 ."))))

(provided-that (on-path? "emacs") "Emacs is installed"
  (test-equal "Flymake checks unsaved text, in a listed project only"
    (list 0 (lines "unlisted: nil"
                   ":error totl Unbound variable: totl; did you mean 'total'?"
                   ":warning (format #t \"a\" 1)"))
    (in-directory-with
     '(("shop/a.scm" "(define (total) 1)\n")
       ("other/.dir-locals.el" "((nil . ((flymake-guild-projects . (\"/\")))))")
       ("other/b.scm" "1")
       ("test.el" "(require 'flymake-guild)
(setq flymake-guild-command (list (getenv \"GUILD\") \"check\") enable-local-variables :all)
(add-to-list 'flymake-guild-projects (expand-file-name \"shop\"))
(add-hook 'scheme-mode-hook #'flymake-guild-setup)
(with-current-buffer (find-file-noselect \"other/b.scm\")
  (flymake-guild-setup)
  (princ (format \"unlisted: %s\\n\" flymake-mode)))
(with-current-buffer (find-file-noselect \"shop/a.scm\")
  (goto-char (point-max))
  (insert \"\\t(totl)\\n(format #t \\\"a\\\" 1)\\n\")
  (flymake-start)
  (with-timeout (60) (while (not (flymake-diagnostics)) (accept-process-output nil 0.1)))
  (dolist (d (seq-sort-by #'flymake-diagnostic-beg #'< (flymake-diagnostics)))
    (princ (format \"%s %s%s\\n\" (flymake-diagnostic-type d)
                   (buffer-substring (flymake-diagnostic-beg d) (flymake-diagnostic-end d))
                   (if (eq (flymake-diagnostic-type d) :error)
                       (concat \" \" (flymake-diagnostic-text d))
                     \"\"))))
  (set-buffer-modified-p nil))"))
     "HOME=$PWD emacs -Q --batch -L \"$top_srcdir/emacs\" -l test.el 2>errors")))

(provided-that (on-path? "vim") "Vim is installed"
  (test-equal "Vim lists each finding" '(0 "a.scm 2 E\n")
    (in-directory-with
     '(("a.scm" "1\n(oops)")
       ("settings" "let &makeprg = $GUILD . ' check %'
set errorformat=%f:%l:%c:\\ %trror:\\ %m,%f:%l:%c:\\ %tarning:\\ %m,%-G%.%#
silent make
call writefile(map(getqflist(), {_, e -> bufname(e.bufnr) . ' ' . e.lnum . ' ' . toupper(e.type)}),
  \\ 'found')
qall!"))
     "vim -N -u NONE -i NONE -es -S settings a.scm </dev/null >log 2>&1; cat found")))

(test-end "check-options")
