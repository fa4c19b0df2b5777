;;; guild explain: run a script as it is, with our reports for its errors.

(define-module (scripts explain)
  #:use-module (conditions report)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile compiler)
  #:use-module (ice-9 match)
  #:use-module ((system syntax) #:select (syntax?))
  #:export (%summary %synopsis %help main))

(define %summary "Run a script, and explain its errors.")
(define %synopsis "explain [--arguments] FILE ARG...")
(define %help "Run the script FILE on the ARGs, as guile does.  If it fails, show where, the
calls that led there, and any hints.

  --arguments   show the arguments of each call
")

(define read-form (module-ref the-scm-module 'read-syntax read))

(define (expand form)
  "Expand FORM.  An error here, such as a missing module, has no frame of the
script, so it is given the place of FORM."
  (define (place obj)
    (match (and (condition? obj)
                (not (%exit-request? obj))
                (not (wg2:condition-ref obj 'position))
                (null? (condition-backtrace (%attach obj '&backtrace (current-trace))))
                (if (syntax? form) (syntax-source form) (source-properties form)))
      ((or #f ()) obj)
      (source (make-compound-condition
               obj
               (wg2:make-condition '() 'source (assq-ref source 'filename)
                                   'position (cons (+ (assq-ref source 'line) 1)
                                                   (assq-ref source 'column)))))))
  (with-exception-handler (lambda (obj) (raise-exception (place obj) #:continuable? #t))
    (lambda () ((module-transformer (current-module)) form))))

(define (load-script file)
  "Run each form of FILE before the next is read, since a script may change
its own load path, reader or macros as it goes."
  (let ((port (open-input-file file #:guess-encoding #t #:encoding "UTF-8"))
        (run (make-evaluator expand)))
    (set-port-filename! port (canonicalize-path file))
    (let next ()
      (let ((form ((or (fluid-ref current-reader) read-form) port)))
        (unless (eof-object? form)
          (run form)
          (next))))
    (close-port port)))

(define (explain file args arguments?)
  (set-program-arguments (cons file args))
  (set-current-module (resolve-module '(guile-user)))
  (call-with-error-reporting
   (lambda () (call-with-bounded-stack (lambda () (load-script file))))
   #:arguments? arguments?)
  #t)

(define (main . args)
  "Run the script that the command line ARGS names."
  (define (usage port)
    (format port "Usage: guild ~a~%~a" %synopsis %help))
  (let parse ((args args) (arguments? #f))
    (match args
      (("--arguments" . rest) (parse rest #t))
      (((or "--help" "-h") . _) (usage (current-output-port)) #t)
      ((or ("--" file . rest) ((and file (not (? option?))) . rest))
       (explain file rest arguments?))
      (_ (usage (current-error-port)) 2))))

(define (option? argument)
  (string-prefix? "-" argument))
