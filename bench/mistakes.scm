;;; How often is the line of a mistake named?
;;;
;;; Usage: ./run -L . bench/mistakes.scm [--each=N] [--seed=N] [--reports=DIRECTORY]
;;;                                      [--only=explain|check]
;;;
;;; This plants N seeded mistakes of each kind, one at a time, in programs of several
;;; modules.  It runs each that ends in an uncaught error under guile and guild
;;; explain, and has guild check and guild compile -W3 look at it.  --reports keeps
;;; all that they print, to be read.

(use-modules (bench mistakes planting)
             (bench mistakes programs)
             (bench mistakes running)
             (ice-9 format)
             (ice-9 getopt-long)
             (ice-9 match)
             (ice-9 regex)
             (srfi srfi-1))

(define options
  (getopt-long (command-line)
               '((each (value #t)) (seed (value #t)) (reports (value #t)) (only (value #t)))))

(define each (string->number (option-ref options 'each "40")))
(define seed (string->number (option-ref options 'seed "1")))
(define only (option-ref options 'only #f))

(define (outcome-of program)
  "Return `success', `error' or `other' for PROGRAM when it is interpreted, which is
quick to try.  One that runs for ever, or calls `exit', raises no error."
  (call-with-values
      (lambda ()
        (run (program-name program)
             "XDG_CACHE_HOME=none \"$GUILE\" --no-auto-compile -L . -c \
'(catch #t (lambda () (load \"main.scm\")) (lambda (key . _) (exit (if (eq? key (quote quit)) 1 9))))'"
             2))
    (lambda (status output)
      (case status
        ((0) 'success)
        ((9) 'error)
        (else 'other)))))

;;; Reading what they print.

(define (compiler-warnings program file)
  "Return the lines that guild compile prints of FILE.  Many have no place."
  (string-split (output-of (program-name program)
                           (string-append "\"$GUILD\" compile -W3 -O1 -L . -o out.go " file))
                #\newline))

(define (new-warning? now before)
  "Return true if the lines NOW have a complaint that BEFORE lack, wherever it is."
  (define (complaints lines)
    (map (lambda (line) (regexp-substitute/global #f "[0-9]+" line 'pre 'post))
         (remove (lambda (line) (string-prefix? ";;;" line)) lines)))
  (pair? (lset-difference string=? (complaints now) (complaints before))))

;;; One mistake.

(define (judge program file warnings mistake number kind)
  "Return an alist from each way of naming the line of MISTAKE to whether it did."
  (define (names? output . patterns)
    (pair? (lset-intersection = (mistake-lines mistake) (lines-named output file patterns))))
  (define (output tool command)
    (if (member only (list #f tool)) (output-of (program-name program) command) ""))
  (let* ((ours (output "explain" "\"$GUILD\" explain -L . main.scm"))
         (guiles (output "guile" "\"$GUILE\" --auto-compile -L . main.scm"))
         (check (output "check" (string-append "\"$GUILD\" check -L . " file)))
         (verdicts `((guile . ,(names? guiles place guiles-frame))
                     (named . ,(names? ours place excerpt-line))
                     (excerpt . ,(names? ours excerpt-line))
                     (check . ,(names? check place excerpt-line))
                     (compile . ,(and (not only)
                                      (new-warning? (compiler-warnings program file) warnings))))))
    (and=> (option-ref options 'reports #f)
           (lambda (directory)
             (save! (format #f "~a/~a-~2,'0d.txt" directory kind number)
                    (format #f "~a in ~a:~a ~a~%~{> ~a~%~}~%~a~%-- guile~%~a-- check~%~a"
                            kind file (mistake-lines mistake) (map car (filter cdr verdicts))
                            (map (lambda (line)
                                   (list-ref (string-split (mistake-text mistake) #\newline)
                                             (- line 1)))
                                 (mistake-lines mistake))
                            ours guiles check))))
    verdicts))

;; A module of a program, and the places in it for a mistake.
(define <target> (make-record-type '<target> '(program file text expressions calls warnings)))

(define (targets-of program)
  (define directory (in-vicinity scratch (program-name program)))
  (save! (in-vicinity directory "main.scm") (program-script program))
  (for-each (lambda (name)
              (save! (in-vicinity directory (module-file name)) (module-text program name)))
            (program-modules program))
  (let ((targets (map (lambda (name)
                        (let ((text (module-text program name)))
                          (call-with-values
                              (lambda () (module-expressions text (resolve-module name)))
                            (lambda (expressions calls)
                              ((record-constructor <target>)
                               program (module-file name) text expressions calls
                               (compiler-warnings program (module-file name)))))))
                      (program-modules program))))
    (unless (eq? (outcome-of program) 'success)
      (error "this program fails with no mistake in it:" (program-name program)))
    targets))

(define (try target mistake kind number)
  "Return the verdicts on MISTAKE in TARGET, or #f unless it ends in an error."
  (match target
    (($ <target> program file text _ _ warnings)
     (let ((name (in-vicinity (in-vicinity scratch (program-name program)) file)))
       (save! name (mistake-text mistake))
       (let ((verdicts (and (eq? (outcome-of program) 'error)
                            (judge program file warnings mistake number kind))))
         (save! name text)
         verdicts)))))

(define (results-for kind targets)
  "Plant different mistakes of KIND, and return the verdicts on those that fail."
  (let ((state (seed->random-state (format #f "~a ~a" seed kind)))
        (seen (make-hash-table)))
    (let next ((results '()) (planted 0) (tries (* 100 each)))
      (match (list-ref targets (random (length targets) state))
        ((and target ($ <target> _ _ text expressions calls))
         (let ((mistake (plant kind text expressions calls state)))
           (cond ((= planted each) (filter identity results))
                 ((zero? tries) (error "too few places for this kind of mistake:" kind))
                 ((or (not mistake) (string=? (mistake-text mistake) text)
                      (hash-ref seen (mistake-text mistake)))
                  (next results planted (- tries 1)))
                 (else (hash-set! seen (mistake-text mistake) #t)
                       (next (cons (try target mistake kind planted) results)
                             (+ planted 1) tries)))))))))

;;; The table.

(define (print-row title results)
  (define (how-many . ways)
    (count (lambda (verdicts) (every (lambda (way) (assq-ref verdicts way)) ways)) results))
  (format #t "~20a~{~9@a~}~%" title
          (list (length results) (how-many 'guile) (how-many 'named) (how-many 'excerpt)
                (- (how-many 'guile) (how-many 'guile 'named))
                (how-many 'check) (how-many 'compile)))
  (force-output))

(dynamic-wind
  (const #t)
  (lambda ()
    (let ((targets (append-map targets-of (installed-programs))))
      (format #t "Guile ~a; programs: ~a~%~20a~{~9@a~}~%" (version)
              (string-join (map program-name (installed-programs)))
              "" '(errors guile explain excerpt missed check -W3))
      (print-row "all" (append-map (lambda (kind)
                                     (let ((results (results-for kind targets)))
                                       (print-row kind results)
                                       results))
                                   mistake-kinds))))
  (lambda () (system* "rm" "-rf" scratch)))
