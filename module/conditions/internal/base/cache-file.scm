;;; Writing a file of a cache, which other processes may be reading or writing.

(define-module (conditions internal base cache-file)
  #:use-module (conditions internal base fallback)
  #:use-module (ice-9 binary-ports)
  #:export (write-cache-file))

(define (make-directories name)
  (unless (file-exists? name)
    (make-directories (dirname name))
    ;; Another run may have made it meanwhile.
    (false-if-error (mkdir name #o700))))

(define (write-cache-file name . bytevectors)
  "Make BYTEVECTORS the contents of the file NAME at one stroke, if that can be done."
  (when name
    (false-if-error
     (make-directories (dirname name))
     (let* ((temporary (string-append name ".XXXXXX"))
            (port (mkstemp! temporary "wb")))
       (unless (false-if-error (for-each (lambda (bytes) (put-bytevector port bytes))
                                         bytevectors)
                               (close-port port)
                               (rename-file temporary name)
                               #t)
         (delete-file temporary)
         (close-port port))))))
