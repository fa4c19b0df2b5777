;;; The first line of a report: each message, with its who and its irritants.

(define-module (conditions internal render headline)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure fields)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal failure secrets) (holds-secret?)
  #:export (asking-printer?
            types-text
            headline))

;; A message, as text.
(define-plain-record clause make-clause
  (who clause-who)                 ;any value, or #f
  (sentence clause-sentence)       ;a string, or #f
  (irritants clause-irritants)     ;strings
  (printed? clause-printed?))      ;a key's printer wrote the message, who and all

(define asking-printer? (make-parameter #f))

(define (printers-text message)
  "Return what the printer from set-exception-printer! says of a throw that
the library cannot put into words itself, or #f."
  (match (message-throw message)
    (#f #f)
    ((key . args)
     (match (and (not (and (message-pieces message) (memq key (%classified-keys))))
                 (not (and (hiding-secrets?) (holds-secret? args)))
                 (%exception-printer key))
       (#f #f)
       (printer
        (let* ((declined? #f)
               (text (printed (lambda (port)
                                (parameterize ((asking-printer? #t))
                                  (printer port key args (lambda () (set! declined? #t))))))))
          (and text (not declined?) (string-skip text char-set:whitespace)
               (string-trim-both text))))))))

(define (with-position message failure note)
  "Return MESSAGE with the position that NOTE gives, since Guile's was in another call."
  (define (phrase position)
    (simple-format #f "position ~a" position))
  (let* ((old (phrase (failure-property failure 'position)))
         (start (and note (note-position note) (string-contains message old))))
    (if start
        (string-replace message (phrase (note-position note)) start (+ start (string-length old)))
        message)))

(define (message->clause message failure renaming)
  (match (printers-text message)
    (#f (make-clause (if renaming (note-who renaming) (message-who message))
                     (and=> (message-pieces message)
                            (lambda (pieces)
                              (with-position (render-pieces pieces) failure renaming)))
                     ;; A condition among them has a report of its own.
                     (render-some written
                                  (remove (lambda (irritant)
                                            (or (condition? irritant)
                                                (shown-among? irritant
                                                              (message-quoted message))))
                                          (message-irritants message)))
                     #f))
    (text (make-clause #f text '() #t))))

(define (says-something? message)
  (or (message-pieces message) (message-throw message)
      (pair? (message-irritants message))))

(define (standard-message failure)
  "Return a sentence for one of Guile's conditions that have no message, or #f."
  (if (failure-of-type? failure 'non-continuable)
      "a handler returned from a raise that cannot be continued"
      (any (match-lambda
             ('&join-timeout-exception "the thread did not end before the timeout")
             ('&terminated-thread-exception "the thread was terminated")
             ('&abandoned-mutex-exception "the thread that held the mutex has ended")
             ('&uncaught-exception "the thread ended with an exception")
             (_ #f))
           (failure-types failure))))

(define (types-text failure)
  "Return the names of the types of FAILURE, as one string."
  (string-join (render-some displayed (failure-types failure))))

(define (with-who who text)
  (if who (string-append (displayed who) ": " text) text))

(define (clause-text clause)
  (with-who (clause-who clause)
            (string-join (cons (clause-sentence clause) (clause-irritants clause)))))

(define (join-clauses opening others)
  "Return the text OPENING, followed by the clauses OTHERS."
  (string-concatenate
   (cons opening
         (map (lambda (clause)
                (if (clause-sentence clause)
                    (string-append ": " (clause-text clause))
                    (string-join (clause-irritants clause) " " 'prefix)))
              others))))

(define (condition-headline failure users-who?)
  (define messages (filter says-something? (failure-messages failure)))
  (define renaming
    (and users-who? (= (length messages) 1) (find note-who (failure-notes failure))))
  (define clauses
    (render-some (lambda (message) (message->clause message failure renaming)) messages
                 (lambda (count) (make-clause #f (and-more count) '() #f))))
  (define-values (without-message with-message) (break clause-sentence clauses))
  (define standard (and (null? with-message) (standard-message failure)))
  (define opening
    (match with-message
      ((clause . _) (clause-text clause))
      (() (or standard (if (null? (failure-types failure)) "condition" (types-text failure))))))
  ;; A who that belongs to no message goes first.
  (define who
    (let ((who (if renaming (note-who renaming) (failure-property failure 'who))))
      (and (not (any (lambda (clause)
                       (or (clause-printed? clause)
                           (and (clause-sentence clause)
                                (shown-among? who (list (clause-who clause))))))
                     clauses))
           who)))
  (values (with-who who (join-clauses opening (append without-message
                                                      (if (null? with-message)
                                                          '()
                                                          (cdr with-message)))))
          (not (or standard (pair? with-message)))))

(define* (headline failure #:key users-who?)
  "Return the first line for FAILURE, and whether it names the types, for want
of a message.  With USERS-WHO?, it names the procedure that the user wrote where
Guile names one that it called, or nothing."
  (let ((obj (failure-object failure)))
    (if (condition? obj)
        (condition-headline failure users-who?)
        (values (string-append "non-condition object raised: " (written obj)) #t))))
