;;; A report in full, for a person.

(define-module (conditions internal render text)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal render excerpt)
  #:use-module (conditions internal render headline)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal render parts)
  #:use-module (conditions internal render style)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal source excerpt) (excerpt-location)
  #:export (failure->text))

(define section-width 8000)
(define causes-width 16000)
(define members-width 64000)

(define (within width lines)
  "Return the first LINES that fit in WIDTH, and an ellipsis for any others."
  (match lines
    (() '())
    ((line . rest)
     (if (positive? width)
         (cons line (within (- width (string-length line)) rest))
         '("  ...")))))

(define (indent text)
  (if (string-index text #\newline)
      (string-join (string-split text #\newline) "\n    ")
      text))

(define (clean style text)
  "Return TEXT escaped.  Its later lines are indented, so none can pass for a label."
  (indent (shorten (escape-around style #\newline text) section-width)))

(define* (entries style label texts #:optional role)
  (map (lambda (text)
         (string-append "  " (paint style role (string-append (clean style label) ":"))
                        " " (clean style text)))
       texts))

;;; The place, and the notes.

(define* (location-entry style label at #:optional text)
  "In GNU's style a place starts its line.  An editor would take all before it for the file's name."
  (define directory (style-directory style))
  (define (with-text lead)
    (if text (string-append lead ": " text) lead))
  (cond ((not (style-gnu? style))
         (entries style label (list (with-text (location-text at directory)))))
        ((findable? at)
         (list (clean style (with-text (string-append (location-text at directory) ": " label)))))
        (else (entries style label (list (with-text (location-in-words at directory)))))))

(define (shown-notes failure kind style)
  (filter (lambda (note)
            (and (eq? (note-kind note) kind)
                 (or (style-values? style) (not (note-reveals-values? note)))))
          (failure-notes failure)))

(define (labelling-hint failure style)
  "Return the hint whose excerpt is shown in place of its text, or #f."
  (and (style-gnu? style) (find note-excerpt (shown-notes failure 'hint style))))

(define (note-entries style label notes)
  (entries style label (render-some displayed (filter-map note-text notes)) 'hint))

(define (location-lines failure style in-first-line?)
  (let ((at (failure-location failure))
        (excerpt (or (and=> (labelling-hint failure style) note-excerpt)
                     (failure-excerpt failure))))
    (append (if (and at (not in-first-line?) (not (location-in-message? at)))
                (location-entry style (if (style-gnu? style) "raised here" "at") at)
                '())
            (if excerpt (excerpt->lines excerpt style) '()))))

(define (excerpt-entries style label notes)
  (append-map (lambda (note)
                (let ((excerpt (note-excerpt note)))
                  (append (location-entry style label (excerpt-location excerpt))
                          (excerpt->lines excerpt style))))
              notes))

(define (value-lines failure style)
  "Return the lines that say which values went wrong, and where they came from."
  (append (entries style "values" (map note-text (shown-notes failure 'values style)))
          (excerpt-entries style "origin" (shown-notes failure 'origin style))
          (excerpt-entries style "test" (shown-notes failure 'test style))
          (excerpt-entries style "inside" (shown-notes failure 'expansion style))
          (excerpt-entries style "caller" (shown-notes failure 'caller style))))

(define (hint-lines failure style)
  (note-entries style "hint"
                (delq (labelling-hint failure style) (shown-notes failure 'hint style))))

;;; The other parts.

(define (inner-who-lines failure style)
  "If the first line names the procedure that the user wrote, name the one that it called."
  (let ((user-named (and (style-gnu? style) (any note-who (failure-notes failure))))
        (inner (and=> (failure-raising-frame failure) frame-name)))
    (if (and user-named inner (not (eq? user-named inner))
             (pair? (stack-callees (failure-stack failure)))
             (equal? (displayed inner) (displayed (failure-property failure 'who))))
        (entries style "raised by" (list (displayed inner)))
        '())))

(define (field-lines failure style shown-field)
  (append (append-map (match-lambda ((label . text) (entries style label (list text))))
                      (field-texts failure shown-field))
          (map (lambda (field)
                 (string-append "  " (clean style (displayed (field-name field))) ":"
                                (indent (string-append
                                         "\n" (whole (field-value field) style #f)))))
               (failure-nested failure))))

(define (backtrace-section failure style)
  (match (backtrace-lines (failure-backtrace failure) #:values? (style-values? style)
                          #:for-editor? (style-gnu? style) #:directory (style-directory style))
    (() '())
    (lines (cons "  backtrace:"
                 (within section-width
                         (map (lambda (line)
                                (string-append (if (style-gnu? style) "" "    ")
                                               (escape-for style line)))
                              lines))))))

(define (member-lines failure style label)
  "In GNU's style each member starts a line, where an editor looks for a place."
  (let next ((members (failure-members failure)) (room members-width))
    (match members
      (() '())
      ((member . rest)
       (if (and (failure? member) (positive? room))
           (let ((text (whole member style (or label 'error))))
             (cons (if (style-gnu? style) text (string-append "    " (indent text)))
                   (next rest (- room (string-length text)))))
           (list (string-append
                  "  " (and-more (fold (lambda (member count)
                                         (+ count
                                            (if (omission? member) (omission-count member) 1)))
                                       0 members)))))))))

;;; The whole.

(define (source-field failure)
  "Return the field of FAILURE that names the file at fault, or #f."
  (find (lambda (field) (and (eq? (field-name field) 'source) (string? (field-value field))))
        (failure-fields failure)))

(define (first-line text label place style)
  (string-append
   (match (or place (and label (style-program style)))
     (#f "")
     (lead (string-append (paint style 'headline (clean style lead)) ": ")))
   (if label
       (string-append (paint style label (string-append (symbol->string label) ":")) " ")
       "")
   (paint style 'headline (clean style text))))

(define (without-readers-location text failure)
  "Guile's reader starts its message, TEXT, with a place.  Return the rest."
  (match (and (eq? (failure-key failure) 'read-error)
              (own-location (failure-object failure)))
    (#f text)
    (at (let ((place (simple-format #f "~a:~a:~a: " (location-file at) (location-line at)
                                    (location-column at))))
          (if (string-prefix? place text) (string-drop text (string-length place)) text)))))

(define (section failure style label)
  (define-values (text names-types?) (headline failure #:users-who? (style-gnu? style)))
  (define leading-location (and label (style-gnu? style) (failure-location failure)))
  (define leading-file (and label (style-gnu? style) (not leading-location) (source-field failure)))
  (define place
    (cond (leading-location (location-text leading-location (style-directory style)))
          (leading-file (displayed (short-name (field-value leading-file) (style-directory style))))
          (else #f)))
  (string-join
   `(,(first-line (if leading-location (without-readers-location text failure) text)
                  label place style)
     ,@(location-lines failure style leading-location)
     ,@(value-lines failure style)
     ,@(within section-width (append (hint-lines failure style) (inner-who-lines failure style)
                                     (field-lines failure style leading-file)))
     ,@(within section-width
               (append (if (or names-types? (null? (failure-types failure)))
                           '()
                           (entries style "types" (list (types-text failure))))
                       (entries style "context"
                                (render-some (lambda (line) (render-pieces (%value-pieces line #f)))
                                             (failure-context failure)))))
     ,@(backtrace-section failure style)
     ,@(append-map (lambda (note)
                     (if (note-about note)
                         (location-entry style "note" (note-about note) (note-text note))
                         (note-entries style "note" (list note))))
                   (shown-notes failure 'note style))
     ,@(member-lines failure style label))
   "\n"))

(define (whole failure style label)
  (define (cause-section cause)
    (string-append (paint style 'cause "Caused by: ") (section cause style #f)))
  (if (omission? failure)
      (omission-text failure)
      (string-join (cons (section failure style label)
                         (render-causes failure cause-section causes-width))
                   "\n")))

(define* (failure->text failure port #:key label program gnu? values?)
  "Return the report of FAILURE as lines fit for PORT, without a last newline.
LABEL, `error' or `warning', goes in front; with GNU?, the place goes before that,
and where there is no place, the name PROGRAM does.
With VALUES?, the values that the failure's frames have kept are shown."
  (call-describing-conditions
   (lambda ()
     (with-fluids (((%secrets-fluid) (failure-secrets failure)))
       (whole failure (port-style port #:program program #:gnu? gnu? #:values? values?) label)))))
