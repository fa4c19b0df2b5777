;;; Evaluating a file that the program's user wrote.
;;;
;;; The file is always interpreted.  That needs neither the compiler nor a cache, and
;;; may be done any number of times, whereas Guile never frees compiled code.

(define-module (conditions internal program user-file)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal runtime)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (conditions internal stack catching)
  #:use-module (conditions internal stack user-code)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:use-module (language tree-il)
  #:export (evaluate-user-file))

(define* (site-in file src #:optional callee)
  "Return the site for the source properties SRC, if that is in FILE."
  (let ((at (src->location src)))
    (and at (equal? (location-file at) file) (make-site at callee))))

(define (programs-module? module)
  (match (and=> (module-filename module) find-source)
    (#f (not (eq? module the-root-module)))
    (file (not (library-file? file)))))

(define (programs-procedure operator provided)
  "Return the name that the Tree-IL OPERATOR refers to if the program defines it, or else #f.
PROVIDED lists the names that the current module had before the file was loaded."
  (define module (current-module))
  (and (toplevel-ref? operator)
       (let ((name (toplevel-ref-name operator)))
         (and (if (module-local-variable module name)
                  (memq name provided)
                  (and=> (module-import-interface module name)
                         (lambda (interface)
                           (programs-module? (resolve-module (module-name interface) #f)))))
              name))))

(define (note-call-sites tree file provided)
  "Return the Tree-IL TREE, changed so that whatever can fail in FILE notes its site."
  (define (at-site node operator operands)
    (match (site-in file (tree-il-src node) (programs-procedure operator provided))
      (#f node)
      (site (make-call #f (make-const #f call-at-site)
                       (cons* (make-const #f site) operator operands)))))
  (define (as-call node)
    (at-site node (make-lambda #f '() (make-lambda-case #f '() #f #f #f '() '() node #f)) '()))
  (define (maybe-unbound node name)
    (if (module-bound? (current-module) name) node (as-call node)))
  (post-order (lambda (node)
                (cond ((call? node) (at-site node (call-proc node) (call-args node)))
                      ((toplevel-ref? node) (maybe-unbound node (toplevel-ref-name node)))
                      ((toplevel-set? node) (maybe-unbound node (toplevel-set-name node)))
                      (else node)))
              tree))

(define (evaluate-form form file provided)
  (define (evaluate)
    (primitive-eval (note-call-sites (macroexpand form) file provided)))
  (match (site-in file (syntax-src form))
    (#f (evaluate))
    (site (call-at-site site evaluate))))

(define (open-source-text file)
  "Return a port on the text of FILE.  The file itself is closed at once, so its code
may escape or suspend as it likes."
  (when (directory? file)
    (scm-error 'system-error #f "~A: ~S" (list (strerror EISDIR) file) (list EISDIR)))
  (let* ((port (open-source file))
         (text (get-string-all port)))
    (close-port port)
    (open-input-string text)))

(define (pass-as-user-error obj)
  (pass-on (if (error-to-catch? obj)
               (as-user-error (blame-user-code (%name-files obj #t)) #f)
               obj)))

(define (evaluate-user-file file module)
  "Do what load-user-file does."
  (define (load-file)
    (let ((port (open-source-text file))
          (provided (module-map (lambda (name _) name) module))
          ;; `load' and `include' look beside a file only if its name is absolute.
          (name (if (absolute-file-name? file) file (in-vicinity (getcwd) file))))
      (set-port-filename! port name)
      (save-module-excursion
       (lambda ()
         (set-current-module module)
         (with-fluids ((current-reader #f))
           (evaluate-each (lambda (form) (evaluate-form form name provided)) port))))))
  (call-with-handler pass-as-user-error (lambda () (call-with-backtrace load-file))))
