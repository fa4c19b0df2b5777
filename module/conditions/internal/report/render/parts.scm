;;; The text of the parts of a failure that several renderers show.

(define-module (conditions internal report render parts)
  #:use-module (conditions internal core)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report values)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report files) (current-directory short-name)
  #:export (field-texts
            location-text
            backtrace-lines
            omission-text
            render-causes))

(define (field-texts failure)
  "Return an alist from labels to texts, for the fields and restarts of FAILURE."
  (define (more label)
    (lambda (count) (cons label (and-more count))))
  (append (render-some (lambda (field)
                         (cons (displayed (field-name field)) (written (field-value field))))
                       (failure-fields failure) (more "fields"))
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

(define* (location-text location #:optional (directory (current-directory)))
  "Return LOCATION as file:line:column, with the file as DIRECTORY names it."
  (string-append (displayed (short-name (location-file location) directory))
                 ":" (displayed (location-line location))
                 ":" (displayed (location-column location))))

(define (frame-line frame arguments directory)
  (let ((place (if (frame-location frame)
                   (location-text (frame-location frame) directory)
                   "unknown place"))
        (name (frame-name frame)))
    (cond ((and arguments (or name (pair? arguments)))
           (string-append place " in (" (string-join (cons (displayed (or name '_)) arguments))
                          ")"))
          (name (string-append place " in " (displayed name)))
          (else place))))

(define (omitted-frames-line omission)
  (let ((count (omission-count omission))
        (period (omission-period omission)))
    (case period
      ((#f) (%format "... ~a more frames" count))
      ((1) (%format "... that frame ~a more times" count))
      (else (%format "... those ~a frames ~a more times" period count)))))

(define* (backtrace-lines failure #:optional (arguments-of (const #f)))
  "Return the lines of the backtrace of FAILURE.  ARGUMENTS-OF gives the texts of
the arguments of a frame, or #f to show none."
  (if (null? (failure-backtrace failure))
      '()
      (let ((directory (current-directory)))
        (map (lambda (entry)
               (if (omission? entry)
                   (omitted-frames-line entry)
                   (frame-line entry (arguments-of entry) directory)))
             (failure-backtrace failure)))))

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
