;;; The errors of the modules that Guile ships, provoked for real.

(use-modules (conditions)
             ((srfi srfi-18) #:prefix srfi-18:)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support situations))

(test-begin "guile-modules")

;;; The core.

(test-failures-in ()
 ((iota -1) (domain type) (what -1) "-1")
 ((map car '(1 . 2)) (domain type improper-list))
 ((for-each cons '(1) '(1 2)) (domain type) "wrong length")
 ((parameterize ((car 1)) 1) (domain type) "Not a parameter")
 ((append 5 '(1)) (domain type))
 ((append! (cons 1 5) '(1)) (domain type improper-list))
 ((string-join '("a") '(a . b)) (domain type))
 ((string-join '("a" . b)) (domain type improper-list))
 ((string '(a . b)) (domain type))
 ((filter '(a . b) '(1)) (domain type))
 ((string-join '() "" 'strict-infix) (domain value))
 ((simple-format #f "~d" 1) (domain value))
 ((run-hook (make-hook 1)) (arity))
 ((inet-pton AF_INET "nope") (domain value))
 ((strptime "%d" "x") (os domain value))
 ((getpwnam "nobody-here") (nonexistent))
 ((getgrnam "nobody-here") (os nonexistent) "not found" (irritants ()))
 ((getservbyname "nope" "tcp") (network os nonexistent) (what "nope"))
 ((getprotobyname "nope") (network os nonexistent) (what "nope"))
 ((getaddrinfo "x y" #f AI_NUMERICHOST) (network nonexistent)
  (code ,EAI_NONAME)  (who "getaddrinfo") (irritants ()))
 ((begin (false-if-exception (mkdir "/"))
         ((@ (rnrs bytevectors) utf8->string) #vu8(255)))
  (encoding) (errno absent))
 ((read (open-input-string "#.1")) (simple read lexical))
 ((dynamic-func "no_such_symbol" (dynamic-link)) (nonexistent)
  (what "no_such_symbol")))

(provided-that since-3.0.8? "older releases give one reason for any library that fails"
  (test-failures
   ((dynamic-link "libnope") (file not-found nonexistent) (what "libnope.so"))
   ((dynamic-link "/no/such/library") (file not-found nonexistent)
    (what "/no/such/library"))))

(test-equal "a guard finds the name of a missing group"
  '("nobody-here" "entry not found: \"nobody-here\"")
  (guard (e (#t (list (condition-what e) (condition-message e))))
    (getgrnam "nobody-here")))

(define (closed-file)
  (let ((port (open-input-file "/dev/null")))
    (close-port port)
    port))

(test-failures
 ((fsync (closed-file)) (closed))
 ((fcntl (closed-file) F_GETFL) (closed))
 ((select (list (closed-file)) '() '() 0) (closed))
 ((chmod (closed-file) #o644) (closed))
 ((string-length (opaque (closed-file))) (domain type)))

(call-with-scratch-directory
 (lambda (directory)
   (define junk (write-file (in-vicinity directory "junk.so") 'junk))
   (test-failures ((dynamic-link junk) (file) (what ,junk)))
   (provided-that (file-exists? "/dev/full") "there is no full device"
     (test-failures ((copy-file junk "/dev/full") (file os))))))

;;; Modules and records.

(test-failures-in ()
 ((import (only (srfi srfi-1) nope)) (simple undefined) (what nope)
  "no binding `nope'")
 ((import (rename (srfi srfi-1) (nope a))) (simple undefined) (what nope))
 ((use-modules ((srfi srfi-1) #:hide (nope))) (simple undefined) (what nope))
 ((use-modules ((srfi srfi-1) #:select (nope))) (undefined) (what nope))
 ((use-modules (no such module)) (simple nonexistent) (what (no such module)))
 ((use-modules ((rnrs base) #:version (5))) (simple version-skew))
 ((module-ref (current-module) 'nope) (simple undefined) (what nope))
 ((lookup-duplicates-handlers 'nope) (simple domain value) (what nope))
 ((record-modifier (make-record-type 'r '((immutable a))) 'a)
  (simple immutability) (what a))
 ((make-record-type 'r '() #:parent (make-record-type 'p '()))
  (simple domain value))
 ((make-record-type 5 '()) (simple domain type) (what 5))
 (((record-accessor (make-record-type 'r '(a)) 'a) 5) (domain type))
 ((simple-exceptions 5) (simple domain type) (what 5))
 ((make-exception-type 'e 5 '()) (simple domain type) (what 5))
 (((exception-accessor &error car) (make-exception)) (simple domain type))
 ((make-record-type 'r '() #:opaque? #f
                    #:parent (make-record-type 'p '() #:opaque? #t #:extensible? #t))
  (simple domain value))
 ((map (lambda (fields) (make-record-type 'r fields #:uid 'clashing)) '((a) (b)))
  (simple domain value))
 ((let ((module (make-module)))
    (module-define! module 'own 1)
    (set-module-public-interface! module (make-module))
    (module-re-export! module '(own)))
  (simple domain value) (what own))
 ((version-matches? '(a) '(1)) (simple domain value) (what a)))

(test-failures-in ((oop goops))
 ((slot-ref (make <object>) 'absent) (domain nonexistent))
 ((slot-ref (make (make-class '() '((unset)))) 'unset) (undefined))
 ((slot-ref (make <object>) 5) (domain type) "Not a symbol")
 ((make <object> 1) (domain type)))

;;; A user's own words are no evidence.

(test-failures
 ((error "Key not in table of contents" 5) (simple))
 ((error "Key not in table" 5) (simple))
 ((error "Key not in table" 5 '(1)) (simple))
 ((error "No variable named like that") (simple))
 ((error "no code for module" "seven") (simple))
 ((error "field is immutable") (simple))
 ((error "Too few values returned to continuation of the story") (simple))
 ((error "Circular structure in position 3") (simple))
 ((error 'seek "port is not seekable") (simple))
 ((error "no binding `force' in the law") (simple))
 ((scm-error 'misc-error "me" "Unable to find file ~S here" '("a") #f)
  (misc-error)))

(test-equal "nor is a key that Guile happens to use too"
  '((try-again) (no-data) (signal) (limit-exceeded) (parser-error) (bad-request))
  (map (lambda (key) (condition-types (caught (throw key 1))))
       '(try-again no-data signal limit-exceeded parser-error bad-request)))

;;; SRFIs.

(test-failures-in ((srfi srfi-1))
 ((fold + 0 '(1 . 2)) (domain type improper-list))
 ((fold + 0 (circular-list 1)) (domain type circular-list))
 ((fold + 0 5) (domain type))
 ((map - '(1 . 2)) (domain type improper-list))
 ((for-each - (circular-list 1)) (domain type circular-list))
 ((map + (circular-list 1) (circular-list 1)) (domain type circular-list))
 ((length+ '(1 . 2)) (domain type improper-list))
 ((null-list? 2) (simple domain type improper-list))
 ((list-tabulate -1 -) (domain type)))

(test-failures-in ((srfi srfi-19))
 ((string->date "x" "~Y") (domain value) (who string->date))
 ((current-time 'sundial) (domain value) "sundial")
 ((current-time time-thread) (unsupported)))

(test-failures-in ((srfi srfi-4) (srfi srfi-4 gnu) (srfi srfi-10) (srfi srfi-27)
                   (srfi srfi-37) (srfi srfi-38) (srfi srfi-41) (srfi srfi-42)
                   (srfi srfi-69) (srfi srfi-171))
 ((any->u8vector 5) (domain type) (what 5))
 ((read (open-input-string "#,(nope)")) (simple read lexical) (what nope))
 ((random-source-make-reals default-random-source 2) (simple domain range))
 ((args-fold '("-a") (list (option '(#\a) #t #f list)) list list)
  (domain value) "-a")
 ((read-with-shared-structure (open-input-string "#1#")) (simple read lexical))
 ((stream-car 5) (domain type))
 ((read-with-shared-structure (open-input-string "(#1=a #1=b)"))
  (simple read lexical) (what 1))
 ((read-with-shared-structure (open-input-string "#1x")) (simple read lexical))
 ((list-ec (:range i 0 1 0) i) (simple domain value))
 ((hash-table-ref (make-hash-table) 'k) (simple nonexistent) (what k))
 ((make-hash-table equal? hash #:weak 'nope) (simple domain value))
 ((tsegment 0) (simple domain value)))

(define (joined thunk . timeout)
  (let ((thread (srfi-18:make-thread thunk)))
    (srfi-18:thread-start! thread)
    (caught (apply srfi-18:thread-join! thread timeout))))

(test-equal "a join times out" '(timeout)
  (let ((held (srfi-18:make-mutex)))
    (srfi-18:mutex-lock! held)
    (let ((raised (joined (lambda () (srfi-18:mutex-lock! held)) 0)))
      (srfi-18:mutex-unlock! held)
      (condition-types raised))))
(test-equal "a thread was terminated" '(termination)
  (condition-types
   (joined (lambda () (srfi-18:thread-terminate! (srfi-18:current-thread))))))
(test-equal "what a thread raised is the cause" '((uncaught) #t #t "no disk")
  (let ((c (joined (lambda () (error "no disk")))))
    (list (condition-types c) (srfi-18:uncaught-exception? c)
          (contains? (condition->string c) "no disk")
          (condition-message (condition-subcondition c)))))
(test-equal "it is put into words, here and after a trip"
  (make-list 2 '("the thread ended with an exception: no disk" #t))
  (let ((c (joined (lambda () (error "no disk")))))
    (map (lambda (c) (list (condition->string c) (srfi-18:uncaught-exception? c)))
         (list c (datum->condition (condition->datum c))))))
(test-equal "a mutex was abandoned" '(concurrency)
  (let ((mutex (srfi-18:make-mutex)))
    (joined (lambda () (srfi-18:mutex-lock! mutex)))
    (condition-types (caught (srfi-18:mutex-lock! mutex)))))

;;; (ice-9 ...) and (system ...).

(test-failures-in ((ice-9 common-list) (ice-9 copy-tree) (ice-9 format)
                   (ice-9 i18n) (ice-9 optargs) (ice-9 poll) (ice-9 popen)
                   (ice-9 r5rs) (ice-9 rdelim) (ice-9 runq) (ice-9 vlist))
 ((butlast '(1) -1) (simple domain range) (what -1))
 ((format #f 5) (simple domain type) (what 5))
 ((locale-day 9) (domain range) (what 9))
 ((locale-day 'monday) (domain type) (what monday))
 ((let-keywords '(#:b 1 #:c 2) #f (a) a) (domain value) (irritants (#:b)))
 ((poll-set-port (make-empty-poll-set) 3) (simple domain range) (what 3))
 ((close-pipe (open-input-string "")) (simple domain value))
 ((scheme-report-environment 4) (domain value) (what 4))
 ((read-line (open-input-string "a") 'nope) (simple domain value) (what nope))
 ((runq-control (make-void-runq) 'nope) (not-understood domain value) "nope")
 ((vhash-assq 1 5) (domain type)))

(test-failures-in ((statprof) (system base compile) (system base target))
 ((dynamic-wind (lambda () (statprof-reset 0 50000 #f) (statprof-start))
                (lambda () (statprof-reset 0 50000 #f))
                statprof-stop)
  (simple state))
 ((compile 1 #:from 'bytecode #:to 'scheme) (simple unsupported))
 ((with-target "nope-none-none" list) (simple unsupported) (what "nope"))
 (((@@ (language ecmascript base) ->object) '())
  (TypeError domain type)))

(provided-that (<= (string->number (micro-version)) 8)
    "later releases fill these messages in, and so they look like a user's"
  (test-failures-in ((ice-9 format) (system vm traps))
   ((import (rename (srfi srfi-1) (fold any))) (simple domain value) "`any'")
   ((format 'nowhere "a") (simple domain type) "`nowhere'")
   ((trap-at-source-location 5 1 list) (simple domain type) "expected string?")
   ((trap-at-source-location "absent.scm" 1 list) (simple nonexistent) "absent.scm:1")))

;;; The web.  Its parsers read from strings here.

(test-failures-in ((web client) (web http) (web request) (web response) (web uri))
 ((build-uri 'http #:host "a b") (uri-error domain value)
  (message "Expected valid host: \"a b\""))
 ((uri-decode "a\u03bb") (uri-error domain value))
 ((read-request (open-input-string "HELLO\r\n")) (bad-request read lexical)
  "\"HELLO\"")
 ((read-request (open-input-string "GET ~ HTTP/1.1 ~\r\n"))
  (bad-request read lexical))
 ((build-request 5) (bad-request domain value))
 ((read-response (open-input-string "HELLO\r\n")) (bad-response read lexical))
 ((build-response #:code 5000) (bad-response domain value) "5000")
 ((read-response-body
   (read-response
    (open-input-string "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nabc")))
  (bad-response input eof) "3 bytes of 9")
 ((read-request-body
   (read-request
    (open-input-string "PUT / HTTP/1.0\r\nContent-Length: 9\r\n\r\nabc")))
  (bad-request input eof) "3 bytes of 9")
 ((read-headers (open-input-string "")) (bad-header read lexical eof))
 ((parse-header 'date "soon") (bad-header read lexical)
  (message "Bad date header: \"soon\""))
 ((parse-header 'content-length "x") (bad-header-component read lexical))
 ((open-socket-for-uri (string->uri-reference "a")) (simple domain value))
 ((open-socket-for-uri 5) (simple domain value) (what 5)))

;; A test has no certificate authority, so it throws as (web client) does.
(test-failures
 ((throw 'tls-certificate-error 'host-mismatch 'certificate "a.test")
  (network security) (what "a.test"))
 ((throw 'tls-certificate-error 'invalid-certificate 'certificate "a.test" '(old))
  (network security) "(old)")
 ((throw 'gnutls-not-available "no module") (unsupported) "no module"))

;;; XML and Texinfo.

(test-failures-in ((sxml match) (sxml simple) (texinfo) (texinfo string-utils))
 ((xml->sxml "<a>\n</b>") (parser-error read lexical) (position (2 . 4))
  (message "[GIMatch] broken for (END . b) while expecting END a") (irritants ()))
 ((xml->sxml "<a>") (parser-error read lexical eof))
 ((xml->sxml "<a x=1>") (parser-error read lexical) "character #\\1 (0x31)")
 ((sxml->xml '(#{1a}#) (%make-void-port "w")) (simple domain value))
 ((sxml->xml '(a:b:c) (%make-void-port "w")) (simple domain value))
 ((sxml-match '(a) ((b) 1)) (simple match))
 ((eval-string "(sxml-match 1 ((a ,x ,x) 1))") (syntax) "duplicate pattern")
 ((texi-fragment->stexi "@nope") (parser-error read lexical) "command nope")
 ((transform-string "a" 5 "b") (bad-type domain type)))

(call-with-scratch-directory
 (lambda (directory)
   (define file (write-file (in-vicinity directory "a.xml") '<a></b>))
   (define port (open-input-file file))
   (define raised (caught ((@ (sxml simple) xml->sxml) port)))
   (test-equal "a parser's error says where in which file" (list file '(1 . 7))
     (list (condition-ref raised 'source) (condition-position raised)))
   (close-port port)
   (test-equal "until the port is closed" '(message irritants)
     (condition-properties raised))))

(test-end "guile-modules")
