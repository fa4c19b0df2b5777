;;; The names under which chosen versions are handed to Guile's `import'.
;;;
;;; When the reference "^1" chooses version 1.2 of (shapes), it is provided as
;;; (@1.2:^1 shapes).  That module only passes on the exports of the copy.  The
;;; compiler does not see through it, so nothing but a macro puts the copy's real
;;; name in the importer's code.  The name has the reference in it because, after
;;; an upgrade, two references that chose one version may choose different ones.

(define-module (conditions internal import provided)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules)
  #:use-module (srfi srfi-1)
  #:export (provided-name
            provide-as!
            interface-bindings
            imported-versions))

(define (provided-name name version reference)
  "Return the name under which VERSION of NAME, chosen by REFERENCE, is provided."
  (cons (string->symbol (simple-format #f "@~a:~a" (version->string version) reference))
        name))

(define (interface-bindings interface)
  "Return an alist of the names and variables of INTERFACE, and of those that it uses."
  (let next ((left (list interface)) (seen '()))
    (cond ((null? left) (append-map (lambda (one) (module-map cons one)) seen))
          ((memq (car left) seen) (next (cdr left) seen))
          (else (next (append (module-uses (car left)) (cdr left))
                      (cons (car left) seen))))))

(define (provide-as! name version module)
  "Make the module NAME export what MODULE does."
  (let ((provider (resolve-module name #f))
        (exports (module-public-interface module))
        (interface (make-module)))
    (set-module-name! interface name)
    (set-module-kind! interface 'interface)
    (module-use! interface exports)
    (module-for-each (lambda (symbol _)
                       (when (replacement? exports symbol)
                         (mark-replacement! interface symbol)))
                     exports)
    (set-module-version! provider version)
    (set-module-public-interface! provider interface)))

(define (imported-versions module name)
  "Return the versions of the module NAME that MODULE imported by reference."
  (delete-duplicates
   (filter-map (lambda (interface)
                 (let* ((used (module-name interface))
                        (version (and (pair? used)
                                      (equal? (cdr used) name)
                                      (and=> (resolve-module used #f #:ensure #f)
                                             module-version))))
                   (and (pair? version)
                        (string-prefix? "@" (symbol->string (car used)))
                        version)))
               (module-uses module))))
