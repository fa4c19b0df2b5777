;;; The names that Guile leaves out when a file operation fails.

(use-modules (conditions)
             ((conditions internal runtime) #:select (call-with-handler))
             (ice-9 textual-ports)
             (srfi srfi-64)
             (test-suite support helpers))

(test-begin "file-names")

(define-syntax-rule (guarded expression)
  (guard (e (else e)) expression))

(define (check-names name thunk what names)
  (test-equal name (list what names #t #t)
    (let ((c (guarded (thunk))))
      (list (condition-what c) (condition-irritants c)
            (apply contains? (condition-message c) (map object->string names))
            (or (not (file-error? c))
                (equal? (list what what)
                        (list (i/o-error-filename c) (condition-ref c 'filename))))))))

(define-syntax-rule (test-names (expression what name ...) ...)
  (begin
    (check-names (object->string 'expression) (lambda () expression)
                 what (list name ...))
    ...))

(call-with-scratch-directory
 (lambda (top)
   (define here (write-file (in-vicinity top "here")))
   (define gone (in-vicinity top "no/~a"))
   (test-names
    ((mkdir gone) gone gone)
    ((mkdir top #o700) top top)
    ((rmdir top) top top)
    ((delete-file gone) gone gone)
    ((chdir gone) gone gone)
    ((chmod gone #o600) gone gone)
    ((chown gone 0 0) gone gone)
    ((utime gone) gone gone)
    ((opendir gone) gone gone)
    ((readlink gone) gone gone)
    ((canonicalize-path gone) gone gone)
    ((truncate-file gone 0) gone gone)
    ((open gone O_RDONLY) gone gone)
    ((open-fdes gone O_RDONLY) gone gone)
    ((mknod gone 'fifo #o600 0) gone gone)
    ((execl gone "name") gone gone)
    ((lstat gone) gone gone)
    ((open-input-file gone) gone gone)
    ((rename-file gone here) gone gone here)
    ((rename-file here gone) gone here gone)
    ((copy-file gone here) gone gone here)
    ((copy-file here gone) gone here gone)
    ((link here top) top here top)
    ((symlink gone here) here gone here)
    ((read-char (open-input-file top)) top top)
    ((call-with-input-file top get-string-all) top top))
   (provided-that (file-exists? "/dev/full") "a full disk is provoked with /dev/full"
     (test-names
      ((call-with-output-file "/dev/full" (lambda (port) (display 1 port)))
       "/dev/full" "/dev/full")))

   (test-equal "each of the four forms finds the name" (make-list 4 gone)
     (map condition-what
          (list (guard (e ((file-error? e) e)) (mkdir gone))
                (caught (with-condition-context "c" (mkdir gone)))
                (caught (with-backtrace (mkdir gone)))
                (guard (e ((file-error? e) e))
                  (guard (e ((string? e) e)) (mkdir gone))))))
   (test-equal "the name is said once"
     (make-list 3 (string-append "mkdir: " (strerror ENOENT) ": " (object->string gone)
                                 " (errno: " (number->string ENOENT) ")"))
     (map condition->string
          (list (guarded (mkdir gone))
                (guarded (with-backtrace (mkdir gone)))
                (classify-condition (guarded (mkdir gone))))))
   (test-equal "catch sees what it saw"
     (catch 'system-error (lambda () (mkdir gone)) list)
     (catch 'system-error (lambda () (with-backtrace (mkdir gone))) list))
   (test-equal "an error that is raised again gets no other's name" 'none
     (let ((earlier (caught (mkdir gone))))
       (condition-what (guarded (hash-for-each (lambda _ (raise earlier))
                                               (let ((table (make-hash-table)))
                                                 (hash-set! table here here)
                                                 table)))
                       'none)))
   (test-equal "a clean-up that uses another file does not lend its name"
     (list gone gone gone 'none 'none)
     (let* ((other (in-vicinity top "other"))
            (earlier (caught (mkdir gone)))
            (clean-up (lambda (obj)
                        (call-with-handler (lambda (_) (raise obj))
                                           (lambda () (delete-file other))))))
       (map (lambda (c) (condition-what c 'none))
            (list (guarded (dynamic-wind noop
                                         (lambda () (mkdir gone))
                                         (lambda () (guarded (delete-file other)))))
                  (guarded (with-exception-handler clean-up (lambda () (mkdir gone))))
                  (guard (e ((file-error? e) e))
                    (with-exception-handler clean-up (lambda () (mkdir gone))))
                  (guarded (clean-up earlier))
                  (guarded (with-throw-handler #t
                             (lambda () (delete-file other))
                             (lambda _ (raise earlier))))))))
   (test-equal "a name stays with its own error" (list 'none gone)
     (let ((named (guarded (mkdir gone)))
           (nameless (caught (rmdir top))))
       (list (if (contains? (condition-message (make-compound-condition nameless named))
                            gone)
                 'moved
                 'none)
             (condition-what (make-compound-condition named nameless)))))))

(test-end "file-names")
