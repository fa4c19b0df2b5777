;;; Giving a trace the values in its frames, with their secrets and their texts.
;;;
;;; They are printed at once, since a clean-up may change them before the report is written.  A
;;; trace that has them is never put in a condition, so they reach no datum and no log.

(define-module (conditions internal report frame-values)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal failure secrets)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal stack captures)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack snapshot)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (trace-with-values
            trace-with-kept-values))

(define value-width 60)

(define (named-values snapshot)
  "Return an alist of all the values in SNAPSHOT, with their names or #f."
  (append (snapshot-variables snapshot)
          (map cons (snapshot-parameters snapshot) (or (snapshot-arguments snapshot) '()))
          (match (snapshot-arguments snapshot)
            (#f '())
            (arguments (map (lambda (value) (cons #f value))
                            (take-at-most max-items arguments))))))

(define (other-globals module)
  "Return an alist of the variables of the program's modules other than MODULE."
  (append-map own-variables
              (filter (lambda (other)
                        (and (not (eq? other module))
                             (not (memq (car (module-name other))
                                        '(conditions guile ice-9 language oop rnrs scheme scripts
                                          srfi sxml system texinfo web)))))
                      (loaded-modules))))

(define (find-secrets! secrets snapshots globals module)
  (let ((variables (append (append-map named-values snapshots)
                           ;; For a key that names the argument after it.
                           (map (lambda (snapshot) (cons* #f #f (snapshot-arguments snapshot)))
                                snapshots)
                           globals)))
    (for-each (match-lambda ((name . value) (find-shown-secrets! secrets name value))) variables)
    (find-all-secrets! secrets (append variables (other-globals module)))))

(define (value-printer secrets)
  "Return a procedure from a value to its text, which stays what it first was."
  (define texts (make-hash-table))
  (lambda (value)
    (or (hashq-ref texts value)
        (let ((text (shorten (call-hiding secrets (lambda () (value->text value))) value-width)))
          (hashq-set! texts value text)
          text))))

(define (trace-with-values trace stack)
  "Return TRACE with snapshots of its frames, which are at the outer end of STACK."
  (define module (trace-module trace))
  (define globals (own-variables module))
  (define secrets (make-secrets))
  (define print (value-printer secrets))
  (define (describe name value)
    (if (secret-name? name) mask (print value)))
  (define snapshots
    (take-snapshots trace stack (make-snapshot #:module module #:globals globals
                                               #:secrets secrets #:describe describe)))
  (find-secrets! secrets (map cdr snapshots) globals module)
  (for-each (lambda (entry position)
              (let ((snapshot (cdr entry)))
                (for-each print (take-at-most max-items (or (snapshot-arguments snapshot) '())))
                ;; A report shows the variables of its innermost frames only.
                (when (< position 3)
                  (for-each print (map cdr (snapshot-variables snapshot))))))
            snapshots (iota (length snapshots)))
  (make-trace #:like trace #:snapshots snapshots #:later #f))

(define (trace-with-kept-values trace)
  "Return TRACE, which is from a condition, with snapshots if its stack was kept."
  (match (and (null? (trace-snapshots trace)) (kept-stack trace))
    (#f trace)
    (stack (make-trace #:like (trace-with-values trace stack) #:later #t))))
