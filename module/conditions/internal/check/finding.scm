;;; A finding is the condition that the run would raise, with its place.

(define-module (conditions internal check finding)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:export (throw-finding
            as-warning
            warning-finding))

(define-public-record <finding> make-finding finding?
  (condition #f finding-condition)
  (severity 'error finding-severity set-finding-severity!)  ;or warning, if the code may run
  (location #f finding-location)
  (module (current-module) finding-module)   ;in which that code is expanded
  (import #f finding-import)                 ;the name of an import that failed to load
  (outer-forms '() finding-outer-forms)      ;those around a syntax error
  (notes '() finding-notes))                 ;what only the check can tell

(define* (throw-finding location module key arguments #:optional (notes '()))
  "Return the finding that the code at LOCATION, in MODULE, throws ARGUMENTS to KEY."
  (make-finding #:condition (with-location (make-exception-from-throw key arguments) location)
                #:location location #:module module #:notes notes))

(define* (warning-finding location module message #:optional (notes '()))
  "Return the warning MESSAGE about the code at LOCATION, in MODULE."
  (make-finding #:condition (with-location (alist->condition '() `((message . ,message))) location)
                #:severity 'warning #:location location #:module module #:notes notes))

(define (as-warning finding)
  "Make FINDING a warning, and return it."
  (set-finding-severity! finding 'warning)
  finding)
