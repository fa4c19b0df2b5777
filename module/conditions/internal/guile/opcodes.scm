;;; Which VM instruction is at an address.

(define-module (conditions internal guile opcodes)
  #:use-module (language bytecode)
  #:use-module (rnrs bytevectors)
  #:use-module (system foreign)
  #:export (instruction-at
            failed-application?))

(define names
  (map (lambda (row) (cons (cadr row) (car row))) (instruction-list)))

(define (instruction-at address)
  "Return the name of the instruction at ADDRESS, which must be in some procedure."
  (let ((word (bytevector-u32-native-ref (pointer->bytevector (make-pointer address) 4) 0)))
    (assv-ref names (logand word #xff))))

(define (failed-application? address)
  "Return true if a frame at ADDRESS is that of a call of what is no procedure.  It has the
address of the call itself, and so passes for a second frame of its caller."
  (eq? (instruction-at address) 'call))
