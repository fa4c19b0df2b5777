;;; Telling the frames of raise-exception by their addresses alone, which is quick.

(define-module (conditions internal guile raise-frames)
  #:use-module (conditions internal core)
  #:autoload (system vm program) (program-address-range)
  #:export (raise-address?))

(define range (or (%procedure-range raise-exception) (program-address-range raise-exception)))

(define (raise-address? address)
  "Return true if ADDRESS is in the code of raise-exception."
  (and range (<= (car range) address) (< address (cdr range))))
