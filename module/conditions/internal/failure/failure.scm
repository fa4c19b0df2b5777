;;; What is known about a raised object.
;;;
;;; (conditions internal failure gather) fills in these records once.  Explainers
;;; read them and add notes, and each renderer is a walk over them.  They hold
;;; values and not their text, and nothing in them is escaped.

(define-module (conditions internal failure failure)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal stack frames)
  #:export (failure-key
            failure-throw-arguments
            failure-property
            failure-symbol-types
            failure-of-type?
            failure-frames
            failure-raising-frame
            failure-hints
            add-notes!
            hint
            failure-who))

(define-public-record <failure> make-failure failure?
  (object #f failure-object)            ;what was raised
  (messages '() failure-messages)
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
(define-public-record message make-message
  (who message-who)
  (pieces message-pieces)               ;a list of strings and other values, or #f
  (irritants message-irritants)
  (quoted message-quoted)               ;the values that the pieces show
  (throw message-throw))                ;(key . args), if their printer knows better

(define-public-record <field> make-field field?
  (name #f field-name)
  (value #f field-value))

(define-public-record <restart> make-restart restart?
  (tag #f restart-tag)
  (description #f restart-description)
  (who #f restart-who)
  (formals '() restart-formals))

;;; What explainers return.

(define-public-record <note> make-note note?
  (kind 'hint note-kind)                ;hint, values, origin, test, expansion, caller or note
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

(define (failure-who failure)
  "Return the who of FAILURE, with a symbol for a string; or #f."
  (let ((who (failure-property failure 'who)))
    (if (string? who) (string->symbol who) who)))
