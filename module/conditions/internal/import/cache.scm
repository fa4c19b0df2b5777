;;; Keeping the compiled code of doubled modules.
;;;
;;; An entry is one file, so that it is replaced at once: a line that says
;;; what the code was made from, and then the code.

(define-module (conditions internal import cache)
  #:use-module (conditions internal base cache-file)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile loading)
  #:use-module (ice-9 binary-ports)
  #:use-module (rnrs bytevectors)
  #:export (cached-thunk
            cache-bytecode!))

(define newline-byte (char->integer #\newline))

(define (entry-file source)
  (string-append %compile-fallback-path source ".doubled"))

(define (heading inputs size)
  ;; Raise the first number whenever renaming.scm starts to produce other code.
  (string->utf8 (simple-format #f "~s\n" (list 1 (version) size inputs))))

(define (cached-thunk source inputs)
  "Return a thunk for the code of SOURCE if it was made from the datum INPUTS,
and else #f."
  (and %compile-fallback-path
       (not %fresh-auto-compile)
       (false-if-error
        (let* ((entry (call-with-input-file (entry-file source) get-bytevector-all
                        #:binary #t))
               (start (let next ((index 0))
                        (cond ((= index (bytevector-length entry)) index)
                              ((= (bytevector-u8-ref entry index) newline-byte) (+ index 1))
                              (else (next (+ index 1))))))
               (size (- (bytevector-length entry) start))
               (port (open-bytevector-input-port entry)))
          (and (equal? (get-bytevector-n port start) (heading inputs size))
               (bytecode->thunk (get-bytevector-all port)))))))

(define (cache-bytecode! source inputs bytecode)
  "Keep BYTECODE, which was made from SOURCE and INPUTS, if that is possible."
  (when %compile-fallback-path
    (write-cache-file (entry-file source) (heading inputs (bytevector-length bytecode)) bytecode)))
