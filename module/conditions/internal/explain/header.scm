;;; The command line that a script's `#!' header gives to Guile.
;;;
;;; The header is read and never run.  What is not understood is refused, since to
;;; leave it out would run another program.

(define-module (conditions internal explain header)
  #:use-module (ice-9 match)
  #:use-module (ice-9 rdelim)
  #:export (header-arguments))

(define (header-lines port)
  "Return the lines of the header on PORT, without `#!' and `!#'."
  (let next ((line (read-line port)) (lines '()))
    (cond ((eof-object? line) (reverse lines))
          ((string-contains line "!#")
           => (lambda (end) (reverse (cons (substring line 0 end) lines))))
          (else (next (read-line port) (cons line lines))))))

(define (meta-arguments line)
  "Return the arguments in LINE, which follows Guile's meta switch."
  (define escapes
    '((#\a . #\alarm) (#\b . #\backspace) (#\f . #\page) (#\n . #\newline) (#\r . #\return)
      (#\t . #\tab) (#\v . #\vtab)))
  (define (octal? char)
    (char<=? #\0 char #\7))
  (let next ((chars (string->list line)) (word '()))
    (match chars
      (() (if (null? word) '() (list (reverse-list->string word))))
      ((#\space . rest) (cons (reverse-list->string word) (next rest '())))
      ((#\\ (? octal? a) (? octal? b) (? octal? c) . rest)
       (next rest (cons (integer->char (string->number (string a b c) 8)) word)))
      ((#\\ char . rest) (next rest (cons (or (assv-ref escapes char) char) word)))
      ((char . rest) (next rest (cons char word))))))

(define name-characters (char-set-adjoin char-set:letter+digit #\_))

(define (shell-words line file arguments refuse)
  "Return the words of the shell command LINE, in the script FILE with ARGUMENTS."
  (define substitutions
    `((("$0" "${0}") . ,file)
      (("$(dirname \"$0\")" "$(dirname $0)" "`dirname \"$0\"`" "`dirname $0`" "${0%/*}")
       . ,(dirname file))
      (("$PWD" "${PWD}" "$(pwd)") . ,(getcwd))))
  (define (after spellings start)
    (or-map (lambda (text)
              (and (string-prefix? text line 0 (string-length text) start)
                   (+ start (string-length text))))
            spellings))
  (define (expand start)
    "Return a pair of the text that the `$' or backquote at START stands for, and its end."
    (or (or-map (match-lambda
                  ((spellings . text) (and=> (after spellings start) (lambda (end) (cons text end)))))
                substitutions)
        (let* ((braced? (after '("${") start))
               (from (or braced? (+ start 1)))
               (to (or (string-skip line name-characters from) (string-length line)))
               (name (substring line from to))
               (end (and braced? (string-index line #\} to))))
          (cond ((or (string-null? name) (char-numeric? (string-ref name 0))
                     (char=? (string-ref line start) #\`))
                 (refuse line))
                ((not braced?) (cons (or (getenv name) "") to))
                ((eqv? end to) (cons (or (getenv name) "") (+ end 1)))
                ((and end (after '(":-" "-") to))
                 => (lambda (default) (cons (or (getenv name) (substring line default end)) (+ end 1))))
                (else (refuse line))))))
  ;; WORD is #f between words.
  (let next ((index 0) (word #f) (quoted? #f))
    (define (add text index)
      (next index (string-append (or word "") text) quoted?))
    (define (finish rest)
      (if word (cons word rest) rest))
    (match (and (< index (string-length line)) (string-ref line index))
      (#f (if quoted? (refuse line) (finish '())))
      ((= (lambda (_) (and (not word) (after '("\"$@\"" "${1+\"$@\"}" "$@" "$*") index)))
          (? integer? end))
       (append arguments (next end #f #f)))
      (#\" (next (+ index 1) (or word "") (not quoted?)))
      ((or #\$ #\`)
       (match (expand index)
         ((text . end)
          (cond ((or quoted? word (string=? text file) (not (string-index text #\space)))
                 (if (string-null? text) (next end word quoted?) (add text end)))
                (else (append (string-tokenize text) (next end #f #f)))))))
      (#\\ (if (< (+ index 1) (string-length line))
               (add (substring line (+ index 1) (+ index 2)) (+ index 2))
               (refuse line)))
      ((? (const quoted?) char) (add (string char) (+ index 1)))
      (#\' (match (string-index line #\' (+ index 1))
             (#f (refuse line))
             (end (add (substring line (+ index 1) end) (+ end 1)))))
      ((? char-whitespace?) (finish (next (+ index 1) #f #f)))
      ((and #\# (? (const (not word)))) '())
      ((or #\; #\& #\| #\< #\> #\( #\) #\*) (refuse line))
      (char (add (string char) (+ index 1))))))

(define (commands lines)
  "Return the shell commands in LINES that could matter."
  (match lines
    (() '())
    (((? (lambda (line) (string-suffix? "\\" line)) line) following . rest)
     (commands (cons (string-append (string-drop-right line 1) following) rest)))
    ((line . rest)
     (let ((line (string-trim-both line)))
       (if (or (string-null? line) (string-prefix? "#" line) (string-prefix? "set -" line))
           (commands rest)
           (cons line (commands rest)))))))

(define (named? . names)
  (lambda (program) (member (basename program) names)))

(define (guile? program)
  (let ((name (basename program)))
    (and (string-prefix? "guile" name)
         (string-every (string->char-set "-.0123456789") name 5))))

(define (header-arguments file arguments refuse)
  "Return the arguments that Guile would get if FILE were run as a command with ARGUMENTS.
Call REFUSE, which must not return, on a line of the header that cannot be honoured."
  (define (from-words words first-line rest)
    (match words
      (((? (named? "env")) . (or ("-S" . words) words)) (from-words words first-line rest))
      (((? guile?) "\\") (append (meta-arguments (if (pair? rest) (car rest) "")) (cons file arguments)))
      (((? guile?) . switches) (append switches (cons file arguments)))
      (((? (named? "sh" "bash" "dash" "ksh" "zsh")) . _)
       (match (commands rest)
         (() (cons file arguments))
         ((line . later)
          (match (shell-words line file arguments refuse)
            (("exec" (? guile?) . words) words)
            (((? guile?) . words) (if (and-map (lambda (line) (string-prefix? "exit" line)) later)
                                      words
                                      (refuse (car later))))
            (_ (refuse line))))))
      (_ (refuse (string-append "#!" first-line)))))
  (match (call-with-input-file file
           (lambda (port)
             (and (eqv? (read-char port) #\#) (eqv? (read-char port) #\!)
                  (memv (peek-char port) '(#\/ #\space))
                  (header-lines port)))
           #:encoding "UTF-8")
    (#f (cons file arguments))
    ((line . rest)
     (from-words (if (string-contains line " -S")
                     (shell-words line file arguments refuse)
                     (string-tokenize line))
                 line rest))))
