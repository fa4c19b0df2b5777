;;; The values that a report never shows.
;;;
;;; A value is secret if a variable, a key or a field names it so, and so is all that it holds.
;;; This file finds them.  The printer in C hides them by identity, before it cuts anything short.

(define-module (conditions internal failure secrets)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure containers)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (mask
            secret-name?
            make-secrets
            merge-secrets!
            call-hiding
            find-shown-secrets!
            find-all-secrets!
            holds-secret?
            star-secrets))

(define mask "<hidden>")

;; A bare `token' or `key' is more often a parser's, or a table's.
(define secret-words
  '("password" "passwd" "passphrase" "secret" "credential" "apikey" "privatekey" "apitoken"
    "authtoken" "accesstoken" "refreshtoken" "sessiontoken" "authorization"))

(define (secret-name? name)
  "Return true if NAME is a symbol, keyword or string that says it names a secret."
  (let ((text (cond ((symbol? name) (symbol->string name))
                    ((keyword? name) (symbol->string (keyword->symbol name)))
                    (else name))))
    (and (string? text)
         (<= 6 (string-length text) 64)
         (let ((letters (string-downcase (string-delete (char-set #\- #\_) text))))
           (any (lambda (word) (string-contains letters word)) secret-words)))))

;;; A set of secrets is a pair, which secrets.h describes.

(define current-secrets (%secrets-fluid))

(define (make-secrets)
  "Return an empty set of secrets."
  (list (make-hash-table)))

(define (call-hiding secrets thunk)
  "Call THUNK, in which nothing prints SECRETS.  That may be #f."
  (with-fluids ((current-secrets secrets))
    (thunk)))

(define max-texts 200)

(define (texts-of obj)
  "Return the strings that could stand for OBJ in a message that was made before the report."
  (cond ((string? obj)
         (let ((written (object->string (string-take obj (min (string-length obj) 4000)))))
           (list (string-copy obj) (substring written 1 (- (string-length written) 1)))))
        ((symbol? obj) (list (symbol->string obj)))
        ((and (number? obj) (< (magnitude obj) 1e300)) (list (number->string obj)))
        (else '())))

(define (add-secret! secrets obj)
  (unless (or (boolean? obj) (null? obj) (unspecified? obj) (procedure? obj)
              (hashv-ref (car secrets) obj))
    (hashv-set! (car secrets) obj #t)
    (when (< (length (cdr secrets)) max-texts)
      (set-cdr! secrets (lset-union string=? (cdr secrets) (delete "" (texts-of obj)))))))

(define (merge-secrets! secrets others)
  "Add the set OTHERS to SECRETS."
  (hash-for-each (lambda (obj _) (hashv-set! (car secrets) obj #t)) (car others))
  (set-cdr! secrets (lset-union string=? (cdr secrets) (cdr others))))

;;; Finding them.

(define (search! secrets value secret? visit?)
  "Add to SECRETS those in VALUE, which is SECRET? or not.  VISIT? is called on each object, its
depth and whether it is secret, and says whether to look inside."
  (let search ((value value) (secret? secret?) (depth 0))
    (when secret?
      (add-secret! secrets value))
    (when (visit? value depth secret?)
      (if (pair? value)
          ;; An entry is secret after its key.  In a longer list, a key names only the next item.
          (let next ((rest value) (all? secret?) (this? #f))
            (cond ((not (pair? rest)) (search rest (or all? this?) (+ depth 1)))
                  ((or (eq? rest value) (visit? rest depth all?))
                   (let* ((item (car rest))
                          (key? (and (not all?) (not this?) (secret-name? item))))
                     (when all?
                       (add-secret! secrets rest))
                     (search item (or all? this?) (+ depth 1))
                     (next (cdr rest) (or all? (and key? (eq? rest value) (not (keyword? item))))
                           key?)))))
          (for-each-part (lambda (name part)
                           (search part (or secret? (secret-name? name)) (+ depth 1))
                           (visit? #f depth secret?))
                         value)))))

;; The printer stops after 500 characters, and at 32 levels.
(define shown-steps 1200)
(define shown-depth 33)

(define (find-shown-secrets! secrets name value)
  "Add to SECRETS those in the part of VALUE that can be printed.  NAME is its name, or #f."
  (let ((room? (allowance shown-steps)))
    (search! secrets value (secret-name? name)
             (lambda (obj depth secret?)
               (and (or (not obj) (pair? obj) (printed-by-parts? obj))
                    (<= depth shown-depth)
                    (room?))))))

(define all-steps 200000)

(define (searching-once room? found)
  "Return a procedure for search! that looks in each object once.  FOUND is called on each."
  (define seen (make-hash-table))
  (lambda (obj depth secret?)
    (found obj)
    (and (room?)
         (or (not obj)
             (and (or (pair? obj) (has-parts? obj))
                  (match (hashq-ref seen obj)
                    ((or 'secret (and 'plain (? (const (not secret?))))) #f)
                    (_ (hashq-set! seen obj (if secret? 'secret 'plain)))))))))

(define (find-all-secrets! secrets variables)
  "Add to SECRETS those anywhere in the alist VARIABLES, as far as time allows.  Another value
that is printed may be one of them."
  (let ((visit? (searching-once (allowance all-steps) noop)))
    (for-each (match-lambda ((name . value) (search! secrets value (secret-name? name) visit?)))
              variables)))

(define (holds-secret? obj)
  "Return true if secrets are being hidden, and OBJ may hold one.  Its printer must then not run.
From now on, those that it names are hidden too."
  (define secrets (fluid-ref current-secrets))
  (define room? (allowance (quotient all-steps 10)))
  (define found? #f)
  (define (check obj)
    (when (or (hashv-ref (car secrets) obj) (and (string? obj) (not (eq? (%mask-text obj) obj))))
      (set! found? #t)))
  (and secrets
       (begin (search! secrets obj #f (searching-once room? check))
              (or found? (and (pair? (cdr secrets)) (not (room?)))))))

;;; In the program's text.

(define telling-length 8)

(define (star-secrets line)
  "Return LINE, from a source file, with asterisks for the secrets in its strings."
  (match (fluid-ref current-secrets)
    ((or #f (_)) line)
    ((_ . texts)
     (let ((result (string-copy line)))
       (define (star! text)
         ;; The line may have only a part of a long one.
         (let* ((whole (if (< (string-length text) 4) (string-append "\"" text "\"") text))
                (size (min telling-length (string-length whole))))
           (do ((start 0 (+ start 1))) ((> (+ start size) (string-length line)))
             (when (string-contains whole line 0 (min (string-length whole) 4000)
                                    start (+ start size))
               (string-fill! result #\* start (+ start size))))))
       (for-each star! texts)
       result))))
