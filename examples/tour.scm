;;; Load configuration files, and tell their failures apart.
;;; Run it with: ./run examples/tour.scm

(use-modules (conditions))

(define-condition-type &bad-setting &error
  bad-setting?
  (setting bad-setting-name)
  (value bad-setting-value))

(define (load-port-number file)
  "Return the port number in FILE, which holds an alist of settings."
  (with-condition-context (string-append "loading " file)
    (let ((settings (call-with-input-file file read)))
      (require-version "the file format" (assq-ref settings 'format) "^2.1")
      (let ((port (assq-ref settings 'port)))
        (unless (and (exact-integer? port) (< 0 port 65536))
          (raise (condition (&bad-setting (setting 'port) (value port))
                            (&message (message "not a port number")))))
        port))))

(define (describe file)
  (guard (e ((not-found-error? e)
             (format #f "there is no ~a; using port 80" (~ e 'what)))
            ((eof-error? e)
             (format #f "cut short at line ~a" (~ e 'position 'car)))
            ((bad-setting? e)
             (format #f "~a cannot be ~s" (bad-setting-name e)
                     (bad-setting-value e)))
            ((error? e)
             (condition->string e)))
    (format #f "port ~a" (load-port-number file))))

(define samples
  '(("good.conf" . "((format . \"2.4\") (port . 8080))")
    ("cut.conf" . "((format . \"2.4\")\n (port . 80")
    ("wrong.conf" . "((format . \"2.4\") (port . \"http\"))")
    ("old.conf" . "((format . \"1.0\") (port . 8080))")))

(define (call-with-samples thunk)
  (let ((home (getcwd))
        (directory (format #f "~a/tour-~a" (or (getenv "TMPDIR") "/tmp") (getpid))))
    (mkdir directory #o700)
    (chdir directory)
    (for-each (lambda (sample)
                (call-with-output-file (car sample)
                  (lambda (port) (display (cdr sample) port))))
              samples)
    (thunk)
    (for-each delete-file (map car samples))
    (chdir home)
    (rmdir directory)))

(define (main)
  (for-each (lambda (file) (format #t "~a: ~a~%" file (describe file)))
            (cons "missing.conf" (map car samples)))

  (guard (e ((bad-setting? e)
             (display "\nOne of them, as Guile prints it:\n")
             (print-exception (current-output-port) #f
                              (exception-kind e) (exception-args e))
             (display "\nAnd as display-condition does:\n")
             (display-condition e)))
    (load-port-number "wrong.conf")))

(call-with-error-reporting (lambda () (call-with-samples main)))
