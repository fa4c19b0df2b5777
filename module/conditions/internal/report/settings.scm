;;; How errors are to be reported.
;;;
;;; call-with-error-reporting sets this for the warnings and boundaries inside it.

(define-module (conditions internal report settings)
  #:use-module (conditions internal guile structs)
  #:export (make-settings
            explaining?
            current-settings
            call-with-settings
            note-reported!
            reported?
            before-ending-hook
            show-values!
            showing-values?))

(define-public-record settings new-settings
  (program settings-program)            ;a name, or #f
  (bug-address settings-bug-address)    ;a string, or #f
  (user-errors settings-user-errors)    ;a predicate for further users' errors, or #f
  (gnu? settings-gnu?)                  ;the first line starts with the place
  (values? settings-values?)            ;values are shown
  (keep-values? settings-keep-values?)  ;explainers see them, even if they are hidden
  (brief? settings-brief?)              ;a user's error gets the short report
  (note settings-note))                 ;a line for the report, or #f

(define (explaining?)
  "Return true if the environment asks for every report in full."
  (equal? (getenv "GUILE_EXPLAIN") "1"))

(define bound-settings (make-fluid #f))

(define* (make-settings #:key program bug-address user-errors gnu? values? keep-values?
                        brief? note)
  "Return settings as asked, and as the variable GUILE_EXPLAIN asks.  `guild explain'
does not ask for BRIEF?, and a program inside it shows as much as it does."
  (define (outer-wants? setting)
    (let ((outer (fluid-ref bound-settings)))
      (or (explaining?) (and outer (not (settings-brief? outer)) (setting outer)))))
  (new-settings program bug-address user-errors
                (or gnu? program (outer-wants? settings-gnu?))
                (or values? (outer-wants? settings-values?))
                (or keep-values? values? (outer-wants? settings-keep-values?))
                (and brief? (not (explaining?)))
                (or note (and=> (fluid-ref bound-settings) settings-note))))

(define (current-settings)
  "Return the settings of the innermost call-with-error-reporting, or the defaults."
  (or (fluid-ref bound-settings) (make-settings #:brief? #t)))

(define (call-with-settings settings thunk)
  "Call THUNK with SETTINGS as the current ones."
  (with-fluids ((bound-settings settings))
    (thunk)))

;;; What `guild explain' asks and is told.

(define values-wanted? #f)

(define (show-values! wanted?)
  "Say whether values are WANTED? in the reports that `guild explain' writes from any thread."
  (set! values-wanted? wanted?))

(define (showing-values?)
  "Return what show-values! was given."
  values-wanted?)

(define any-reported? #f)

(define (note-reported!)
  "Note that the report of an error has been written."
  (set! any-reported? #t))

(define (reported?)
  "Return true if note-reported! has been called."
  any-reported?)

;; Runs on the failure of an error that will end the program, after its report and before the
;; stack unwinds.
(define before-ending-hook (make-hook 1))
