;;; The switches in a script's `#!' header that change what its code means.

(define-module (conditions internal check header)
  #:use-module (conditions internal explain header)
  #:use-module (conditions internal fallback)
  #:use-module (ice-9 control)
  #:use-module (ice-9 match)
  #:export (follow-header!))

(define (follow-header! file)
  "Do what the switches in the header of FILE do to the load path, the reader and
the current module.  Return false if it has a command, or loads a file, that may
provide more than we know of."
  (let next ((words (false-if-error
                     (call/ec (lambda (return)
                                (header-arguments file '() (lambda (_) (return #f))))))))
    (match words
      ((or #f ("-l" . _)) #f)
      (("-L" directory . rest) (set! %load-path (cons directory %load-path)) (next rest))
      (("-x" extension . rest)
       (set! %load-extensions (cons extension %load-extensions))
       (next rest))
      (("--r6rs" . rest) (install-r6rs!) (next rest))
      (("--r7rs" . rest) (install-r7rs!) (next rest))
      (((? (lambda (word) (string-prefix? "--use-srfi=" word)) word) . rest)
       (let ((numbers (string-split (string-drop word (string-length "--use-srfi=")) #\,)))
         (and (false-if-error #:user-code (use-srfis (map string->number numbers)) #t)
              (next rest))))
      ((_ . rest) (next rest))
      (() #t))))
