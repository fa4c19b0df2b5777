;;; A call with the wrong number of arguments, or an unknown keyword.

(define-module (conditions internal report explainers arguments)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report spelling)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (explain-arity
            explain-keyword))

(define (arguments count)
  (case count
    ((0) "no arguments")
    ((1) "1 argument")
    (else (%format "~a arguments" count))))

(define (describe name signature)
  (define (marked marker names)
    (if (null? names) '() (cons marker names)))
  (let* ((required (signature-required signature))
         (optional (signature-optional signature))
         (keywords (signature-keywords signature))
         (rest (signature-rest signature))
         (least (length required))
         (most (+ least (length optional))))
    (string-append
     (cond (rest (string-append "at least " (arguments least)))
           ((= least most) (arguments least))
           (else (%format "~a to ~a arguments" least most)))
     (if (null? keywords) "" " and keywords")
     (if (and (every symbol? (append required optional))
              (or (positive? most) (pair? keywords)))
         (%format ", as in ~a"
                  `(,(or name '_) ,@required ,@(marked #:optional optional)
                    ,@(marked #:key (map keyword->symbol keywords))
                    ,@(if (null? keywords) (or rest '()) '())))
         ""))))

(define (subject name)
  (if name (%format "'~a'" name) "the procedure"))

(define (frame-signatures frame)
  (if frame (address-signatures (frame-code-address frame)) '()))

(define (explain-arity failure)
  "Say which arguments the procedure takes."
  (define (takes name signatures)
    (if (null? signatures)
        '()
        (list (hint "~a takes ~a" (subject name)
                    (string-join (map (lambda (signature) (describe name signature))
                                      signatures)
                                 "; or ")))))
  (let ((callee (failure-raising-frame failure))
        (procedure (failure-property failure 'what)))
    (match (frame-signatures callee)
      (() (if (procedure? procedure)
              (takes (procedure-name procedure) (procedure-signatures procedure))
              '()))
      (signatures (takes (frame-name callee) signatures)))))

(define (explain-keyword failure)
  "Offer a near keyword, or else all that the procedure takes."
  (let* ((callee (failure-raising-frame failure))
         (keyword (failure-property failure 'what))
         (known (append-map signature-keywords (frame-signatures callee))))
    (if (or (not (keyword? keyword)) (null? known) (memq keyword known))
        '()
        (match (near-names (keyword->symbol keyword) (map keyword->symbol known))
          (() (list (hint "~a takes ~a" (subject (frame-name callee))
                          (either (map (lambda (keyword) (%format "~s" keyword)) known)))))
          (near (did-you-mean "#:~a" near))))))
