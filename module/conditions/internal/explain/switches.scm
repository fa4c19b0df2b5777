;;; Guile's switches, as `guild explain' takes them.
;;;
;;; Guile's own parser cannot serve: it exits on a mistake with Guile's usage, and gives
;;; one opaque expression, in which nothing could be refused.

(define-module (conditions internal explain switches)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:autoload (conditions internal explain header) (header-arguments)
  #:export (parse-switches
            command-actions
            command-arguments
            command-option
            command-options))

(define-plain-record command make-command
  (actions command-actions)             ;pairs of `load', `eval' or `call' and an operand
  (arguments command-arguments)         ;what (command-line) will return
  (settings command-settings))          ;pairs of a switch and its operand or #t, last first

(define (command-option command switch)
  "Return the operand of the last SWITCH in COMMAND, #t if it takes none, or #f."
  (assoc-ref (command-settings command) switch))

(define (command-options command switch)
  "Return the operands of each SWITCH in COMMAND, in order."
  (map cdr (filter (lambda (setting) (string=? (car setting) switch))
                   (reverse (command-settings command)))))

(define flags
  '("--arguments" "--no-values" "--no-header" "--help" "-h"
    "--auto-compile" "--fresh-auto-compile" "--no-auto-compile" "--debug" "--no-debug" "-q"))

(define (has-header? file)
  (and (file-exists? file) (eq? (stat:type (stat file)) 'regular) (access? file R_OK)
       (call-with-input-file file
         (lambda (port) (and (eqv? (read-char port) #\#) (eqv? (read-char port) #\!)))
         #:binary #t)))

(define (parse-switches words refuse)
  "Return the command that the strings WORDS give, with the header of its script.  If they
cannot be honoured, call REFUSE, which must not return, on a template and its arguments."
  (define (natural text switch)
    (match (string->number text)
      ((? exact-integer? (? (negate negative?) number)) number)
      (_ (refuse "~s is not a number, in ~a" text switch))))
  (let parse ((words words) (actions '()) (settings '()) (header #f))
    (define (set switch value rest)
      (parse rest actions (acons switch value settings) header))
    (define (act action operand rest)
      (parse rest (acons action operand actions) settings header))
    (define (finish action operand arguments)
      (make-command (reverse (if (and (eq? action 'load) (member '(load . #f) actions))
                                 (map (lambda (old) (if (cdr old) old (cons 'load operand)))
                                      actions)
                                 (acons action operand actions)))
                    arguments settings))
    (define (script file arguments)
      (if (and (not header) (not (assoc "--no-header" settings)) (has-header? file))
          (parse (header-arguments
                  file arguments
                  (lambda (line)
                    (refuse "cannot honour this line in the header of ~a: ~s~%~a" file line
                            "Give Guile's switches yourself, after --no-header.")))
                 actions settings file)
          (finish 'load file (cons file arguments))))
    (define (operand-of prefix)
      (lambda (word) (and (string-prefix? prefix word) (substring word (string-length prefix)))))
    (match words
      (() (if (or (assoc "--help" settings) (assoc "-h" settings))
              (make-command '() '() settings)
              (refuse "no script was given")))
      (((or "-s" "--") file . rest) (script file rest))
      (("-c" text . rest)
       (if (member '(load . #f) actions)
           (refuse "-ds needs a script")
           (finish 'eval text (cons "guile" rest))))
      (("-l" file . rest) (act 'load file rest))
      (("-ds" . rest) (act 'load #f rest))
      (((and switch (or "-L" "-C" "-x" "-e")) operand . rest) (set switch operand rest))
      (((and switch (or "-L" "-C" "-x" "-e" "-l" "-s" "-c" "--")))
       (refuse "~a needs an argument" switch))
      (("--r6rs" . rest) (act 'call (lambda () (install-r6rs!)) rest))
      (("--r7rs" . rest) (act 'call (lambda () (install-r7rs!)) rest))
      (((= (operand-of "--use-srfi=") (? string? text)) . rest)
       (let ((numbers (map (lambda (text) (natural text "--use-srfi")) (string-split text #\,))))
         (act 'call (lambda () (use-srfis numbers)) rest)))
      (((= (operand-of "--max-stack=") (? string? text)) . rest)
       (set "--max-stack" (max 1 (natural text "--max-stack")) rest))
      (((? (lambda (word) (member word flags)) flag) . rest) (set flag #t rest))
      (((? (operand-of "-") switch) . _)
       (if header
           (refuse "cannot honour the switch ~s in the header of ~a" switch header)
           (refuse "cannot honour the switch ~s" switch)))
      ((file . rest) (script file rest)))))
