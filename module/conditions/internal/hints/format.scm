;;; A call of `format' that lacks its destination, or whose string does not fit.

(define-module (conditions internal hints format)
  #:use-module (conditions internal failure failure)
  #:use-module (ice-9 match)
  #:autoload (conditions internal failure code) (failure-form)
  #:autoload (conditions internal source format-string) (format-call-fault missing-destination)
  #:autoload (conditions internal source forms) (form->datum form-kind form-operands form-operator)
  #:export (explain-format))

(define (raiser failure)
  "Return `simple' or `full' for the kind of `format' that raised FAILURE, or #f.
This is asked of many errors, so it only looks at what was thrown."
  (match (failure-throw-arguments failure)
    (("simple-format" . _) 'simple)
    ((_ (or "error in format" "format: expected a string for format string ~S"
            "format: bad destination `~~a' ~S")
        . _)
     'full)
    ((_ _ (or ("error in format") ("format: expected a string for format string" _)
              ("format: bad destination `~a'" _))
        . _)
     'full)
    ((_ "Wrong number of arguments to ~A" ((? procedure? procedure)) . _)
     (cond ((eq? procedure simple-format) 'simple)
           ((eq? procedure format) 'full)
           (else #f)))
    (_ #f)))

(define (literal-string form)
  "Return the text of FORM if it is a string whose directives are plain to see."
  (and (eq? (form-kind form) 'string)
       (let ((text (form->datum form)))
         ;; A tilde could be hidden in, or be followed by, an escape.
         (and (not (string-contains text "~\\")) (not (string-contains text "\\x")) text))))

(define (source-fault failure simple?)
  (let ((form (failure-form failure)))
    (and form
         (memq (form-operator form) '(format simple-format))
         (format-call-fault (map literal-string (form-operands form)) simple?))))

(define (destination-is-string? failure)
  (match (failure-throw-arguments failure)
    ((or ("simple-format" _ (1 (? string?)) . _)
         (_ "format: bad destination `~~a' ~S" ((? string?)) . _)
         (_ _ ("format: bad destination `~a'" (? string?)) . _))
     #t)
    (_ #f)))

(define (explain-format failure)
  "Say that the destination is missing, or how the string and the arguments differ."
  (match (and=> (raiser failure)
                (lambda (kind)
                  (if (destination-is-string? failure)
                      missing-destination
                      (source-fault failure (eq? kind 'simple)))))
    (#f '())
    (fault (list (hint "~a" fault)))))
