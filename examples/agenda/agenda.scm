;;; A command-line tool with a configuration file.  It prints a week's events in order,
;;; or else reports every bad entry of the file at once.
;;; Run it with: ./run examples/agenda/agenda.scm examples/agenda/mistakes.conf

(use-modules (conditions)
             (ice-9 match)
             (ice-9 regex)
             (srfi srfi-1))

(define days '(monday tuesday wednesday thursday friday saturday sunday))

(define (read-entries file)
  (call-with-input-file file
    (lambda (port) (unfold eof-object? identity (lambda (_) (read port)) (read port)))
    #:encoding "UTF-8"))

(define (place form)
  "Return the line and the column where `read' found FORM, or #f if it is no list."
  (and (pair? form)
       (cons (+ 1 (source-property form 'line)) (source-property form 'column))))

(define (parse-day file clause)
  (match clause
    ((_ day)
     (or (list-index (lambda (known) (eq? known day)) days)
         (user-error #:source file #:position (place clause)
                     #:hint "write a day in full and in lower case, such as monday"
                     "~s is not a day of the week" day)))))

(define (parse-time file clause)
  (match clause
    ((_ time)
     (unless (and (string? time) (string-match "^([01][0-9]|2[0-3]):[0-5][0-9]$" time))
       (user-error #:source file #:position (place clause)
                   #:hint "a time is a string from \"00:00\" to \"23:59\""
                   "~s is not a time" time))
     time)))

(define (parse-entry file entry)
  "Return a list of the number of the day, the time and the title in ENTRY."
  (match entry
    (('event (? string? title) (and day ('day _)) (and time ('time _)))
     (when (string-null? title)
       (warningf #:source file #:position (place entry) "this event has no title"))
     (with-condition-context (simple-format #f "in the event ~s" title)
       (list (parse-day file day) (parse-time file time) title)))
    (_ (user-error #:source file #:position (place entry)
                   #:hint "an entry looks like (event \"Lunch\" (day friday) (time \"12:30\"))"
                   "~s is not an event" entry))))

(define (earlier? a b)
  (match (list a b)
    (((day time _) (other-day other-time _))
     (or (< day other-day) (and (= day other-day) (string<? time other-time))))))

(define (main arguments)
  (match arguments
    ((file)
     (for-each (match-lambda
                 ((day time title)
                  (simple-format #t "~a ~a ~a~%" (list-ref days day) time title)))
               (sort (map-collecting-errors (lambda (entry) (parse-entry file entry))
                                            (read-entries file))
                     earlier?)))
    (_ (user-error #:status 2 #:hint "usage: agenda FILE"
                   "expected one file, but got ~a" (length arguments)))))

(call-with-error-reporting (lambda () (main (cdr (command-line))))
  #:program "agenda"
  #:bug-address "bug-agenda@example.org"
  #:user-errors (lambda (e) (or (file-error? e) (read-error? e))))
