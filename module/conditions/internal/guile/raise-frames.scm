;;; Telling the frames of raise-exception by their addresses alone, which is quick.

(define-module (conditions internal guile raise-frames)
  #:use-module (conditions internal core)
  #:autoload (system vm program) (program-address-range)
  #:export (raise-address?
            raise-range))

(define raise-range
  (or (%procedure-range raise-exception) (program-address-range raise-exception) '(0 . 0)))

(define (raise-address? address)
  "Return true if ADDRESS is in the code of raise-exception."
  (and (<= (car raise-range) address) (< address (cdr raise-range))))
