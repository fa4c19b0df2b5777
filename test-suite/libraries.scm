;;; The errors of other libraries, provoked for real where they are
;;; installed; and `register-throw!'.

(use-modules (conditions)
             (ice-9 binary-ports)
             (ice-9 threads)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support situations))

(test-begin "libraries")

(test-failures-in ((json))
 ((json-string->scm "[1,\n nope]") (json-invalid read lexical)
  (message "Invalid JSON") (position (2 . 3)) (irritants ()))
 ((scm->json-string (vector 1+i)) (json-invalid domain value) "1.0+1.0i"))

(test-failures-in ((sqlite3))
 ((sqlite-exec (sqlite-open ":memory:") "selec ~") (sqlite-error)
  (who sqlite-exec) (code 1) "syntax error" (irritants ()))
 ((sqlite-prepare (sqlite-open ":memory:") "select * from t") (sqlite-error)
  (who sqlite-prepare) (message "no such table: t"))
 ((sqlite-open "/no/such/directory/db") (sqlite-error file) (code 14))
 ((sqlite-bind (sqlite-prepare (sqlite-open ":memory:") "select 1") 3 1)
  (sqlite-error domain range) (code 25) (who absent)))

(call-with-scratch-directory
 (lambda (directory)
   (test-failures-in ((git))
    ((begin (libgit2-init!) (repository-open ,directory)) (git-error nonexistent)
     (who libgit2) (code -3) (class 6) "could not find repository")
    ((repository-head (repository-init ,directory)) (git-error state) (code -9))
    ((reference-lookup (repository-open ,directory) "a b")
     (git-error domain value) "'a b'"))))

(test-failures-in ((gnutls))
 ((import-x509-certificate #vu8(1 2) x509-certificate-format/pem) (gnutls-error)
  (who import-x509-certificate) (code -207) "Base64")
 ((set-session-priorities! (make-session connection-end/client) "NOPE")
  (gnutls-error) (code -50) (irritants (0)))
 ((let ((server (socket AF_INET SOCK_STREAM 0))
        (client (socket AF_INET SOCK_STREAM 0))
        (session (make-session connection-end/client)))
    (bind server AF_INET INADDR_LOOPBACK 0)
    (listen server 1)
    (connect client (getsockname server))
    (let ((peer (car (accept server))))
      (shutdown peer 1)
      (set-session-default-priority! session)
      (set-session-credentials! session (make-certificate-credentials))
      (set-session-transport-fd! session (fileno client))
      (dynamic-wind (const #t)
                    (lambda () (handshake session))
                    (lambda () (for-each close-port (list server client peer))))))
  (gnutls-error network eof) (who handshake)))

;; It logs each error as well.
(with-error-to-port (%make-void-port "w")
  (lambda ()
    (test-failures-in ((ssh key) (ssh session))
     ((private-key-from-file "/no/such/key") (guile-ssh-error)
      "does not exist" (irritants ("/no/such/key")))
     ((string->public-key "x" 'rsa) (guile-ssh-error)
      (who "string->public-key") (irritants ("x" rsa)))
     ((session-set! (make-session) 'nope 1) (guile-ssh-error) "option")
     ((make-session #:host "localhost" #:config 5) (guile-ssh-error)
      (message "Wrong 'config' value") (irritants (5))))))

(test-failures-in ((zlib) (ice-9 binary-ports))
 ((uncompress #vu8(1 2 3 4)) (zlib-error input) (who uncompress) (code -3)
  "corrupt")
 ((get-u8 (make-zlib-input-port (open-bytevector-input-port #vu8(1 2 3 4))))
  (zlib-error input) (message "incorrect header check"))
 ((make-zlib-output-port (%make-void-port "w") #:level 99)
  (zlib-error domain value) (who deflate-init!) (code -2))
 (((@@ (zlib) gzdopen) -1 "r") (zlib-error) (who gzdopen) (code absent)))

(call-with-scratch-directory
 (lambda (directory)
   (define file (in-vicinity directory "corrupt.gz"))
   (call-with-output-file file
     (lambda (port) (put-bytevector port #vu8(#x1f #x8b 8 0 0 0 0 0 0 3 7 7 7 7))))
   (test-failures-in ((zlib) (ice-9 binary-ports))
    ((get-u8 (make-gzip-input-port (open-input-file ,file)))
     (zlib-error input) (who gzread!) "corrupt")
    ((call-with-gzip-input-port (open-input-file ,file) get-bytevector-all)
     (zlib-error input) (who gzread!) "corrupt"))))

(test-failures-in ((zstd) (ice-9 binary-ports))
 ((get-u8 (make-zstd-input-port (open-bytevector-input-port #vu8(1 2 3 4 5 6 7 8))))
  (zstd-error input) (who decompress!) (code 10) "not in zstd format")
 ((get-u8 (make-zstd-input-port (open-bytevector-input-port #vu8(#x28 #xb5 #x2f #xfd 0))))
  (zstd-error eof) (who decompress!) "ended early")
 ((throw 'zstd-error 'compress! (- (expt 256 ((@ (system foreign) sizeof) '*)) 70))
  (zstd-error) (code 70) "buffer is too small"))

(test-failures-in ((lzlib) (ice-9 binary-ports))
 ((get-u8 (make-lzip-input-port (open-input-string "this is not compressed at all")))
  (lzlib-error input) (who lz-decompress-read) (code 4) "not in lzip format")
 ((get-u8 (make-lzip-input-port (open-bytevector-input-port #vu8(76 90 73 80 1 12 0 0))))
  (lzlib-error eof) (who lz-decompress-read) (code 5) "ended early"))

(call-with-scratch-directory
 (lambda (directory)
   (define source (in-vicinity directory "stub.c"))
   (define library (in-vicinity directory "libgcrypt.so.99"))
   (call-with-output-file source
     (lambda (port)
       (display "const char *gcry_strsource (int code) { return \"stub\"; }
                 const char *gcry_strerror (int code) { return \"version 99\"; }" port)))
   (provided-that (and (zero? (car (run-command "cc" "-shared" "-fPIC" "-o" library source)))
                       (zero? (car (run-guile `(dynamic-link ,library)))))
                  "cc can build a library for this Guile"
     (test-equal "any major version of a library is asked for its message"
       '(0 "stub: version 99")
       (run-guile '(use-modules (conditions))
                  `(dynamic-link ,library)
                  '(display (condition-message (guard (e (#t e)) (throw 'gcry-error 1)))))))))

(test-failures-in ((gcrypt hash) (gcrypt mac) (gcrypt pk-crypto))
 ((string->canonical-sexp "(a") (gcry-error) (who string->canonical-sexp)
  (code 16777419) "gcrypt: " "S-expression")
 ((generate-key (string->canonical-sexp "(genkey (nope))")) (gcry-error)
  (who generate-key) "algorithm")
 ((open-hash-port 9999) (gcrypt-error) "algorithm"))

(test-equal "a throw that does not fit is read as any other" '()
  (remove (lambda (key)
            (let ((c (caught (throw key #t #t #t #t #t))))
              (equal? (list (condition-types c) (condition->alist c))
                      `((,key) ((irritants #t #t #t #t #t))))))
          '(json-invalid sqlite-error git-error gnutls-error gcry-error
            guile-ssh-error zlib-error zstd-error lzlib-error uri-error bad-header
            parser-error)))

(test-equal "whatever is thrown to a known key is readable" '()
  (let* ((closed (let ((port (open-input-string ""))) (close-port port) port))
         (values `(#f a "~a" -3 () (1 . 2) ,closed ,(expt 2 70)))
         (state (seed->random-state 12)))
    (filter-map
     (lambda (key)
       (any (lambda (_)
              (let* ((args (list-tabulate
                            (random 5 state)
                            (lambda (_) (list-ref values (random 8 state)))))
                     (c (caught (apply throw key args))))
                (and (not (and (error? c) (list? (condition-irritants c))
                               (list? (condition->alist (classify-condition c)))
                               (string? (condition->string c))))
                     (cons key args))))
            (iota 60)))
     (delq 'quit ((@ (conditions internal core) %classified-keys))))))

;;; Registering.

(register-throw! 'db-error #:types '(storage timeout)
                 #:arguments '(who code #f message) #:message "no ~ reason")
(register-throw! 'lost #:types '(file not-found) #:arguments '(what))
(register-throw! 'plain #:types '(network) #:message "it broke")

(test-failures
 ((throw 'db-error 'query 5 'noise "100~ full") (db-error storage timeout)
  (who query) (code 5) (message "100~ full") (irritants ()))
 ((throw 'db-error #f 5 'noise #f) (db-error storage timeout)
  (message "no ~ reason") (who absent))
 ((throw 'plain 1 2) (plain network) (message "it broke") (irritants (1 2)))
 ((scm-error 'plain "me" "~a left" '(3) #f) (plain network) (message "3 left")))

(test-equal "the key is the first type, and catch sees what it saw"
  '((db-error storage timeout) (db-error a 5 b "c"))
  (list (condition-types (caught (throw 'db-error 'a 5 'b "c")))
        (catch 'db-error (lambda () (throw 'db-error 'a 5 'b "c")) list)))
(test-equal "a skipped argument is no property"
  '((who . a) (message . "c") (irritants) (code . 5))
  (condition->alist (caught (throw 'db-error 'a 5 'b "c"))))
(test-equal "the record types follow" '(#t "f" #f)
  (let ((c (caught (throw 'lost "f"))))
    (list (i/o-file-does-not-exist-error? c) (i/o-error-filename c)
          (message-condition? c))))
(test-equal "a throw that does not fit its description gets nothing from it"
  '(((db-error) (irritants 1)) ((db-error) (irritants a 5 b 7))
    ((db-error) (irritants 1 5 b "c")))
  (map (lambda (args)
         (let ((c (caught (apply throw 'db-error args))))
           (cons (condition-types c) (condition->alist c))))
       '((1) (a 5 b 7) (1 5 b "c"))))
(test-equal "a description is copied, and the latest counts" '((again b) "m")
  (let ((types (list 'b)) (message (string #\m)))
    (register-throw! 'again #:types '(a))
    (register-throw! 'again #:types types #:message message)
    (set-car! types 'changed)
    (string-set! message 0 #\x)
    (let ((c (caught (throw 'again))))
      (list (condition-types c) (condition-message c)))))

(register-throw! 'zlib-error #:types '(compression))
(test-failures
 ((throw 'zlib-error 'uncompress -3) (zlib-error compression input) (code -3)))

(test-raises "a key is a symbol" (type-error? "register-throw!" "\"k\"")
  (register-throw! "k"))
(test-raises "Guile's keys are refused" (value-error? "system-error" "Guile's own")
  (register-throw! 'system-error))
(test-raises "types are symbols" (type-error? "list of symbols" "(1)")
  (register-throw! 'k #:types '(1)))
(test-raises "arguments are a list" (improper-list-error? "#:arguments")
  (register-throw! 'k #:arguments '(a . b)))
(test-raises "of names" (type-error? "symbol or #f" "1")
  (register-throw! 'k #:arguments '(1)))
(test-raises "each once" (value-error? "two arguments" "'a'")
  (register-throw! 'k #:arguments '(a #f #f a)))
(test-raises "a message is a string" (type-error? "#:message" "5")
  (register-throw! 'k #:message 5))

(test-equal "no thread's description is lost" '()
  (let ((keys (list-tabulate
               4 (lambda (_) (list-tabulate 300 (lambda (_) (gensym)))))))
    (for-each join-thread
              (map (lambda (share)
                     (call-with-new-thread
                      (lambda ()
                        (for-each (lambda (key)
                                    (register-throw! key #:types '(timeout)))
                                  share))))
                   keys))
    (remove (lambda (key) (timeout-error? (caught (throw key))))
            (concatenate keys))))

(test-end "libraries")
