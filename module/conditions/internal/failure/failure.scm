;;; What is known about a raised object.
;;;
;;; (conditions internal failure gather) fills in these records once.  Explainers
;;; read them and add notes, and each renderer is a walk over them.  They hold
;;; values and not their text, and nothing in them is escaped.

(define-module (conditions internal failure failure)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:export (failure-key
            failure-throw-arguments
            failure-property
            failure-symbol-types
            failure-of-type?
            failure-frames
            failure-raising-frame
            failure-hints
            add-notes!
            hint))

(define-public-record <failure> make-failure failure?
  (object #f failure-object)            ;what was raised
  (statements '() failure-statements)
  (properties '() failure-properties)   ;all of them, as an alist
  (fields '() failure-fields)           ;those that nothing else here shows
  (restarts '() failure-restarts)
  (types '() failure-types)             ;symbols
  (context '() failure-context)         ;innermost first
  (secrets #f failure-secrets)          ;a set, if the report has values
  ;; Other failures.  An <omission> stands for those that were left out.
  (nested '() failure-nested)           ;fields whose values are failures
  (members '() failure-members)         ;of a group
  (causes '() failure-causes set-failure-causes!)
  ;; The rest come from the stack and the source files.
  (stack #f failure-stack set-failure-stack!)
  (backtrace '() failure-backtrace set-failure-backtrace!)  ;frames and omissions
  (location #f failure-location set-failure-location!)
  (source #f failure-source set-failure-source!)            ;of that location
  (excerpt #f failure-excerpt set-failure-excerpt!)
  (notes '() failure-notes set-failure-notes!))

;; One message of a condition.  The C library makes these.
(define-public-record <statement> make-statement statement?
  (who #f statement-who)
  (message #f statement-message)        ;a list of strings and other values, or #f
  (irritants '() statement-irritants)
  (quoted '() statement-quoted)         ;the values that the message shows
  (throw #f statement-throw))           ;(key . args), if their printer knows better

(define-public-record <field> make-field field?
  (name #f field-name)
  (value #f field-value))

(define-public-record <restart> make-restart restart?
  (tag #f restart-tag)
  (description #f restart-description)
  (who #f restart-who)
  (formals '() restart-formals))

;; In a backtrace, a PERIOD says that that many frames came COUNT more times.
(define-public-record <omission> make-omission omission?
  (count 0 omission-count)
  (period #f omission-period))

;;; Places.

(define-public-record <location> make-location location?
  (file #f location-file)
  (line 1 location-line)                ;from 1
  (column 0 location-column)            ;from 0, as Guile's ports count
  (in-message? #f location-in-message?))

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

(define-public-record <excerpt> make-excerpt excerpt?
  (location #f excerpt-location)
  (lines '() excerpt-lines))

(define-public-record <line> make-line line?
  (number 1 line-number)
  (text "" line-text)
  (spans '() line-spans))

(define-public-record <span> make-span span?
  (start 0 span-start)                  ;indices in the text of its line
  (end 0 span-end)
  (label #f span-label))

;;; What explainers return.

(define-public-record <note> make-note note?
  (kind 'hint note-kind)                ;hint, values, origin, expansion, caller or note
  (text #f note-text)                   ;a sentence, or #f
  ;; An origin's own excerpt.  That of a hint marks the form at fault, and shows it
  ;; with a label that makes the text needless, in a report that has labels.
  (excerpt #f note-excerpt)
  (location #f note-location)           ;the mistake is here, not where it was found
  (about #f note-about)                 ;another location, of which the text speaks
  (who #f note-who)                     ;the procedure that the user wrote, if not Guile's who
  (position #f note-position)           ;of its argument that is at fault, from 1
  (reveals-values? #f note-reveals-values?))

(define (add-notes! failure notes)
  "Add the list NOTES to those of FAILURE."
  (set-failure-notes! failure (append (failure-notes failure) notes)))

(define (hint template . args)
  "Return a hint with the text of TEMPLATE, whose ~a and ~s are filled from ARGS."
  (make-note #:text (apply %format template args)))

;;; What explainers and renderers often ask.

(define (failure-key failure)
  "Return the key that `catch' would see for FAILURE, or #f."
  (%throw-key (failure-object failure)))

(define (failure-throw-arguments failure)
  "Return the arguments that were thrown with the key of FAILURE."
  (%throw-arguments (failure-object failure)))

(define (failure-property failure name)
  "Return the property NAME of FAILURE, or #f."
  (assq-ref (failure-properties failure) name))

(define (failure-symbol-types failure)
  "Return the symbol types of FAILURE."
  (let ((obj (failure-object failure)))
    (if (condition? obj) (condition-types obj) '())))

(define (failure-of-type? failure type)
  "Return true if FAILURE has the symbol TYPE."
  (memq type (failure-symbol-types failure)))

(define (failure-frames failure)
  "Return the user's frames in FAILURE, innermost first."
  (let ((stack (failure-stack failure)))
    (if stack (stack-frames stack) '())))

(define (failure-raising-frame failure)
  "Return the frame that raised FAILURE, which may be a hidden one; or #f."
  (let* ((stack (failure-stack failure))
         (frames (if stack (append (stack-callees stack) (stack-frames stack)) '())))
    (and (pair? frames) (frame-code-address (car frames)) (car frames))))

(define (failure-hints failure)
  "Return the texts of the hints and origins of FAILURE that give no value away."
  (let next ((notes (failure-notes failure)))
    (cond ((null? notes) '())
          ((and (memq (note-kind (car notes)) '(hint origin))
                (note-text (car notes))
                (not (note-reveals-values? (car notes))))
           (cons (note-text (car notes)) (next (cdr notes))))
          (else (next (cdr notes))))))
