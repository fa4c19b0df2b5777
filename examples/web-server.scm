;;; A web server whose handler may fail.  Each error is logged as one line of JSON on
;;; standard error, the client gets status 500, and the server goes on.
;;;
;;; It needs guile-json.  Run it with: ./run examples/web-server.scm
;;; Then ask for /share/12/4, and for /share/12/0, at the address that it prints.

(use-modules (conditions)
             (ice-9 match)
             (json)
             (web request)
             (web response)
             (web server)
             (web uri))

(define (answer code text)
  (values (build-response #:code code #:headers '((content-type text/plain)))
          (string-append text "\n")))

(define (share total people)
  (number->string (/ total people)))

(define (route request)
  (match (split-and-decode-uri-path (uri-path (request-uri request)))
    (("share" (= string->number (? number? total)) (= string->number (? number? people)))
     (answer 200 (share total people)))
    (_ (answer 404 "no such page"))))

(define (log-error e)
  (let ((port (current-error-port)))
    (scm->json (condition->log-fields e) port)
    (newline port)
    (force-output port)))

(define (handler request _)
  (call-with-error-boundary
   (lambda ()
     (with-condition-context (string-append "serving " (uri-path (request-uri request)))
       (route request)))
   (lambda (_) (answer 500 "something went wrong"))
   #:report log-error))

(define (main)
  (let ((listener (socket PF_INET SOCK_STREAM 0)))
    ;; With port 0, the system chooses one that is free.
    (bind listener AF_INET INADDR_LOOPBACK 0)
    (listen listener 16)
    (simple-format #t "http://127.0.0.1:~a~%" (sockaddr:port (getsockname listener)))
    (force-output)
    (run-server handler 'http (list #:socket listener))))

(call-with-error-reporting main #:program "web-server")
