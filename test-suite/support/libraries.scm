;;; Small libraries in several versions, and programs that import them.
;;;
;;; File names are relative to a scratch directory, which also has the cache.

(define-module (test-suite support libraries)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-64)
  #:use-module (test-suite support helpers)
  #:export (in-scratch
            scratch-file
            put
            put-shapes
            guile
            guild-compile
            program
            result
            compiled-files
            test-fails))

(define scratch (make-parameter #f))

(define-syntax-rule (in-scratch body ...)
  "Evaluate BODY with a new scratch directory."
  (call-with-scratch-directory
   (lambda (directory)
     (parameterize ((scratch (canonicalize-path directory)))
       body ...))))

(define (scratch-file name)
  "Return the full name of the scratch file NAME."
  (in-vicinity (scratch) name))

(define (put name . forms)
  "Write FORMS, one a line, to the scratch file NAME."
  (let make ((directory (dirname (scratch-file name))))
    (unless (file-exists? directory)
      (make (dirname directory))
      (mkdir directory)))
  (apply write-file (scratch-file name) forms))

(define (put-shapes directory version)
  "Write VERSION of a library of two modules.  Each export gives VERSION by
another route."
  (put (in-vicinity directory "shapes.scm")
       `(define-module (shapes)
          #:version ,version
          #:use-module (shapes util)
          #:export (by-call by-macro by-at next! crash))
       '(define (by-call) (release))
       '(define (hidden) (release))
       '(define-syntax-rule (by-macro) (hidden))
       '(define-syntax-rule (by-at) ((@ (shapes util) release)))
       '(define count 0)
       '(define (next!) (set! count (+ count 1)) count)
       '(define (crash x) (list (car x))))
  (put (in-vicinity directory "shapes/util.scm")
       '(define-module (shapes util) #:export (release))
       `(define (release) ',version)))

(define (run command path . arguments)
  (apply run-command "env" (string-append "XDG_CACHE_HOME=" (scratch-file "cache"))
         "sh" "-c" "cd \"$0\" && exec \"$@\"" (scratch)
         (append command
                 (append-map (lambda (directory) (list "-L" directory)) path)
                 arguments)))

(define (guile path . arguments)
  "Run Guile with the directories PATH first on its load path.  Return its
status and output.  It interprets unless the ARGUMENTS say otherwise."
  (apply run (list (getenv "GUILE") "--no-auto-compile") path arguments))

(define (guild-compile path source output)
  "Compile SOURCE to OUTPUT, with PATH first on the load path."
  (run (list "env" "GUILE_AUTO_COMPILE=0" (getenv "GUILD") "compile") path
       "-o" output source))

(define (program . forms)
  "Write a script of FORMS that shows the last one's value.  Return its name."
  (apply put "main.scm" '(use-modules (conditions import))
         (append (drop-right forms 1)
                 `((simple-format #t "result: ~s\n" ,(last forms)))))
  "main.scm")

(define (result outcome)
  "Return the value that a program showed, or else its whole OUTCOME.  A
warning spoils it."
  (let ((start (string-contains (cadr outcome) "result: ")))
    (if (and start (zero? (car outcome))
             (not (string-contains-ci (cadr outcome) "warning")))
        (call-with-input-string (substring (cadr outcome) (+ start 8)) read)
        outcome)))

(define (compiled-files outcome)
  "Return the scratch files that a program's OUTCOME says were compiled."
  (let ((prefix (string-append ";;; compiling " (scratch) "/")))
    (sort (filter-map (lambda (line)
                        (and (string-prefix? prefix line)
                             (string-drop line (string-length prefix))))
                      (string-split (cadr outcome) #\newline))
          string<?)))

(define-syntax-rule (test-fails name (fragment ...) expression)
  "Test that the program of EXPRESSION fails, and prints each FRAGMENT."
  (test-eq name 'as-expected
           (let ((outcome expression))
             (if (and (eqv? (car outcome) 1) (contains? (cadr outcome) fragment ...))
                 'as-expected
                 outcome))))
