;;; Guile's switches, as our commands and a script's header give them.
;;;
;;; Guile's own parser cannot serve: it exits on a mistake with Guile's usage, and gives
;;; one opaque expression, in which nothing could be refused.

(define-module (conditions internal source switches)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal guile structs)
  #:use-module ((ice-9 control) #:select (call/ec))
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:autoload (conditions internal source header) (header-arguments)
  #:export (parse-switches
            command-actions
            command-arguments
            command-option
            set-paths!
            follow-header!
            dialect-switch
            natural-operand
            command-options))

(define-plain-record command make-command
  (actions command-actions)             ;pairs of `load', `eval' or `call' and an operand
  (arguments command-arguments)         ;for (command-line), or #f with no script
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
  '("--auto-compile" "--fresh-auto-compile" "--no-auto-compile" "--debug" "--no-debug" "-q"))

(define (dialect-switch word)
  "Return a thunk that does what the switch WORD does, if it picks a standard; or #f."
  (assoc-ref `(("--r6rs" . ,install-r6rs!) ("--r7rs" . ,install-r7rs!)) word))

(define (has-header? file)
  (and (regular-file? file) (access? file R_OK)
       (call-with-input-file file
         (lambda (port) (and (eqv? (read-char port) #\#) (eqv? (read-char port) #\!)))
         #:binary #t)))

(define (find-script name)
  "Return the file of the script NAME.  If there is no such file, it may be a command."
  (or (and (not (file-exists? name)) (not (string-index name #\/))
           (search-path (parse-path (getenv "PATH")) name))
      name))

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

(define (natural-operand text switch refuse)
  "Return the natural number TEXT, which was given to SWITCH, or else call REFUSE."
  (match (string->number text)
    ((? exact-integer? (? (negate negative?) number)) number)
    (_ (refuse "~s is not a number, in ~a" text switch))))

(define (parse-switches words own-switches refuse)
  "Return the command that the strings WORDS give, with the header of its script.  If they
cannot be honoured, call REFUSE, which must not return, on a template and its arguments.
OWN-SWITCHES are the names of those that are not Guile's; one that takes a value ends with =."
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
    (define (script name arguments)
      (define file (find-script name))
      (if (and (not header) (not (assoc "--no-header" settings)) (has-header? file))
          (receive (words environment) (read-header file arguments)
            (let* ((implied (implied-settings file environment))
                   (command (parse words
                                   (acons 'call (lambda () (set-environment! environment))
                                          actions)
                                   settings file)))
              ;; Guile's own switches come before its variables.
              (make-command (command-actions command) (command-arguments command)
                            (append implied (command-settings command)))))
          (finish 'load file (cons file arguments))))
    (define (own? switch)
      (and (not header) (member switch own-switches)))
    (define (operand-of prefix)
      (lambda (word) (and (string-prefix? prefix word) (substring word (string-length prefix)))))
    (match words
      (() (make-command (reverse actions) #f settings))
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
      (((= dialect-switch (? procedure? install)) . rest) (act 'call install rest))
      (((= (operand-of "--use-srfi=") (? string? text)) . rest)
       (let ((numbers (map (lambda (text) (natural-operand text "--use-srfi" refuse))
                           (string-split text #\,))))
         (act 'call (lambda () (use-srfis numbers)) rest)))
      (((? (lambda (word) (or (member word flags) (own? word))) flag) . rest)
       (set flag #t rest))
      (((and word (= (lambda (word) (string-index word #\=)) (? integer? end))) . rest)
       (=> otherwise)
       (if (own? (substring word 0 (+ end 1)))
           (set (substring word 0 end) (substring word (+ end 1)) rest)
           (otherwise)))
      (((? (operand-of "-") switch) . _)
       (if header
           (refuse "cannot honour the switch ~s in the header of ~a" switch header)
           (refuse "cannot honour the switch ~s" switch)))
      ((file . rest) (script file rest)))))

(define (follow-header! file)
  "Do what the switches in the header of FILE do to the load path, the reader and
the current module.  Return false if it has a command, or loads a file, that may
provide more than we know of."
  (match (false-if-error
          (call/ec (lambda (return) (parse-switches (list "-s" file) '()
                                                    (lambda _ (return #f))))))
    (#f #f)
    (command
     (set-paths! command)
     (and-map (match-lambda
                (('load . name) (string=? name file))
                (('eval . _) #t)
                (('call . thunk) (false-if-error #:user-code (thunk) #t)))
              (command-actions command)))))
