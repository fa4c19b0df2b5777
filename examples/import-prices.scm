;;; Import lines of "name,price", where a bad line can be repaired or skipped.
;;; The reader of a line offers the ways to recover, and its caller chooses.
;;; Run it with: ./run examples/import-prices.scm FILE
;;; With --ask after FILE, you are asked about each bad line.

(use-modules (conditions)
             (conditions restart)
             (ice-9 match)
             (ice-9 rdelim)
             (srfi srfi-1))

(define (parse line file number)
  (match (string-split line #\,)
    ((name (= string->number (? real? price))) (cons name price))
    (_ (raise (make-condition '(bad-line) 'message "expected a name and a price"
                              'line line 'source file 'position (cons number 0))))))

(define (read-record line file number)
  "Return the record on LINE, or #f if it is to be skipped."
  (restarter-guard read-record
      (((use-line text) "Read this text instead." condition? (read-record text file number))
       ((ignore) "Leave the line out." condition? #f))
    (parse line file number)))

(define (import-prices file)
  (call-with-input-file file
    (lambda (port)
      (let next ((number 1) (records '()))
        (match (read-line port)
          ((? eof-object?) (reverse (filter identity records)))
          (line (next (+ number 1) (cons (read-record line file number) records))))))))

(define (repair-or-skip condition)
  "Take out a dollar sign, or else give up on the line."
  (define (invoke tag . arguments)
    (apply restart
           (find (lambda (part) (and (restarter? part) (eq? (restarter-tag part) tag)))
                 (simple-conditions condition))
           arguments))
  (let ((line (condition-ref condition 'line)))
    (cond ((string-index line #\$) (invoke 'use-line (string-delete #\$ line)))
          (else (format #t "skipped ~s~%" line)
                (invoke 'ignore)))))

(define (main file . options)
  (let ((records (parameterize ((current-interactor (if (member "--ask" options)
                                                        (current-interactor)
                                                        repair-or-skip)))
                   (with-current-interactor (lambda () (import-prices file))))))
    (format #t "~a records, ~a in all~%" (length records) (apply + (map cdr records)))))

(call-with-error-reporting (lambda () (apply main (cdr (command-line)))))
