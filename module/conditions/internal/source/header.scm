;;; The command line and the environment that a script's `#!' header gives to Guile.
;;;
;;; The header is read and never run.  What is not understood is refused, since to
;;; leave it out would run another program.

(define-module (conditions internal source header)
  #:use-module (conditions internal source shell)
  #:use-module (ice-9 match)
  #:use-module (ice-9 rdelim)
  #:use-module (srfi srfi-1)
  #:export (header-arguments))

(define (header-lines port)
  "Return the lines of the header on PORT, without `#!' and `!#'."
  (let next ((line (read-line port)) (lines '()))
    (cond ((eof-object? line) (reverse lines))
          ((string-contains line "!#")
           => (lambda (end) (reverse (cons (substring line 0 end) lines))))
          (else (next (read-line port) (cons line lines))))))

(define (meta-arguments lines refuse)
  "Return the arguments at the start of LINES, which follow Guile's meta switch."
  (define escapes
    '((#\a . #\alarm) (#\b . #\backspace) (#\f . #\page) (#\n . #\newline) (#\r . #\return)
      (#\t . #\tab) (#\v . #\vtab) (#\\ . #\\) (#\space . #\space) (#\tab . #\tab)
      (#\newline . #\newline)))
  (define (octal? char)
    (char<=? #\0 char #\7))
  (let next ((chars (string->list (string-join lines "\n"))) (word '()))
    (match chars
      ((or () (#\newline . _)) (if (null? word) '() (list (reverse-list->string word))))
      ((#\space . rest) (cons (reverse-list->string word) (next rest '())))
      ((#\\ (? octal? a) (? octal? b) (? octal? c) . rest)
       (next rest (cons (integer->char (string->number (string a b c) 8)) word)))
      ((#\\ (= (lambda (char) (assv-ref escapes char)) (? char? char)) . rest)
       (next rest (cons char word)))
      (((or #\\ #\tab) . _) (refuse (car lines)))
      ((char . rest) (next rest (cons char word))))))

(define (sets-options? line)
  "Return true if LINE is a `set' that leaves the arguments and the environment alone."
  (match (string-tokenize line)
    (("set" words ..1)
     (every (lambda (word)
              (or (member word '("errexit" "nounset" "pipefail"))
                  (and (string-prefix? "-" word) (> (string-length word) 1)
                       (string-every (string->char-set "eufox") word 1))))
            words))
    (_ #f)))

(define (commands lines)
  "Return the shell commands in LINES that could matter."
  (match lines
    (() '())
    (((= string-trim-both (or "" (? (lambda (line) (string-prefix? "#" line))))) . rest)
     (commands rest))
    (((? (lambda (line) (string-suffix? "\\" line)) line) following . rest)
     (commands (cons (string-append (string-drop-right line 1) following) rest)))
    (((? sets-options?) . rest) (commands rest))
    ((line . rest) (cons (string-trim-both line) (commands rest)))))

(define (named? . names)
  (lambda (program) (member (basename program) names)))

(define (guile? program)
  (let ((name (basename program)))
    (and (string-prefix? "guile" name)
         (string-every (string->char-set "-.0123456789") name 5))))

(define (assign word variables)
  (let ((name (assignment-name word)))
    (acons name (substring word (+ (string-length name) 1)) variables)))

(define (split-string? line)
  "Return true if `env -S' splits LINE as a shell would."
  (let next ((start 0))
    (match (string-index line (string->char-set "\\~`$") start)
      (#f #t)
      (index (and (string-prefix? "${" (substring line index)) (next (+ index 1)))))))

(define (header-arguments file arguments refuse)
  "Return the arguments that Guile would get if FILE were run as a command with ARGUMENTS, and
an alist of the environment variables that would be set for it, in order.
Call REFUSE, which must not return, on a line of the header that cannot be honoured."
  (define (words-of line variables)
    (shell-words line file arguments
                 (lambda (name) (or (assoc-ref variables name) (getenv name)))
                 (lambda () (refuse line))))
  (define (run-shell lines variables exported)
    (define (environment)
      (filter (lambda (variable) (or (member (car variable) exported) (getenv (car variable))))
              variables))
    (match lines
      (() (values (cons file arguments) (reverse (environment))))
      ((line . later)
       (match (words-of line variables)
         (((? assignment-name words) ...) (run-shell later (fold assign variables words) exported))
         (("export" . words)
          (run-shell later (fold assign variables (filter assignment-name words))
                     (append (map (lambda (word) (or (assignment-name word) word)) words)
                             exported)))
         (words
          (let next ((words words) (environment (environment)) (last? #f))
            (match words
              (((? assignment-name word) . rest) (next rest (assign word environment) last?))
              (("exec" . rest) (next rest environment #t))
              (((? (named? "env")) . rest) (next rest environment last?))
              (((? guile?) . rest)
               (if (or last? (null? later) (member (car later) '("exit" "exit $?")))
                   (values rest (reverse environment))
                   (refuse (car later))))
              (_ (refuse line)))))))))
  (define (from-words words environment first-line rest)
    (define (finish switches)
      (values (append switches (cons file arguments)) (reverse environment)))
    (match words
      (((? (named? "env")) . (or ("-S" . words) words))
       (from-words words environment first-line rest))
      (((? assignment-name word) . words)
       (from-words words (assign word environment) first-line rest))
      (((? guile?) "\\") (finish (meta-arguments rest refuse)))
      (((? guile?) . switches) (finish switches))
      (((? (named? "sh" "bash" "dash" "ksh" "zsh")) . _)
       (run-shell (commands rest) environment (map car environment)))
      (_ (refuse (string-append "#!" first-line)))))
  (match (call-with-input-file file
           (lambda (port)
             (and (eqv? (read-char port) #\#) (eqv? (read-char port) #\!)
                  (memv (peek-char port) '(#\/ #\space))
                  (header-lines port)))
           #:encoding "UTF-8")
    (#f (values (cons file arguments) '()))
    ((line . rest)
     (from-words (match (string-tokenize line)
                   (((? (named? "env")) "-S" . _)
                    (if (split-string? line)
                        (words-of line '())
                        (refuse (string-append "#!" line))))
                   (words words))
                 '() line rest))))
