;;; How values look in messages and reports.

(use-modules (conditions)
             ((rnrs) #:select (make-record-type-descriptor))
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "printing")

(define (formatted template . args)
  (condition-message (caught (scm-error 'mine #f template args #f))))

(define (nested depth)
  (fold (lambda (_ inner) (list inner)) 'core (iota depth)))

(for-each (lambda (value)
            (test-equal (simple-format #f "~s is written as Guile does" value)
              (object->string value)
              (formatted "~S" value)))
          (list '(1 2 . 3) #:key #(a "b" #\c) (nested 30) -1/2 '#{a b}# #vu8(1)))

(test-equal "what is too deep or too long is abridged"
  '(#f "#<array of 65 elements>" "#<number of about 2002 bits>")
  (list (contains? (formatted "~S" (nested 40)) "core")
        (formatted "~S" (make-u8vector 65 0))
        (formatted "~S" (expt 2 2000))))
(test-equal "an opaque record keeps its fields to itself" "#<vault>"
  (let ((type (make-record-type-descriptor 'vault #f #f #f #t '#((immutable key)))))
    (formatted "~S" (make-struct/no-tail type 'secret))))
(test-equal "the directives" "1 \"s\" s ~\n"
  (formatted "~d ~s ~A ~~~%" 1 "s" "s"))
(provided-that (string=? (micro-version) "8") "only Guile 3.0.8 leaves a bound out"
  (test-assert "a range error's missing bound is 0"
    (contains? (condition-message (caught ((opaque vector-ref) (vector) -1)))
               "range 0 to")))

(test-end "printing")
