;;; Importing the modules, alone and in company, and compiling their users.

(use-modules ((language tree-il)
              #:select (module-ref? module-ref-mod tree-il-fold))
             (srfi srfi-1)
             (srfi srfi-64)
             (system base compile)
             (test-suite support helpers))

(test-begin "imports")

;; It may come before our modules, so it is loaded before them.
(resolve-interface '(scheme base))

(define (exports name)
  (module-map (lambda (symbol _) symbol) (resolve-interface name)))

(define (check-company ours imports)
  (let ((module (apply fresh-module imports))
        (interface (resolve-interface ours))
        (losers '()))
    (test-equal (simple-format #f "~a wins silently in ~a" ours imports)
      '("" ())
      (list (warnings-of
             (lambda ()
               (set! losers
                     (remove (lambda (name)
                               (eq? (module-variable module name)
                                    (module-variable interface name)))
                             (exports ours)))))
            losers))))

(for-each (lambda (theirs)
            (for-each (lambda (ours)
                        (check-company ours (list ours theirs))
                        (check-company ours (list theirs ours)))
                      '((conditions) (conditions srfi-35) (conditions wg2))))
          '((guile) (srfi srfi-34) (srfi srfi-35) (ice-9 exceptions)))

(for-each (lambda (imports) (check-company (car imports) imports))
          '(((conditions) (scheme base))
            ((conditions) (rnrs exceptions))
            ((conditions) ((srfi srfi-18) #:hide (raise)))))
(for-each (lambda (ours)
            (check-company ours (list ours '(scheme base)))
            (check-company ours (list '(scheme base) ours)))
          '((conditions srfi-35) (conditions wg2)))

(define (winner-and-warnings name imports)
  (let* ((module (apply fresh-module imports))
         (warnings (warnings-of (lambda () (module-variable module name)))))
    (list (eq? (module-variable module name)
               (module-variable (resolve-interface '(conditions)) name))
          (string-count warnings #\newline))))

(test-equal "an earlier raise is warned of only as it is alone" '((#t 1) (#t 1))
  (map (lambda (theirs) (winner-and-warnings 'raise (list theirs '(conditions))))
       '((scheme base) (rnrs exceptions))))

;;; Modules that do not import ours.

(define (check-unaffected name before after)
  (let ((alone (run-guile before after)))
    (test-equal name (list 0 (cadr alone))
      (run-guile before
                 '(for-each resolve-interface '((conditions) (conditions r6rs)))
                 after))))

(check-unaffected "another module's choice of raise stays"
  '(begin (resolve-interface '(scheme base))
          (define-module (other) #:replace (raise))
          (define raise 'other))
  '(begin (define-module (user) #:pure
            #:use-module ((guile) #:select (display))
            #:use-module (other)
            #:use-module (scheme base))
          (display raise)))

(check-unaffected "another module's record named &message stays a parent"
  '(begin (use-modules (rnrs records syntactic))
          (define-record-type &message (fields from to)))
  '(begin (define-record-type letter (parent &message) (fields stamp))
          (display (&message-to (make-letter 1 2 3)))))

;;; The record forms.

(test-equal "ours win silently in a program that imports Guile's too"
  (make-list 2 '(0 "#t"))
  (map (lambda (imports)
         (run-guile `(import ,@imports)
                    '(define-condition-type &t &error make-t t?)
                    '(display (eq? &t (record-type-descriptor &t)))))
       '(((conditions r6rs) (rnrs records syntactic))
         ((rnrs records syntactic) (conditions r6rs)))))

(test-syntax-error "a local variable is no clause keyword" ("invalid record clause")
  ((conditions r6rs))
  (let ((fields #f)) (define-record-type p (fields x)) 1))
(test-syntax-error "nor a field keyword" ("invalid field")
  ((conditions r6rs))
  (let ((mutable #f)) (define-record-type p (fields (mutable x))) 1))

(call-with-scratch-directory
 (lambda (directory)
   (define (compiled name)
     (let ((object (in-vicinity directory name)))
       (run-command "env" "GUILE_AUTO_COMPILE=0" (getenv "GUILD") "compile"
                    "-o" object (in-vicinity directory "types.scm"))
       object))
   (write-file (in-vicinity directory "types.scm")
               '(define-module (types) #:use-module (conditions r6rs))
               '(define-syntax-rule (new-type)
                  (let () (define-record-type t (nongenerative)) t))
               '(display (eq? (new-type) (new-type))))
   (test-equal "a nongenerative type compiles the same each time" '(0 "")
     (run-command "cmp" (compiled "a.go") (compiled "b.go")))
   (test-equal "but each expansion has a type of its own" '(0 "#f")
     (run-guile `(load-compiled ,(in-vicinity directory "a.go"))))))

;;; The modules themselves.

(for-each
 (lambda (name)
   (test-equal (simple-format #f "(conditions) has all of ~a" name) '()
     (lset-difference eq? (exports name) (exports '(conditions))
                      '(define-record-type))))
 '((conditions srfi-35) (conditions r6rs) (conditions r6rs-draft)
   (conditions flat) (conditions wg2) (conditions report) (conditions version)
   (conditions data) (conditions program) (conditions ref) (srfi srfi-123)))

(for-each
 (lambda (row)
   (let* ((name (car row))
          (program `(c:condition? ,(cadr row)))
          (pure (lambda (base)
                  (let ((module (make-module)))
                    (module-name module)  ;the expander finds it by its name
                    (module-use-interfaces!
                     module (list (resolve-interface base)
                                  (resolve-interface name #:prefix 'c:)))
                    module))))
     (test-equal (simple-format #f "~a works prefixed in R6RS and R7RS" name)
       '(#t #t #t #t)
       (append-map (lambda (base)
                     (list (eval program (pure base))
                           (compile program #:env (pure base))))
                   '((rnrs base) (scheme base))))))
 '(((conditions) (c:guard (e (else e)) (c:raise (c:condition (c:&error c:&who)
                                                             (who 1)))))
   ((conditions srfi-35) (let ()
                           (c:define-condition-type &t c:&error t? (x t-x))
                           (c:condition (&t (x 1)) (c:&error))))
   ((conditions r6rs) (let ()
                        (c:define-condition-type &t c:&error make-t t?)
                        (c:condition (make-t))))
   ((conditions r6rs-draft) (c:condition (c:&error) (c:&warning)))
   ((conditions flat) (c:condition (c:&error c:&who) (who 1)))
   ((conditions wg2) (c:make-condition '(file)))))

(call-with-scratch-directory
 (lambda (directory)
   (define object (in-vicinity directory "user.go"))
   (test-equal "a user's module compiles without a warning"
     (list 0 (string-append "wrote `" object "'\n"))
     (run-command "env" "GUILE_AUTO_COMPILE=0" (getenv "GUILD") "compile" "-W1"
                  "-Wunused-variable" "-Wunused-toplevel" "-Wshadowed-toplevel"
                  "-o" object (source-file "test-suite/support/macro-user.scm")))))

;; Hygiene would let an expansion reach into any module that defines a macro.
(test-equal "expansions use just the two modules that are frozen"
  '(descriptors runtime)
  (let* ((expansion (call-with-input-file
                        (source-file "test-suite/support/macro-user.scm")
                      (lambda (port)
                        (read-and-compile port #:to 'tree-il #:warning-level 0))))
         (modules (tree-il-fold (lambda (node found)
                                  (if (module-ref? node)
                                      (cons (module-ref-mod node) found)
                                      found))
                                (lambda (_ found) found) '() expansion)))
    (sorted (filter-map (lambda (name) (and (memq 'internal name) (last name)))
                        (delete-duplicates modules)))))

;; Compiled users call these, so a change here breaks a released program.
(test-equal "the bindings that expansions call are all there" '()
  (lset-difference eq?
                   '(make-type type-constructor instance? field-from-end
                     sharing-clauses->condition complete-clauses->condition
                     flat-clauses->condition call-with-guard
                     call-with-total-guard call-with-context
                     call-with-handler pass-with-context call-with-backtrace
                     handler-binding total-guard-bindings add-file-names pass-on
                     call-for-outcome record-constructor-descriptor
                     declare-constructor-descriptor!
                     restrict-mutable-fields!)
                   (append (exports '(conditions internal runtime))
                           (exports '(conditions internal descriptors)))))

(test-equal "importing installs no printer" '(0 "ERROR:\n  1. &message: \"m\"\n")
  (run-guile '(use-modules (conditions))
             '(print-exception (current-output-port) #f '%exception
                               (list (make-message-condition "m")))))

(test-equal "a Guile with another record layout is refused, and says so" '(1 #t)
  (let ((result (run-guile '(module-define! the-root-module 'record-type-properties
                                            (const 'elsewhere))
                           '(resolve-interface '(conditions)))))
    (list (car result) (contains? (cadr result) "lays out its records"))))

(call-with-scratch-directory
 (lambda (directory)
   (define library "libguile-conditions.so.0")
   (define built (in-vicinity (getenv "GUILE_CONDITIONS_LIBDIR") library))
   (provided-that (and since-3.0.8? (file-exists? built)) "shared objects have versions"
     (symlink built (in-vicinity directory library))
     (test-equal "the shared object is loaded by its versioned name" '(0 "")
       (run-guile `(setenv "GUILE_CONDITIONS_LIBDIR" ,directory)
                  '(resolve-interface '(conditions)))))))

(test-end "imports")
