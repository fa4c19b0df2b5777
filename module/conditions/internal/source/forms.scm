;;; Source text as a tree of forms, each with its place.
;;;
;;; The tree is made from tokens, so it needs no reader extension and survives
;;; a missing bracket.

(define-module (conditions internal source forms)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:export (parse-forms
            form-at
            list-form?
            form-operator
            form-operands
            form-ancestors
            form-quoted?
            form-fold
            form->datum
            form-prefix
            dot?
            form-keyword
            keyword-operand))

(define-public-record <form> make-form form?
  ;; A `list', a `vector', an `atom', a `string', or a `quote': that is, a prefix
  ;; such as ' or #, with one child.
  (kind 'atom form-kind)
  (token #f form-token)                 ;its first
  (end 0 form-end)                      ;the index after it in the text
  (symbol #f form-symbol)               ;the one that it is, if it is one
  (children '() form-children)
  (parent #f form-parent set-form-parent!))

(define-public (form-line form) (token-line (form-token form)))
(define-public (form-column form) (token-column (form-token form)))
(define-public (form-start form) (token-start (form-token form)))

(define (branch kind token end children)
  (let ((form (make-form #:kind kind #:token token #:end end #:children children)))
    (for-each (lambda (child) (set-form-parent! child form)) children)
    form))

(define (parse-form tokens)
  "Return the first form of TOKENS, or #f for a comment; and the other tokens."
  (let ((token (car tokens))
        (rest (cdr tokens)))
    (case (token-kind token)
      ((open)
       (receive (children rest) (parse-sequence rest)
         (values (branch (if (= (string-length (token-text token)) 1) 'list 'vector)
                         token
                         (cond ((pair? rest) (token-end (car rest)))
                               ((pair? children) (form-end (last children)))
                               (else (token-end token)))
                         children)
                 (if (pair? rest) (cdr rest) '()))))
      ((quote)
       (let next ((rest rest))
         (if (or (null? rest) (eq? (token-kind (car rest)) 'close))
             (values #f rest)
             (receive (child rest) (parse-form rest)
               (cond ((not child) (next rest))
                     ((equal? (token-text token) "#;") (values #f rest))
                     (else (values (branch 'quote token (form-end child) (list child))
                                   rest)))))))
      (else (values (make-form #:kind (if (eq? (token-kind token) 'atom) 'atom 'string)
                               #:token token #:end (token-end token)
                               #:symbol (token-symbol token))
                    rest)))))

(define (parse-sequence tokens)
  "Return the forms of TOKENS up to a closing bracket, and the tokens from there."
  (let next ((tokens tokens) (forms '()))
    (if (or (null? tokens) (eq? (token-kind (car tokens)) 'close))
        (values (reverse! forms) tokens)
        (call-with-values (lambda () (parse-form tokens))
          (lambda (form rest) (next rest (if form (cons form forms) forms)))))))

(define (parse-forms tokens)
  "Return the top-level forms that TOKENS make."
  (receive (forms rest) (parse-sequence tokens)
    (if (null? rest) forms (append forms (parse-forms (cdr rest))))))

(define (form-at forms line column)
  "Return the form in or among FORMS that starts at LINE and COLUMN, or #f."
  (define (after? form)
    (or (> (form-line form) line)
        (and (= (form-line form) line) (> (form-column form) column))))
  (let next ((forms forms) (previous #f))
    (cond ((and (pair? forms) (not (after? (car forms)))) (next (cdr forms) (car forms)))
          ((not previous) #f)
          ((and (= (form-line previous) line) (= (form-column previous) column)) previous)
          (else (next (form-children previous) #f)))))

(define (atom-datum text)
  (cond ((string-prefix? "#:" text) (symbol->keyword (string->symbol (string-drop text 2))))
        ((member text '("#t" "#true")) #t)
        ((member text '("#f" "#false")) #f)
        ((and (string-index "+-.#0123456789" (string-ref text 0))
              ;; It raises on a large exponent.
              (false-if-error #:user-code (string->number text))))
        ((string-prefix? "#" text) (make-symbol text))
        (else (string->symbol text))))

(define (token-symbol token)
  (and (eq? (token-kind token) 'atom)
       (let ((datum (atom-datum (token-text token))))
         (and (symbol? datum) (symbol-interned? datum) (not (eq? datum '#{.}#)) datum))))

(define (list-form? form)
  "Return true if FORM is a list."
  (eq? (form-kind form) 'list))

(define (form-operator form)
  "Return the symbol at the head of the list FORM, or #f."
  (and (eq? (form-kind form) 'list)
       (pair? (form-children form))
       (form-symbol (car (form-children form)))))

(define (form-operands form)
  "Return the forms after the head of the list FORM."
  (match (form-children form)
    ((_ . rest) rest)
    (() '())))

(define (form-ancestors form)
  "Return the forms around FORM, innermost first."
  (match (form-parent form)
    (#f '())
    (parent (cons parent (form-ancestors parent)))))

(define prefixes
  '(("'" . quote) ("`" . quasiquote) ("," . unquote) (",@" . unquote-splicing)
    ("#'" . syntax) ("#`" . quasisyntax) ("#," . unsyntax) ("#,@" . unsyntax-splicing)))

(define (form-prefix form)
  "Return the operator of FORM, or the one that its prefix stands for."
  (if (eq? (form-kind form) 'quote)
      (assoc-ref prefixes (token-text (form-token form)))
      (form-operator form)))

(define (form-quoted? form)
  "Return true if FORM is inside quoted data or a template, and so is not code."
  (eq? 'data (any (lambda (outer)
                    (case (form-prefix outer)
                      ((quote quasiquote syntax quasisyntax) 'data)
                      ((unquote unquote-splicing unsyntax unsyntax-splicing) 'code)
                      (else #f)))
                  (form-ancestors form))))

(define (form-fold proc seed form)
  "Fold PROC over FORM and all the forms inside it, in the order of the text."
  (fold (lambda (child seed) (form-fold proc seed child))
        (proc form seed)
        (form-children form)))

(define (form->datum form)
  "Return about what `read' gives for FORM.  A string keeps its escapes, and a
character or other # syntax is an uninterned symbol."
  (let ((text (token-text (form-token form)))
        (items (map form->datum (form-children form))))
    (case (form-kind form)
      ((atom) (atom-datum text))
      ((string) (substring text 1 (max 1 (- (string-length text) 1))))
      ((quote) (cons (form-prefix form) items))
      ((vector) (list->vector items))
      (else (match items
              ((first ... '#{.}# rest) (append first rest))
              (_ items))))))

(define (dot? form)
  "Return true if FORM is the dot of a dotted list."
  (and (eq? (form-kind form) 'atom) (equal? (token-text (form-token form)) ".")))

(define (form-keyword form)
  "Return the keyword that FORM is, or #f."
  (and (eq? (form-kind form) 'atom)
       (let ((datum (form->datum form))) (and (keyword? datum) datum))))

(define (keyword-operand forms keyword)
  "Return the one of FORMS that follows KEYWORD, or #f."
  (match (find-tail (lambda (form) (eq? (form-keyword form) keyword)) forms)
    ((_ form . _) form)
    (_ #f)))
