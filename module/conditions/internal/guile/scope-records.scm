;;; The variables in scope at an address, as they are kept in compiled code.
;;;
;;; Guile records where a variable's scope begins, but not where it ends, nor whether
;;; its slot holds a box, nor the names of a closure's variables.  So wherever the
;;; scope changes, explained code has a record of all of it.  It poses as the name of
;;; a variable, which is the one thing that the assembler will tie to an address.
;;;
;;; The linker takes quadratic time in the number of different names.  So a record leaves
;;; out those that Guile has for the frame's slots, and most records are then alike.

(define-module (conditions internal guile scope-records)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:export (scope->symbol
            scope-symbol?
            symbol->scope))

(define-public-record storage make-storage
  (name storage-name)                   ;#f if the user did not write it
  (free? storage-free?)                 ;it is in the closure, and not in the frame
  (index storage-index)                 ;a slot, or a place from the end of the closure
  (boxed? storage-boxed?)               ;it is assigned, so its slot holds a box
  (dead? storage-dead?))                ;the frame will not use it again

(define separator #\x1f)

(define (storage->string storage)
  (string-append (string separator (cond ((storage-free? storage) #\c)
                                         ((storage-dead? storage) #\d)
                                         (else #\s)))
                 (if (storage-boxed? storage) "b" "p")
                 (number->string (storage-index storage))
                 " "
                 (match (storage-name storage)
                   (#f "")
                   (name (if (storage-free? storage)
                             (string-delete (char-set separator #\nul) (symbol->string name))
                             "_")))))

(define (string->storage text slot-name)
  (let* ((space (string-index text #\space))
         (free? (char=? (string-ref text 0) #\c))
         (index (string->number (substring text 2 space))))
    (make-storage (and (< (+ space 1) (string-length text))
                       (if free? (string->symbol (substring text (+ space 1))) (slot-name index)))
                  free? index
                  (char=? (string-ref text 1) #\b)
                  (char=? (string-ref text 0) #\d))))

(define prefix (string-append (string separator) "scope"))

(define (scope->symbol scope)
  "Return the symbol that stands for SCOPE, a list of storages with the innermost first."
  (string->symbol (string-concatenate (cons prefix (map storage->string scope)))))

(define (scope-symbol? name)
  "Return true if NAME stands for a scope, and is not the name of a variable."
  (and (symbol? name) (string-prefix? prefix (symbol->string name))))

(define (symbol->scope name slot-name)
  "Return the scope that NAME stands for.  SLOT-NAME gives the name that a slot has there."
  (map (lambda (text) (string->storage text slot-name))
       (cddr (string-split (symbol->string name) separator))))
