;;; The names under which chosen versions are handed to Guile's `import'.
;;;
;;; Version 1.2 of (shapes) is provided as (@1.2 shapes), whose interface
;;; only passes on that of the copy.  The compiler does not see through it, so
;;; nothing but a macro puts the copy's real name in the importer's code.

(define-module (conditions internal import provided)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile modules)
  #:use-module (srfi srfi-1)
  #:export (provided-name
            provide-as!
            interface-variables
            imported-versions))

(define (provided-name name version)
  (cons (symbol-append '@ (string->symbol (version->string version))) name))

(define (interface-variables interface)
  "Return the variables of INTERFACE, and of those that it uses."
  (let next ((left (list interface)) (seen '()))
    (cond ((null? left)
           (map cdr (append-map (lambda (one) (module-map cons one)) seen)))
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
                        (equal? used (provided-name name version))
                        version)))
               (module-uses module))))
