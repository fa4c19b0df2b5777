;;; Evaluating a file that the program's user wrote.
;;;
;;; The file is always interpreted.  That needs neither the compiler nor a cache, and
;;; may be done any number of times, whereas Guile never frees compiled code.

(define-module (conditions internal program user-file)
  #:use-module (conditions internal core)
  #:use-module (conditions internal stack catching)
  #:use-module (conditions internal stack user-code)
  #:use-module (conditions internal runtime)
  #:use-module (ice-9 match)
  #:use-module (ice-9 textual-ports)
  #:use-module (language tree-il)
  #:use-module ((system syntax) #:select (syntax?))
  #:export (evaluate-user-file))

(define (source->site source file)
  "Return the call site for SOURCE, a form's source properties, if that is in FILE."
  (match source
    (#((? (lambda (name) (equal? name file))) line column)
     (make-call-site file (+ line 1) column))
    ((_ . _)
     (source->site (list->vector (map (lambda (key) (assq-ref source key))
                                      '(filename line column)))
                   file))
    (_ #f)))

(define (note-call-sites tree file)
  "Return the Tree-IL TREE, changed so that whatever can fail in FILE notes its site."
  (define (at-site node operator operands)
    (match (source->site (tree-il-src node) file)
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

;; Before 3.0.6, only lists have places.
(define read-with-places (module-ref the-root-module 'read-syntax read))

(define (form-source form)
  (if (syntax? form) (syntax-source form) (source-properties form)))

(define (evaluate-form form file)
  (define (evaluate)
    (primitive-eval (note-call-sites (macroexpand form) file)))
  (match (source->site (form-source form) file)
    (#f (evaluate))
    (site (call-at-site site evaluate))))

(define (evaluate-port port file)
  (let next ((results (list *unspecified*)))
    (let ((form ((or (fluid-ref current-reader) read-with-places) port)))
      (if (eof-object? form)
          (apply values results)
          (next (call-with-values (lambda () (evaluate-form form file)) list))))))

(define (open-source-text file)
  "Return a port on the text of FILE.  The file itself is closed at once, so its code
may escape or suspend as it likes."
  (when (eq? (and=> (stat file #f) stat:type) 'directory)
    (scm-error 'system-error #f "~A: ~S" (list (strerror EISDIR) file) (list EISDIR)))
  (open-input-string
   (call-with-input-file file get-string-all #:guess-encoding #t #:encoding "UTF-8")))

(define (pass-as-user-error obj)
  (pass-on (if (error-to-catch? obj)
               (as-user-error (blame-user-code (%name-files obj #t)) #f)
               obj)))

(define (evaluate-user-file file module)
  "Do what load-user-file does."
  (define (load-file)
    (let ((port (open-source-text file))
          ;; `load' and `include' look beside a file only if its name is absolute.
          (name (if (absolute-file-name? file) file (in-vicinity (getcwd) file))))
      (set-port-filename! port name)
      (save-module-excursion
       (lambda ()
         (set-current-module module)
         (with-fluids ((current-reader #f))
           (evaluate-port port name))))))
  (call-with-handler pass-as-user-error (lambda () (call-with-backtrace load-file))))
