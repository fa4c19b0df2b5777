;;; The text of the parts of a failure that several renderers show.

(define-module (conditions internal render parts)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack frames)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal base files) (short-name)
  #:export (field-texts
            location-text
            location-in-words
            findable?
            backtrace-lines
            omission-text
            render-causes))

(define* (field-texts failure #:optional except)
  "Return an alist from labels to texts, for the restarts of FAILURE and its fields but EXCEPT."
  (define (more label)
    (lambda (count) (cons label (and-more count))))
  (append (render-some (lambda (field)
                         (cons (displayed (field-name field)) (written (field-value field))))
                       (delq except (failure-fields failure)) (more "fields"))
          (render-some (lambda (restart)
                         (cons "restart"
                               (string-append
                                (written (cons (restart-tag restart) (restart-formals restart)))
                                " [" (displayed (restart-who restart)) "]: "
                                (displayed (restart-description restart)))))
                       (failure-restarts failure) (more "restart"))))

(define (omission-text omission)
  "Return the text that stands for the failures that OMISSION left out."
  (and-more (omission-count omission)))

(define (location-text location directory)
  "Return LOCATION as file:line:column, with the file as DIRECTORY names it."
  (string-append (displayed (short-name (location-file location) directory))
                 ":" (displayed (location-line location))
                 ":" (displayed (location-column location))))

(define (location-in-words location directory)
  "Return the line and the file of LOCATION, such that no editor takes them for an entry."
  (%format "line ~a of ~a" (location-line location)
           (displayed (short-name (location-file location) directory))))

(define indent "    ")

(define (fit-together texts)
  "Return TEXTS, with the longer ones cut further if they would fill a line."
  (if (> (fold + 0 (map string-length texts)) 80)
      (map (lambda (text) (if (> (string-length text) 33) (shorten text 30) text)) texts)
      texts))

(define (call-text name snapshot)
  "Return the call of NAME in SNAPSHOT, or #f if there is nothing to say.  Once an
argument is gone, the others are given by name."
  (define (text name value)
    ((snapshot-describe snapshot) name value))
  (define (named parameter)
    (and=> (assq parameter (snapshot-variables snapshot))
           (lambda (entry) (%format "~a = ~a" parameter (text parameter (cdr entry))))))
  (let ((arguments (snapshot-arguments snapshot))
        (shown (displayed (or name '_))))
    (if arguments
        (and (or name (pair? arguments))
             (string-append
              "(" (string-join (cons shown (fit-together (render-some (lambda (value)
                                                                        (text #f value))
                                                                      arguments))))
              ")"))
        (let ((left (filter-map named (snapshot-parameters snapshot))))
          (cond ((pair? left) (string-append shown ", with " (string-join left ", ")))
                (else (and name shown)))))))

(define (findable? location)
  "Return true if an editor could open the file of LOCATION."
  (false-if-error (file-exists? (location-file location))))

(define (frame-line frame values? directory for-editor?)
  (let ((at (frame-location frame))
        (call (if (and values? (frame-snapshot frame))
                  (call-text (frame-name frame) (frame-snapshot frame))
                  (and=> (frame-name frame) displayed))))
    (define (line place separator)
      (if call (string-append place separator call) place))
    (cond ((not at) (line (string-append (if for-editor? indent "") "unknown place") " in "))
          ((not for-editor?) (line (location-text at directory) " in "))
          ;; Emacs wants a colon after the column.
          ((findable? at) (string-append (line (location-text at directory) ": in ")
                                         (if call "" ": here")))
          (else (line (string-append indent (location-in-words at directory)) ", in ")))))

(define (omitted-frames-line omission)
  (let ((count (omission-count omission))
        (period (omission-period omission)))
    (case period
      ((#f) (%format "... ~a more frames" count))
      ((1) (%format "... that frame ~a more times" count))
      (else (%format "... those ~a frames ~a more times" period count)))))

(define* (backtrace-lines entries #:key values? for-editor? directory)
  "Return the lines for ENTRIES, which are frames and omissions; with VALUES?, with arguments.
FOR-EDITOR?, each starts with a place that can be opened, or else is indented and has none.
Files are named from DIRECTORY."
  (map (lambda (entry)
         (if (omission? entry)
             (string-append (if for-editor? indent "") (omitted-frames-line entry))
             (frame-line entry values? directory for-editor?)))
       entries))

(define (render-causes failure render width)
  "Return the results of RENDER on the causes of FAILURE.  Once they take WIDTH
characters, skip to the root cause."
  (define (size cause)
    (if (omission? cause) (omission-count cause) 1))
  (let next ((causes (failure-causes failure)) (room width))
    (cond ((null? causes) '())
          ((or (null? (cdr causes)) (and (positive? room) (failure? (car causes))))
           (let ((text (render (car causes))))
             (cons text (next (cdr causes) (- room (string-length text))))))
          (else (list (%format "... ~a more causes" (- (fold + 0 (map size causes)) 1))
                      (render (last causes)))))))
