;;; The frames of a stack, as a report knows them.

(define-module (conditions internal stack frames)
  #:use-module (conditions internal base cache)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal guile load-hook) (loaded-code-time)
  #:autoload (conditions internal guile stack) (object-file-of)
  #:autoload (conditions internal source text) (modification-time read-source start-time)
  #:export (frame-source-file))

;; In a backtrace, a PERIOD says that that many frames came COUNT more times.
(define-public-record <omission> make-omission omission?
  (count 0 omission-count)
  (period #f omission-period))

(define-public-record <frame> make-frame frame-record?
  (name #f frame-name)
  (location #f frame-location)
  (address #f frame-code-address)       ;#f in a frame from another process
  (installed? #f frame-installed?)      ;it is in a library that the program uses
  (snapshot #f frame-snapshot))         ;its values, if they were kept

;; The values of a frame at the raise.
(define-public-record <snapshot> make-snapshot snapshot?
  (arguments #f snapshot-arguments)     ;a list, or #f unless all are still there
  (variables '() snapshot-variables)    ;an alist of those in scope, innermost first
  (assigned '() snapshot-assigned)      ;the names of those that the code has a `set!' of
  (parameters '() snapshot-parameters)  ;the names of the procedure's own
  (explained? #f snapshot-explained?)   ;guild explain compiled it, so no frame is lost
  (input #f snapshot-input)             ;the location that a port in it has read to
  (module #f snapshot-module)           ;the current one
  (globals '() snapshot-globals)        ;an alist of that module's own variables
  (secrets #f snapshot-secrets)         ;those of the whole stack
  (describe #f snapshot-describe))      ;from a name and a value to its text then

(define-public-record <stack> make-stack-summary stack-summary?
  (frames '() stack-frames)             ;the user's, innermost first
  (callees '() stack-callees)           ;the hidden ones from the raise to the first
  (inside #f stack-inside)              ;how many frames are inside what caught it, if known
  (module #f stack-module)              ;the current one at the raise
  (time #f stack-time)                  ;of the raise, in seconds
  (interpreted? #f stack-interpreted?)) ;frames are missing for that reason

(define code-times (make-cache 10000))

(define (code-time address)
  "Return a time at which the code at ADDRESS agreed with its source: when it
was compiled, or else when Guile started."
  (code-times address number?
              (lambda ()
                (match (and=> (false-if-error (object-file-of address))
                              (lambda (file) (stat file #f)))
                  (#f (or (loaded-code-time address) (start-time)))
                  (status (modification-time status))))))

(define (frame-source-file frame)
  "Return the source of FRAME, or #f if it is gone or newer than the code."
  (and (frame-location frame)
       (frame-code-address frame)
       (read-source (location-file (frame-location frame))
                    (code-time (frame-code-address frame)))))
