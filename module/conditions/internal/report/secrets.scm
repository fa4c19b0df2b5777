;;; The values that a report never shows.

(define-module (conditions internal report secrets)
  #:use-module (srfi srfi-1)
  #:export (mask
            secret-name?
            find-secrets
            secret?
            mask-secrets))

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

(define max-steps 500)

(define (find-secrets name value)
  "Return the secrets in the variable NAME, whose value is VALUE.  They include
what a key, a keyword or a field in it names as secret."
  (define steps max-steps)
  (define (search value secret? found)
    (set! steps (- steps 1))
    (let ((found (if (and secret? (not (boolean? value)) (not (null? value)))
                     (cons value found)
                     found)))
      (cond ((negative? steps) found)
            ((pair? value)
             (let ((found (search (car value) secret? found))
                   (rest (cdr value)))
               (cond ((or secret? (not (secret-name? (car value)))) (search rest secret? found))
                     ((pair? rest) (search (cdr rest) #f (search (car rest) #t found)))
                     (else (search rest #t found)))))
            ((vector? value)
             (fold (lambda (index found) (search (vector-ref value index) secret? found))
                   found (iota (min (vector-length value) max-steps))))
            ((record? value)
             (let ((type (record-type-descriptor value)))
               (if (record-type-opaque? type)
                   found
                   (fold (lambda (field found)
                           (search ((record-accessor type field) value)
                                   (or secret? (secret-name? field)) found))
                         found (record-type-fields type)))))
            (else found))))
  (search value (secret-name? name) '()))

(define (secret? value secrets)
  "Return true if VALUE is one of SECRETS."
  (any (lambda (secret) (or (eqv? value secret) (and (string? value) (equal? value secret))))
       secrets))

(define (replace-all text old new)
  (let ((start (string-contains text old)))
    (if start
        (string-append (string-take text start) new
                       (replace-all (string-drop text (+ start (string-length old))) old new))
        text)))

(define (mask-secrets text secret-texts)
  "Return TEXT with a mask for each of SECRET-TEXTS in it."
  (fold (lambda (secret text) (if (string-null? secret) text (replace-all text secret mask)))
        text secret-texts))
