;;; Guile's switches, as `guild explain' takes them.
;;;
;;; Guile's own parser cannot serve: it exits on a mistake with Guile's usage, and gives
;;; one opaque expression, in which nothing could be refused.

(define-module (conditions internal source switches)
  #:use-module (conditions internal base support)
  #:use-module (ice-9 match)
  #:autoload (conditions internal source header) (header-arguments)
  #:export (parse-switches
            command-actions
            command-arguments
            command-option
            set-paths!))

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

(define (set-paths! command)
  "Add the directories and extensions that COMMAND gives to the front of Guile's lists."
  (define (prepend switch path)
    (append (command-options command switch) path))
  (set! %load-extensions (prepend "-x" %load-extensions))
  (set! %load-path (prepend "-L" %load-path))
  (set! %load-compiled-path (prepend "-C" %load-compiled-path)))

(define flags
  '("--arguments" "--no-values" "--no-header" "--plain" "--version" "--help" "-h"
    "--auto-compile" "--fresh-auto-compile" "--no-auto-compile" "--debug" "--no-debug" "-q"))

(define (has-header? file)
  (and (file-exists? file) (eq? (stat:type (stat file)) 'regular) (access? file R_OK)
       (call-with-input-file file
         (lambda (port) (and (eqv? (read-char port) #\#) (eqv? (read-char port) #\!)))
         #:binary #t)))

(define (environment-settings name value refuse)
  "Return the settings that do what the variable NAME with VALUE does as Guile starts."
  (define (each switch)
    (map (lambda (directory) (cons switch directory))
         (delete "" (delete "..." (string-split value #\:)))))
  (match name
    ("GUILE_LOAD_PATH" (each "-L"))
    ("GUILE_LOAD_COMPILED_PATH" (each "-C"))
    ("GUILE_AUTO_COMPILE"
     (match value
       ("0" '(("--no-auto-compile" . #t)))
       ("fresh" '(("--fresh-auto-compile" . #t)))
       (_ '())))
    ((or "GUILE_EXTENSIONS_PATH" "GUILE_INSTALL_LOCALE" "GUILE_SYSTEM_COMPILED_PATH"
         "GUILE_SYSTEM_EXTENSIONS_PATH" "GUILE_SYSTEM_PATH" "LD_LIBRARY_PATH" "LD_PRELOAD"
         "LTDL_LIBRARY_PATH")
     (if (equal? (getenv name) value) '() (refuse name)))
    (_ '())))

(define (set-environment! environment)
  (for-each (match-lambda ((name . value) (setenv name value))) environment)
  (when (or-map (match-lambda
                  ((name . _) (or (string-prefix? "LC_" name) (string=? name "LANG"))))
                environment)
    (false-if-exception (setlocale LC_ALL ""))
    (for-each (lambda (port) (set-port-encoding! port (fluid-ref %default-port-encoding)))
              (list (current-input-port) (current-output-port) (current-error-port)))))

(define (parse-switches words refuse)
  "Return the command that the strings WORDS give, with the header of its script.  If they
cannot be honoured, call REFUSE, which must not return, on a template and its arguments."
  (define (natural text switch)
    (match (string->number text)
      ((? exact-integer? (? (negate negative?) number)) number)
      (_ (refuse "~s is not a number, in ~a" text switch))))
  (define (refuse-in file template . args)
    (refuse "cannot honour ~a~%Give Guile's switches yourself, after --no-header."
            (apply simple-format #f template file args)))
  (define (read-header file arguments)
    (header-arguments file arguments
                      (lambda (line) (refuse-in file "this line in the header of ~a: ~s" line))))
  (define (implied-settings file environment)
    (define (too-late name)
      (refuse-in file "the header of ~a: ~a must be set before Guile starts" name))
    (reverse (apply append (map (lambda (name)
                                  (environment-settings name (assoc-ref (reverse environment) name)
                                                        too-late))
                                (map car environment)))))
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
          (call-with-values (lambda () (read-header file arguments))
            (lambda (words environment)
              (let* ((implied (implied-settings file environment))
                     (command (parse words
                                     (acons 'call (lambda () (set-environment! environment))
                                            actions)
                                     settings file)))
                ;; Guile's own switches come before its variables.
                (make-command (command-actions command) (command-arguments command)
                              (append implied (command-settings command))))))
          (finish 'load file (cons file arguments))))
    (define (operand-of prefix)
      (lambda (word) (and (string-prefix? prefix word) (substring word (string-length prefix)))))
    (match words
      (() (if (or-map (lambda (switch) (assoc switch settings)) '("--help" "-h" "--version"))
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
