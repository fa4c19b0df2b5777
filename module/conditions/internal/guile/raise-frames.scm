;;; Telling the frames of raise-exception by their addresses alone, which is quick.

(define-module (conditions internal guile raise-frames)
  #:use-module (system vm program)
  #:export (raise-address?))

(define range (program-address-range raise-exception))

(define (raise-address? address)
  "Return true if ADDRESS is in the code of raise-exception."
  (and range (<= (car range) address) (< address (cdr range))))
