;;; Why a lookup found nothing.
;;;
;;; Keys are values.  So a hint that shows one is marked, and the printer hides secret ones.

(define-module (conditions internal origin lookups)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure secrets)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin paths)
  #:use-module (conditions internal origin suppliers)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (lookup-hints))

(define max-keys 10000)
(define max-keys-shown 6)

(define (key-text key)
  (cond ((string? key) key)
        ((symbol? key) (symbol->string key))
        ((keyword? key) (symbol->string (keyword->symbol key)))
        ((number? key) (number->string key))
        (else (string key))))

(define (shown key)
  (let ((text (shorten (written key) 40)))
    (if (and (symbol? key) (string=? text (key-text key))) (%format "'~a'" text) text)))

(define (revealing template . arguments)
  (list (make-note #:text (apply %format template arguments) #:reveals-values? #t)))

(define (miss-hints name key keys)
  "Return hints on why Guile's procedure NAME did not find KEY among KEYS."
  (define plain (filter plain-key? keys))
  (define (same-text? other)
    (string=? (key-text other) (key-text key)))
  (define (near-keys)
    (let ((near (%near-names (string->symbol (key-text key))
                             (map (compose string->symbol key-text) (remove number? plain)))))
      (filter (lambda (other) (memq (string->symbol (key-text other)) near)) plain)))
  (cond ((null? keys) (list (hint "'~a' found nothing, as there are no entries" name)))
        ((and (member key plain) (not (eq? (entry-test name) equal?)))
         (list (hint "the key is there, but '~a' compares with '~a', which tells apart \
~as that are equal; '~a' would find it" name (procedure-name (entry-test name))
                     (if (string? key) "string" "number") (by-equal name))))
        ((member key plain)
         (list (hint "the key is there, but was not stored with 'hash-set!', so '~a' misses it"
                     name)))
        ((find same-text? plain)
         => (lambda (other)
              (list (hint "the key is ~a, but that entry's key is ~a"
                          (describe-value key) (describe-value other)))))
        ((and (not (number? key)) (pair? (near-keys)) (<= (length (near-keys)) 3))
         (revealing "there is no key ~a; did you mean ~a?" (shown key)
                    (either (sort (map shown (near-keys)) string<?))))
        ((every (lambda (other) (not (equal? (describe-value other) (describe-value key)))) keys)
         (list (hint "the key is ~a, and none of the keys there is" (describe-value key))))
        ((and (= (length plain) (length keys)) (<= (length keys) max-keys-shown))
         (revealing "there is no key ~a, only ~a" (shown key)
                    (string-join (sort (map shown keys) string<?) ", ")))
        (else (revealing "there is no key ~a among the ~a" (shown key) (length keys)))))

(define (by-equal name)
  (case name
    ((assq assv) 'assoc)
    ((assq-ref assv-ref) 'assoc-ref)
    ((hashq-ref hashv-ref) 'hash-ref)
    (else 'hash-get-handle)))

(define (lookup-hints call value)
  "Return hints on why CALL gave VALUE, if it is a lookup that is known to have found nothing."
  (match (and (not value) (lookup-parts call) (map constant-behind (lookup-parts call)))
    ((container (? plain-key? key))
     (let ((name (guiles-operator call))
           (keys (container-keys container)))
       ;; A table may have got the key since, so it is asked as the program asked.
       (if (and keys (<= (length keys) max-keys) (not (finds? name container key))
                (not (holds-secret? key)))
           (miss-hints name key keys)
           '())))
    (_ '())))

(define (finds? name container key)
  (let ((same? (entry-test name)))
    (if (hash-table? container)
        ((cond ((eq? same? eq?) hashq-get-handle)
               ((eq? same? eqv?) hashv-get-handle)
               (else hash-get-handle))
         container key)
        (any (lambda (entry) (same? key (car entry))) container))))
