;;; Hints for a call with the wrong arguments.

(define-module (conditions internal report hints calls)
  #:use-module (conditions internal report hints spelling)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (arity-hints
            keyword-hints))

(define (arguments count)
  (case count
    ((0) "no arguments")
    ((1) "1 argument")
    (else (simple-format #f "~a arguments" count))))

(define (describe name signature)
  (match signature
    ((required optional keywords rest)
     (define (marked marker names)
       (if (null? names) '() (cons marker names)))
     (let ((least (length required))
           (most (+ (length required) (length optional))))
       (string-append
        (cond (rest (string-append "at least " (arguments least)))
              ((= least most) (arguments least))
              (else (simple-format #f "~a to ~a arguments" least most)))
        (if (null? keywords) "" " and keywords")
        (if (and (every symbol? (append required optional))
                 (or (positive? most) (pair? keywords)))
            (simple-format #f ", as in ~a"
                           `(,(or name '_) ,@required ,@(marked #:optional optional)
                             ,@(marked #:key (map keyword->symbol keywords))
                             ,@(if (null? keywords) (or rest '()) '())))
            ""))))))

(define (subject name)
  (if name (simple-format #f "'~a'" name) "the procedure"))

(define (arity-hints name signatures)
  "Return the hints for a call of the procedure NAME that fits none of its
SIGNATURES."
  (if (null? signatures)
      '()
      (list (string-append (subject name) " takes "
                           (string-join (map (lambda (signature) (describe name signature))
                                             signatures)
                                        "; or ")))))

(define (keyword-hints keyword name signatures)
  "Return the hints for KEYWORD, which the procedure NAME does not take."
  (let ((known (append-map third signatures)))
    (match (near-names (keyword->symbol keyword) (map keyword->symbol known))
      (() (if (or (null? known) (memq keyword known))
              '()
              (list (string-append (subject name) " takes "
                                   (either (map object->string known))))))
      (near (did-you-mean "#:~a" near)))))
