;;; Keeping the compiled code of doubled modules.
;;;
;;; An entry is one file, so that it is replaced at once: a line that says
;;; what the code was made from, and then the code.

(define-module (conditions internal import cache)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal import sets)
  #:use-module (ice-9 binary-ports)
  #:use-module (rnrs bytevectors)
  #:export (cached-thunk
            cache-bytecode!))

(define (entry-file source)
  (and %compile-fallback-path
       (string-append %compile-fallback-path source ".doubled")))

(define (heading inputs size)
  ;; The first number changes with the way that sources are renamed.
  (string->utf8 (simple-format #f "~s\n" (list 1 (version) size inputs))))

(define (cached-thunk source inputs)
  "Return a thunk for the code of SOURCE if it was made from the datum INPUTS,
and else #f."
  (and (not %fresh-auto-compile)
       (or-false
        (let* ((entry (call-with-input-file (entry-file source) get-bytevector-all
                        #:binary #t))
               (start (let next ((index 0))
                        (if (= (bytevector-u8-ref entry index) 10)
                            (+ index 1)
                            (next (+ index 1)))))
               (size (- (bytevector-length entry) start))
               (port (open-bytevector-input-port entry)))
          (and (equal? (get-bytevector-n port start) (heading inputs size))
               (bytecode->thunk (get-bytevector-all port)))))))

(define (make-directories directory)
  (unless (file-exists? directory)
    (make-directories (dirname directory))
    ;; Another process may be first.
    (or-false (mkdir directory))))

(define (cache-bytecode! source inputs bytecode)
  "Keep BYTECODE, which was made from SOURCE and INPUTS, if that is possible."
  (or-false
   (let ((file (entry-file source)))
     (make-directories (dirname file))
     (let* ((temporary (string-append file ".XXXXXX"))
            (port (mkstemp! temporary "wb")))
       (unless (or-false
                (setvbuf port 'none)
                (put-bytevector port (heading inputs (bytevector-length bytecode)))
                (put-bytevector port bytecode)
                (rename-file temporary file)
                #t)
         (delete-file temporary))
       (close-port port)))))
