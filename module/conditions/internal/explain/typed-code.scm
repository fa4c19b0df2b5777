;;; Reading and evaluating what is typed at the REPL, so that reports can show it.

(define-module (conditions internal explain typed-code)
  #:use-module (conditions internal explain evaluate)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 atomic)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (read-typed
            typed->thunk))

(define inputs (make-atomic-box 0))

(define (next-name)
  (let* ((old (atomic-box-ref inputs))
         (seen (atomic-box-compare-and-swap! inputs old (+ old 1))))
    (if (eq? seen old) (simple-format #f "<input ~a>" (+ old 1)) (next-name))))

(define (read-typed read port)
  "Call READ on a port that reads from PORT.  What it takes becomes the text of a source."
  (define name (next-name))
  (define taken '())
  (define (take!)
    (let ((char (read-char port)))
      (when (char? char)
        (set! taken (cons char taken)))
      char))
  (define recorder (make-soft-port (vector #f #f #f take! #f) "r"))
  (set-port-encoding! recorder "UTF-8")
  (set-port-filename! recorder name)
  (let* ((form (read recorder))
         (spare (drain-input recorder)))
    (unread-string spare port)
    (add-typed-source! name (reverse-list->string (drop taken (string-length spare))))
    form))

(define (scope-module variables modules)
  "Return a module that has the alist VARIABLES, and then what each of MODULES can see."
  (let ((scope (make-module 0 '() (lambda (_ name define?)
                                    (any (lambda (module) (module-variable module name))
                                         modules)))))
    (for-each (match-lambda ((name . value) (module-add! scope name (make-variable value))))
              variables)
    scope))

(define (defines? datum)
  "Return true if the form DATUM acts on the current module."
  (match datum
    (('begin . (? list? forms)) (any defines? forms))
    ((operator . _)
     (or (definer-name? operator)
         (memq operator '(define-module define-library export import include library load
                          load-from-path primitive-load set-current-module use-modules))))
    (_ #f)))

(define (typed->thunk form variables module)
  "Return a thunk that evaluates FORM in the current module.  If the alist VARIABLES of a frame is
given, an expression also sees those, and the frame's MODULE, which may be #f."
  (define (in-scope form)
    (let ((scope (scope-module variables (delq #f (list module (current-module))))))
      (define (call-there thunk)
        (save-module-excursion (lambda () (set-current-module scope) (thunk))))
      (let ((thunk (call-there (lambda () (form->thunk form)))))
        (lambda () (call-there thunk)))))
  (match (and variables (list (syntax->datum form)))
    ((('define (? symbol? name) _))
     (let ((value (in-scope (syntax-case form () ((_ _ value) #'value)))))
       (lambda () (module-define! (current-module) name (value)) *unspecified*)))
    ((or #f ((? defines?))) (form->thunk form))
    (_ (in-scope form))))
