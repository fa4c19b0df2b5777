;;; Usage: list-imports.scm FILE...
;;; Print make's rules for compiling each FILE after the modules that it imports.

(use-modules (ice-9 match)
             (srfi srfi-1))

(define files (cdr (command-line)))

(define (module->file name)
  "Return the one of FILES that defines the module NAME, or #f."
  (and (list? name)
       (every symbol? name)
       (let ((file (string-append (string-join (map symbol->string name) "/") ".scm")))
         (find (lambda (file) (member file files))
               (list (string-append "module/" file) file)))))

(define (spec->files spec)
  (match spec
    (((? pair? name) . _) (spec->files name))
    (name (match (module->file name)
            (#f '())
            (file (list file))))))

(define (needed-to-expand? name)
  "An autoloaded module matters to its importer only if that is a macro's expander."
  (memq 'expand name))

(define (form-imports form)
  (match form
    (((or 'use-modules 'import) . specs) (append-map spec->files specs))
    (('re-export-module ('quote name) . _) (spec->files name))
    (('define-module _ . options)
     (let next ((options options))
       (match options
         (() '())
         ((or (#:use-module spec . rest) (#:autoload (? needed-to-expand? spec) . rest))
          (append (spec->files spec) (next rest)))
         ((_ . rest) (next rest)))))
    (_ '())))

(define (file-imports file)
  (call-with-input-file file
    (lambda (port)
      (let next ((form (read port)))
        (if (eof-object? form)
            '()
            (let ((imports (form-imports form)))
              (append imports (next (read port)))))))
    #:encoding "UTF-8"))

(define (support-file? file)
  (string-prefix? "test-suite/support/" file))

(define (object-file file)
  (string-append (string-drop-right file (string-length ".scm"))
                 (if (string-prefix? "module/" file) ".go" "-compiled.go")))

(define (prerequisites file)
  "The modules that support the tests are not compiled, so look through them."
  (append-map (lambda (import)
                (if (support-file? import)
                    (cons import (prerequisites import))
                    (list (object-file import))))
              (file-imports file)))

(for-each (lambda (file)
            (format #t "~a: ~a~%" (object-file file)
                    (string-join (delete-duplicates (prerequisites file)))))
          (remove support-file? files))
