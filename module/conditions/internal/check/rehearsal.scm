;;; Calling this library's procedures on what a file spells out, to see what they would say.
;;;
;;; Only procedures that change nothing are called, and never the user's.

(define-module (conditions internal check rehearsal)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile handlers)
  #:use-module (conditions internal guile module-tree)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:export (library-name
            rehearsed-value
            rehearse
            placeholder))

(define library-modules
  '((conditions internal runtime) (conditions) (conditions srfi-35) (conditions flat)
    (conditions r6rs-draft) (conditions r6rs) (conditions wg2) (conditions version)
    (conditions program)))

(define (library-name variable name)
  "Return NAME, less any prefix, if VARIABLE is what this library exports by that name."
  (define (exported? name)
    (any (lambda (module)
           (eq? variable (and=> (and=> (loaded-module module) module-public-interface)
                                (lambda (interface) (module-local-variable interface name)))))
         library-modules))
  (and name (variable? variable)
       (let* ((text (symbol->string name))
              (end (string-index text #\:)))
         (find exported? (cons name (if end
                                        (list (string->symbol (string-drop text (+ end 1))))
                                        '()))))))

;; This stands for a value that is not known.
(define placeholder (make-variable #f))

(define types (make-hash-table))  ;from the Tree-IL that makes one

(define (rehearsed-value scope node site)
  "Return the constant or the condition type that NODE, a part of SITE, is; or else `placeholder'."
  (match (known-value scope node site)
    (($ <const> _ value) (if (use? node) placeholder value))
    ((? variable? (= variable-ref (? record-type? descriptor))) descriptor)
    ((and call ($ <call> _ operator arguments))
     (let ((maker (known-value scope operator site)))
       (unless (hashq-ref types call)
         (hashq-set! types call placeholder)
         (when (memq (library-name maker (reference-name operator))
                     '(make-type make-condition-type))
           (hashq-set! types call
                       (or (false-if-error #:user-code
                                           (apply (variable-ref maker)
                                                  (map (lambda (node)
                                                         (rehearsed-value scope node site))
                                                       arguments)))
                           placeholder))))
       (hashq-ref types call)))
    (_ placeholder)))

(define (rehearse procedure arguments)
  "Return the condition that PROCEDURE raises for ARGUMENTS, unless that is about a placeholder;
or else #f."
  (match (call-for-outcome (lambda () (apply procedure arguments)))
    (#(condition) (and (not (eq? (wg2:condition-ref condition 'what) placeholder)) condition))
    (_ #f)))
