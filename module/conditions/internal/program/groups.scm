;;; Several errors as one.
;;;
;;; A group is a condition with the symbol type `error-group', whose property
;;; `errors' lists its members.

(define-module (conditions internal program groups)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal program messages)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal stack catching)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (error-group
            map-or-raise-group))

(define summarized-errors 5)
(define summary-width 200)

(define (summary message errors)
  "Return MESSAGE with a line for each of the first ERRORS.  It is all that Guile's
own printer and `catch' get to see of them."
  (let ((excess (- (length errors) summarized-errors)))
    (string-join `(,message
                   ,@(map (lambda (obj) (shorten (object->line obj) summary-width))
                          (take-at-most summarized-errors errors))
                   ,@(if (positive? excess) (list (and-more excess)) '()))
                 "\n  ")))

(define (error-group message errors)
  "Return a group of the list ERRORS, which it keeps."
  (simple-error (if (and (pair? errors)
                         (every (lambda (obj) (%has-symbol-type? obj 'user-error)) errors))
                    '(error-group user-error)
                    '(error-group))
                `((message . ,message) (irritants . ()) (errors . ,errors))
                (summary message errors)))

(define (map-or-raise-group proc items)
  "Do what map-collecting-errors does."
  (define (raise-group errors failed)
    (raise-exception
     (error-group (simple-format #f "~a of ~a item~a failed" failed (length items)
                                 (if (null? (cdr items)) "" "s"))
                  errors)))
  (let next ((rest items) (results '()) (errors '()))
    (match rest
      (() (if (null? errors)
              (reverse results)
              (raise-group (reverse errors) (- (length items) (length results)))))
      ((item . rest)
       (call-with-values
           (lambda ()
             (call-catching (lambda () (values (cons (proc item) results) errors))
                            (lambda (all)
                              (values results
                                      (append-reverse (map caught-with-backtrace all)
                                                      errors)))))
         (lambda (results errors) (next rest results errors)))))))
