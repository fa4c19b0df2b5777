;;; The dialogue in which a user chooses a restart.
;;;
;;; An answer's arguments are Scheme expressions.  They are evaluated only when it
;;; is sure that they are the user's, and not the data that the program was reading.

(define-module (conditions internal program interactor)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal dialects guard)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal report print)
  #:use-module (ice-9 match)
  #:use-module ((ice-9 rdelim) #:select (read-line))
  #:export (choose-restart
            answer->call))

;; So that endless input cannot hang a script.
(define max-answers 100)

(define (position port)
  (cons (port-line port) (port-column port)))

(define end-of-last-answer (make-object-property))

(define (holds-only-answers? port)
  "Return true if PORT is a terminal or a REPL's, or if only answers were read from it."
  (or (isatty? port)
      (pair? (fluid-ref *repl-stack*))
      (equal? (position port) (or (end-of-last-answer port) '(0 . 0)))))

(define (refuse what format . args)
  (apply fail 'restart '(domain value) what format args))

(define (constant-value form)
  (match form
    (('quote datum) datum)
    ((or (? pair?) (? symbol?))
     (refuse form "~S is not evaluated, since this port may hold the program's data; \
give a constant" form))
    (_ form)))

(define (takes? formals count)
  (cond ((pair? formals) (and (positive? count) (takes? (cdr formals) (- count 1))))
        (else (or (symbol? formals) (zero? count)))))

(define (refuse-tag tag tags)
  (match (and (symbol? tag) (%near-miss tag tags))
    (#f (refuse tag "there is no restart ~S; the choices are ~S" tag tags))
    (near (refuse tag "there is no restart ~S; did you mean '~S'?" tag near))))

(define (answer->call answer choices value-of)
  "Return a list of the restarter that ANSWER names, and its arguments."
  (match (if (symbol? answer) (list answer) answer)
    ((tag . (? list? forms))
     (match (filter (lambda (choice) (eq? (caar choice) tag)) choices)
       (() (refuse-tag tag (map caar choices)))
       (((usage . restarter) . _)
        (unless (takes? (cdr usage) (length forms))
          (refuse answer "expected ~S" usage))
        (cons restarter (map-in-order value-of forms)))))
    (_ (refuse answer "expected a tag and its arguments, but got ~S" answer))))

(define* (choose-restart condition choices input output #:key evaluate?)
  "Show CONDITION on OUTPUT, and read an answer from INPUT.  Each of CHOICES is
((tag . formals) . restarter).  Return a list of a restarter and its arguments, or
#f at the end of input.  Unless EVALUATE?, the arguments must be constants."
  (define trusted? (and evaluate? (not (port-closed? input)) (holds-only-answers? input)))
  (define (read-call)
    (match (if (port-closed? input) the-eof-object (read input))
      ((? eof-object?) #f)
      (answer (answer->call answer choices (if trusted? primitive-eval constant-value)))))
  (define (complain obj)
    (when (%exit-request? obj)
      (raise obj))
    (when (condition-of-type? obj '(read))
      (read-line input))
    (display (string-append (object->line obj) "\n") output)
    'again)
  (force-output (current-output-port))
  (print-report condition output)
  (let next ((left max-answers))
    (display "restart> " output)
    (force-output output)
    (let ((call (guard (obj (else (complain obj))) (and (positive? left) (read-call)))))
      (when (and trusted? (not (port-closed? input)))
        (set! (end-of-last-answer input) (position input)))
      (cond ((eq? call 'again) (next (- left 1)))
            (else (unless call (newline output))
                  call)))))
