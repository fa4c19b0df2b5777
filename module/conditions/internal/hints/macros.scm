;;; A use of a macro that fits none of its patterns, or that was taken for a call
;;; because the macro was not imported, not yet defined, or misspelt.

(define-module (conditions internal hints macros)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal hints exporters)
  #:use-module (conditions internal hints shapes faults)
  #:use-module (conditions internal hints spelling)
  #:use-module (conditions internal source binders)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source form-text)
  #:use-module (conditions internal source forms)
  #:use-module (conditions internal source macros)
  #:use-module (conditions internal source text)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (pattern-hints
            inlined-call-hints
            inside?
            in-code-position?
            unknown-macro-hints))

;;; Patterns.

(define (ellipsis? form)
  (eq? (form-symbol form) '...))

(define (mismatch pattern form)
  "Return the fault of the part of FORM whose shape cannot fit PATTERN, or #f.  Any
name in a pattern is taken for a variable."
  (and (list-form? pattern)
       (cond ((list-form? form)
              (parts-mismatch (form-children pattern) form (form-children form) "part"))
             ;; 'x is a list too.
             ((or (eq? (form-kind form) 'quote) (any dot? (form-children pattern))) #f)
             (else (fault form "the pattern has a list here, ~a" pattern)))))

(define (parts-mismatch patterns form parts noun)
  (define (count-fault least?)
    (lambda (wanted)
      (fault form "this has ~a, where the pattern has ~a~a" (counted (length parts) noun)
             (if least? "at least " "") (if (zero? wanted) "none" wanted))))
  (cond ((any dot? parts) #f)
        ((list-index dot? patterns)
         => (lambda (index)
              (cond ((any ellipsis? patterns) #f)
                    ((< (length parts) index) ((count-fault #t) index))
                    (else (any mismatch (take patterns index) parts)))))
        ((list-index ellipsis? patterns)
         => (lambda (index)
              (let ((repeats (- (length parts) (length patterns) -2)))
                (cond ((zero? index) #f)
                      ((negative? repeats) ((count-fault #t) (- (length patterns) 2)))
                      (else (any mismatch
                                 (append (take patterns (- index 1))
                                         (make-list repeats (list-ref patterns (- index 1)))
                                         (drop patterns (+ index 1)))
                                 parts))))))
        ((= (length patterns) (length parts)) (any mismatch patterns parts))
        (else ((count-fault #f) (length patterns)))))

(define max-patterns 6)

(define (patterns-hint name patterns)
  (define (text pattern)
    (simple-format #f "(~a)" (string-join (cons (symbol->string name)
                                                (map form->text (form-operands pattern))))))
  (let ((shown (min max-patterns (length patterns))))
    (hint "'~a' is written ~a" name
          (either (append (map text (take patterns shown))
                          (if (< shown (length patterns))
                              (list (string-append "in " (counted (- (length patterns) shown)
                                                                  "other way")))
                              '()))))))

(define (pattern-hints failure)
  "Return the hints for a use of a macro that fits none of its patterns, or #f."
  (match (failure-throw-arguments failure)
    ((_ "source expression failed to match any pattern" _ (and datum ((? symbol? name) . _)) . _)
     (let* ((at (failure-form failure))
            (in-source? (and at (eq? (form-operator at) name) (list? datum)
                           (= (length (form-children at)) (length datum))))
            (form (if in-source? at (datum->form datum))))
       (match (macro-patterns name at (failure-source failure) (failure-module failure))
         (() #f)
         (patterns
          (append
           (match (and form
                       (null? (cdr patterns))
                       (parts-mismatch (form-operands (car patterns))
                                       form (form-operands form) "operand"))
             (#f '())
             (fault (list (make-note
                           #:text (fault-text fault)
                           #:excerpt (and in-source?
                                          (form-excerpt (failure-source failure) form
                                                        `((,(fault-form fault)
                                                           . ,(fault-text fault)))))))))
           (list (patterns-hint name patterns)))))))
    (_ #f)))

;;; Procedures that are macros, to be inlined.

(define (inlined-parameters definition name)
  "Return the texts of the parameters of NAME, which the form DEFINITION defines."
  (match (cons (form-binder-kind definition) (form-operands definition))
    (('define-inlinable head . _) (map form->text (form-operands head)))
    (('define-record-type _ constructor predicate . fields)
     (cond ((eq? (form-operator constructor) name) (map form->text (form-operands constructor)))
           ((eq? (form-symbol predicate) name) '("object"))
           (else (any (lambda (field)
                        (match (map form-symbol (form-operands field))
                          (((? (cut eq? <> name)) . _) '("record"))
                          ((_ (? (cut eq? <> name))) '("record" "value"))
                          (_ #f)))
                      fields))))
    (_ #f)))

(define (inlined-call-hints failure)
  "Return the hints for a call, with the wrong number of arguments, of a procedure
from define-record-type or define-inlinable; or #f."
  (match (failure-throw-arguments failure)
    ((_ "Wrong number of arguments" _ ((? symbol? name) arguments ...) . _)
     (and=> (and=> (macro-definition name (failure-form failure) (failure-source failure)
                                     (failure-module failure))
                   (cut inlined-parameters <> name))
            (lambda (parameters)
              (list (hint "'~a' takes ~a, as in (~a), but got ~a" name
                          (counted (length parameters) "argument")
                          (string-join (cons (symbol->string name) parameters))
                          (if (null? arguments) "none" (length arguments)))))))
    (_ #f)))

;;; Macros that the expander did not know.

(define (inside? form operators)
  "Return true if a form around FORM has one of OPERATORS."
  (any (lambda (outer) (memq (form-operator outer) operators)) (form-ancestors form)))

(define (in-code-position? form)
  "Return false if the list FORM is data, a binding, a list of parameters, or part
of a macro's rules or of a module's header."
  (define (head? form)
    (let ((parent (form-parent form)))
      (and parent
           (binder-name? (form-operator parent))
           (match (form-operands parent)
             (((? form-symbol) second . _)
              (and (eq? (form-operator parent) 'let) (eq? second form)))
             ((first . _) (eq? first form))
             (() #f)))))
  (not (or (form-quoted? form)
           (head? form)
           (and=> (form-parent form) head?)
           (inside? form '(syntax-rules define-syntax-rule define-module use-modules import
                           export)))))

(define (later-macro-hint failure name form)
  "Return the hint that the macro NAME is defined after FORM, or #f."
  (define (later? definition)
    ;; The macros in one top-level form, such as a library, are all known at once.
    (>= (form-start definition) (form-end (last (cons form (form-ancestors form))))))
  (define (advice what definition)
    (hint "'~a' is ~a on line ~a; move that before its first use" name what
          (form-line definition)))
  (define forms (top-level-forms (source-forms (failure-source failure))))
  (define (defines? form)
    (and (binds-as? form 'define-syntax 'define-macro 'define-inlinable)
         (eq? name (and=> (defined-name form) form-symbol))))
  (match (filter defines? forms)
    (((? later? definition) . _) (advice "a macro, which is only defined" definition))
    (()
     (match (find-definition name forms)
       (#f #f)
       (binding
        (and (eq? (binding-kind binding) 'record)
             (later? (binding-binder binding))
             (visible-macro (failure-module failure) name)
             (advice "a macro that 'define-record-type' only defines"
                     (binding-binder binding))))))
    (_ #f)))

(define (visible-macro-names module)
  (filter (lambda (name) (visible-macro module name))
          (append-map own-names (cons module (module-uses module)))))

(define (unknown-operator-hints failure module form at)
  "Return the hints for FORM if its operator is meant as a macro, but was not one."
  (define name (form-operator form))
  (define missing (list 'missing))
  (and name
       (not (locally-bound? name at))
       (in-code-position? form)
       (cond ((later-macro-hint failure name form) => list)
             ((not (eq? (visible-value module name missing) missing)) #f)
             ((find-definition name (source-forms (failure-source failure))) #f)
             ((exported-macro? name) (match (import-hints name module) (() #f) (hints hints)))
             ;; The report of its own name has the near ones.
             ((eq? name (failure-property failure 'what)) #f)
             ((pair? (import-hints name module)) #f)
             (else
              (match (near-names name (visible-macro-names module))
                ((near) (and (> (string-length (symbol->string name)) 3)
                             (list (hint "'~a' is not defined; did you mean '~a'?" name near))))
                (_ #f))))))

(define (unknown-macro-hints failure)
  "Return the hints for the outermost form around the place of FAILURE that was
meant as the use of a macro, but was expanded as a call; or #f."
  (and=> (failure-form failure)
         (lambda (at)
           (let ((module (failure-module failure)))
             (any (lambda (form) (unknown-operator-hints failure module form at))
                  (reverse (cons at (form-ancestors at))))))))
