;;; The switches in a script's `#!' header that change what its code means.

(define-module (conditions internal check header)
  #:use-module (conditions internal source switches)
  #:use-module (conditions internal base fallback)
  #:use-module (ice-9 control)
  #:use-module (ice-9 match)
  #:export (follow-header!))

(define (follow-header! file)
  "Do what the switches in the header of FILE do to the load path, the reader and
the current module.  Return false if it has a command, or loads a file, that may
provide more than we know of."
  (match (false-if-error
          (call/ec (lambda (return) (parse-switches (list "-s" file) (lambda _ (return #f))))))
    (#f #f)
    (command
     (set-paths! command)
     (and-map (match-lambda
                (('load . name) (string=? name file))
                (('eval . _) #t)
                (('call . thunk) (false-if-error #:user-code (thunk) #t)))
              (command-actions command)))))
