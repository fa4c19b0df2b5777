;;; Hints for an unbound variable.

(define-module (conditions internal hints variables)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal hints macros)
  #:use-module (conditions internal hints scoping)
  #:use-module (conditions internal hints exporters)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal report locate)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal hints spelling)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (explain-unbound-variable
            explain-missing-export))

(define (imported-names module)
  (append-map (lambda (interface)
                (append-map own-names (cons interface (module-uses interface))))
              (module-uses module)))

;;; What the source says.

(define (atom-symbol token)
  (and (eq? (token-kind token) 'atom)
       (not (char-numeric? (string-ref (token-text token) 0)))
       (string->symbol (token-text token))))

(define (split-at-place tokens line column)
  (span (lambda (token)
          (or (< (token-line token) line)
              (and (= (token-line token) line) (< (token-column token) column))))
        tokens))

(define (local-names tokens)
  "Return the unquoted names in the top-level form that TOKENS leave open.
Among them are its local variables."
  (let next ((tokens tokens) (depth 0) (quoted #f) (names '()))
    (match tokens
      (() names)
      ((token . rest)
       (match (token-kind token)
         ('open (next rest (+ depth 1) quoted names))
         ('close (next rest (- depth 1) (and quoted (> (- depth 1) quoted) quoted)
                       (if (<= depth 1) '() names)))
         ('quote (next rest depth (or quoted (and (equal? (token-text token) "'") depth))
                       names))
         (_ (next rest depth (and quoted (> depth quoted) quoted)
                  (match (and (not quoted) (positive? depth) (atom-symbol token))
                    (#f names)
                    (name (cons name names))))))))))

(define (later-definition name tokens)
  "Return the line of the first top-level definition of NAME in TOKENS, or #f."
  (match tokens
    ((open keyword . (and rest (first second . _)))
     (if (and (eq? (token-kind open) 'open)
              (zero? (token-column open))
              (definer-name? (atom-symbol keyword))
              (eq? name (atom-symbol (if (eq? (token-kind first) 'open) second first))))
         (token-line open)
         (later-definition name (cons keyword rest))))
    (_ #f)))

;;; The hints.

(define (variable-hints name module tokens line column)
  "Return the hints for NAME, which is unbound in MODULE.  It is used at LINE
and COLUMN among TOKENS, which are empty if the source is unknown."
  (call-with-values (lambda () (split-at-place tokens line column))
    (lambda (before after)
      (match (later-definition name after)
        (#f (let* ((elsewhere (import-hints name module))
                   (imported (imported-names module))
                   (own (append (local-names before) (own-names module))))
              (append (did-you-mean "'~a'"
                                    (if (null? elsewhere)
                                        (near-names name own imported)
                                        (lset-difference eq? (near-names name own)
                                                         imported)))
                      elsewhere)))
        (line (list (hint "'~a' is not defined until line ~a" name line)))))))

(define (selection-hints name from)
  "Return the hints for NAME, which the module named FROM does not export."
  (match (loaded-module from)
    (#f '())
    (module
     (if (owns? module name)
         (list (not-exported module name))
         (did-you-mean "'~a'" (near-names name (own-names
                                                (module-public-interface module))))))))

(define (comma-hints name)
  (and (string-index (symbol->string name) #\,)
       (list (hint "the comma is read as part of this name; spaces alone separate arguments"))))

(define (export-hints failure name)
  "If FAILURE is at an export of NAME, only the module's own names can be meant."
  (and (and=> (failure-form failure) (lambda (form) (inside? form '(define-module export))))
       (did-you-mean "'~a'" (near-names name (own-names (failure-module failure))))))

(define (failed-import? failure)
  (match (failure-throw-arguments failure)
    (("resolve-interface" _ ((? symbol?) _) . _) #t)
    (_ #f)))

(define (explain-unbound-variable failure)
  "Say why a binding of the name is not seen from here; or else offer a near name,
the module that has the name, or its later definition."
  (let ((name (failure-property failure 'what))
        (at (failure-location failure)))
    (if (and (symbol? name) (not (failed-import? failure)))
        (or (unknown-macro-hints failure)
            (hidden-binding-hints failure name)
            (comma-hints name)
            (export-hints failure name)
            (append (distant-binding-hints failure name)
                    (variable-hints name (failure-module failure)
                                    (or (and=> (failure-source failure) source-tokens) '())
                                    (if at (location-line at) 0)
                                    (if at (location-column at) 0))))
        '())))

(define (explain-missing-export failure)
  "Say why a module does not export the name that an import selects."
  (if (failed-import? failure)
      (apply selection-hints (third (failure-throw-arguments failure)))
      '()))
