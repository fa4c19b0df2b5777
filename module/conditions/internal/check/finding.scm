;;; A finding is the condition that the run would raise, with its place.

(define-module (conditions internal check finding)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:export (throw-finding
            as-warning
            placed-condition))

(define-public-record <finding> make-finding finding?
  (condition #f finding-condition)
  (severity 'error finding-severity set-finding-severity!)  ;or warning, if the code may run
  (source #f finding-source)
  (module (current-module) finding-module)   ;in which that source is expanded
  (import #f finding-import)                 ;the name of an import that failed to load
  (outer-forms '() finding-outer-forms)      ;those around a syntax error
  (notes '() finding-notes))                 ;what only the check can tell

(define (placed-condition condition source)
  "Return CONDITION with SOURCE as its place."
  (make-exception
   condition
   (wg2:make-condition '()
                       'source (assq-ref source 'filename)
                       'position (cons (+ (assq-ref source 'line) 1)
                                       (assq-ref source 'column)))))

(define* (throw-finding source module key arguments #:optional (notes '()))
  "Return the finding that the code at SOURCE, in MODULE, throws ARGUMENTS to KEY."
  (make-finding #:condition (placed-condition (make-exception-from-throw key arguments) source)
                #:source source #:module module #:notes notes))

(define (as-warning finding)
  "Make FINDING a warning, and return it."
  (set-finding-severity! finding 'warning)
  finding)
