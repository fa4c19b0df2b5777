(use-modules (cafe menu) (conditions))

(define (show-price name)
  (display (or (price-of (string->symbol name))
               (user-error #:hint "we have tea and cake"
                           "there is no ~a on the menu" name)))
  (newline))

(call-with-error-reporting
 (lambda () (for-each show-price (cdr (command-line))))
 #:program "order")
