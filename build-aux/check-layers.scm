;;; Usage: check-layers.scm FILE...
;;; Check that the imports of the internal modules in the FILEs go one way.
;;;
;;; Any mention of an internal module's name counts as an import.  That takes in autoloads, `@',
;;; resolve-interface, and the names that a compiler's pass puts into the code.

(use-modules (ice-9 match)
             (srfi srfi-1))

;; Each may import only itself and those before it.  Users' compiled files name the three
;; that are single modules.
(define layers
  '(core guile base source stack runtime descriptors expand dialects ref import
    failure render origin hints report data program compiler explain check))

(define (file-data file)
  (call-with-input-file file
    (lambda (port) (unfold eof-object? identity (lambda (_) (read port)) (read port)))
    #:encoding "UTF-8"))

(define (public-name spec)
  (match spec
    (((? pair? name) . _) (public-name name))
    (('conditions 'internal . _) '())
    ((or ('conditions . _) ('scripts (or 'check 'explain)) ('srfi (or 'srfi-123 'srfi-255)))
     (list spec))
    (_ '())))

(define (imports datum)
  "Return the names of our modules that DATUM imports."
  (match datum
    (('conditions 'internal (? symbol?) ..1) (list datum))
    (('use-modules . specs) (append (append-map public-name specs) (append-map imports specs)))
    ((or ((or '@ '@@ #:use-module #:autoload) spec . rest)
         ((or 'resolve-interface 'resolve-module) ('quote spec) . rest))
     (append (public-name spec) (imports spec) (imports rest)))
    ((first . rest) (append (imports first) (imports rest)))
    (_ '())))

(define (level name)
  (match name
    (('conditions 'internal layer . _) (list-index (lambda (other) (eq? other layer)) layers))
    (_ #f)))

(define (faults file)
  (match (file-data file)
    ((and data (('define-module name . _) . _))
     (if (level name)
         (filter-map (lambda (import)
                       (and (> (or (level import) +inf.0) (level name))
                            (format #f "~a imports ~a, which is not in a layer before it"
                                    file import)))
                     (delete-duplicates (imports data)))
         (list (format #f "~a is in no layer" file))))
    (_ (list (format #f "~a does not start with define-module" file)))))

(let ((faults (append-map faults (cdr (command-line)))))
  (for-each (lambda (fault) (format (current-error-port) "~a~%" fault)) faults)
  (exit (null? faults)))
