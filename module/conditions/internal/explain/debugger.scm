;;; The commands of Guile's debugger, for the frames and the variables that a report shows.

(define-module (conditions internal explain debugger)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal explain guile repl)
  #:use-module (conditions internal explain live-report)
  #:use-module (conditions internal explain typed-code)
  #:use-module (conditions internal failure code)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal failure secrets)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal program interactor)
  #:use-module (conditions internal render excerpt)
  #:use-module (conditions internal render line)
  #:use-module (conditions internal render parts)
  #:use-module (conditions internal render style)
  #:use-module (conditions internal report settings)
  #:use-module (conditions internal source excerpt)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal stack catching)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack repeats)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (system repl command)
  #:use-module (system repl common)
  #:use-module ((system repl debug) #:select (debug-index make-debug))
  #:export (make-debugger
            selected-scope
            install-commands!))

(define failures (make-weak-key-hash-table))    ;by Guile's record of a debugger

(define (make-debugger failure)
  "Return what start-repl takes as #:debug, for FAILURE."
  (let ((debug (make-debug (vector (stack-ref (make-stack #t) 0)) 0
                           (report-text failure (current-output-port) 'error))))
    (hashq-set! failures debug failure)
    debug))

(define (repl-failure repl)
  (hashq-ref failures (repl-debug repl)))

(define (selected-frame repl)
  (let ((frames (failure-frames (repl-failure repl))))
    (and (pair? frames) (list-ref frames (debug-index (repl-debug repl))))))

(define (selected-scope repl)
  "Return an alist of the variables of the frame that REPL has selected, and its module or #f.
Return #f and #f if REPL is not at a failure."
  (match (and (repl-failure repl) (selected-frame repl))
    (#f (values #f #f))
    (frame (values (or (and=> (frame-snapshot frame) snapshot-variables) '())
                   (and=> (frame-location frame) (compose module-of-file location-file))))))

(define (say template . arguments)
  (display (string-append (escape (apply %format template arguments)) "\n")))

;;; Frames.

(define (print-frames repl entries first)
  "Print ENTRIES, which are frames and omissions.  The FIRST has that number."
  (fold (lambda (entry line index)
          (if (omission? entry)
              (say "     ~a" line)
              (say "~a~a ~a" (if (= index (debug-index (repl-debug repl))) ">" " ")
                   (if (< index 1000) (string-pad (number->string index) 3) index) line))
          (+ index (frame-count entry)))
        first entries
        (backtrace-lines entries #:values? (showing-values?) #:directory (current-directory))))

(define* (print-backtrace repl #:optional count . _)
  (let ((frames (failure-frames (repl-failure repl))))
    (cond ((null? frames) (say "None of your frames is on the stack."))
          ((exact-integer? count) (print-frames repl (take-at-most count frames) 0))
          (else (print-frames repl (shorten-backtrace frames) 0)))))

(define (select-frame! repl index)
  (let ((frames (failure-frames (repl-failure repl))))
    (cond ((null? frames) (say "None of your frames is on the stack."))
          (else
           (set! (debug-index (repl-debug repl)) (max 0 (min index (- (length frames) 1))))
           (let* ((frame (selected-frame repl))
                  (source (frame-source-file frame))
                  (excerpt (and source (location-excerpt source (frame-location frame)))))
             (print-frames repl (shorten-backtrace (list frame)) (debug-index (repl-debug repl)))
             (when excerpt
               (for-each (lambda (line) (display line) (newline))
                         (excerpt->lines excerpt (port-style (current-output-port))))))))))

(define (mover direction)
  (lambda* (repl #:optional (count 1))
    (let ((index (debug-index (repl-debug repl)))
          (last (- (length (failure-frames (repl-failure repl))) 1)))
      (cond ((not (and (exact-integer? count) (positive? count)))
             (say "Expected a positive number of frames, but got ~s." count))
            ((and (positive? direction) (= index last)) (say "Already at the outermost frame."))
            ((and (negative? direction) (zero? index)) (say "Already at the innermost frame."))
            (else (select-frame! repl (+ index (* direction count))))))))

(define* (show-frame repl #:optional (index (debug-index (repl-debug repl))) . _)
  (if (and (exact-integer? index)
           (< -1 index (max 1 (length (failure-frames (repl-failure repl))))))
      (select-frame! repl index)
      (say "There is no frame ~s." index)))

(define (print-locals repl . _)
  (let ((snapshot (and=> (selected-frame repl) frame-snapshot)))
    (match (and=> snapshot snapshot-variables)
      (#f (say "The variables of this frame are not known."))
      (() (say "This frame has no variables."))
      (variables
       (for-each (match-lambda
                   ((name . value)
                    (say "  ~a = ~a" name
                         (if (showing-values?) ((snapshot-describe snapshot) name value) mask))))
                 variables)))))

;;; Restarts.

(define (restarters failure)
  (let ((obj (failure-object failure)))
    (if (condition? obj)
        (filter (lambda (part) (procedure? (wg2:condition-ref part 'restarter-invoker)))
                (simple-conditions obj))
        '())))

(define (usage restarter)
  (cons (wg2:condition-ref restarter 'restarter-tag)
        (wg2:condition-ref restarter 'restarter-formals)))

(define* (take-restart repl #:optional answer . more)
  (define all (restarters (repl-failure repl)))
  (define (value-of form)
    (receive (variables module) (selected-scope repl) ((typed->thunk form variables module))))
  (cond ((null? all) (say "This error has no restarts."))
        ((not answer)
         (for-each (lambda (restarter)
                     (say "  ~s [~a]: ~a" (usage restarter)
                          (wg2:condition-ref restarter 'restarter-who)
                          (wg2:condition-ref restarter 'restarter-description)))
                   all))
        (else
         (match (call-catching
                 (lambda ()
                   (answer->call (if (null? more) answer (cons answer more))
                                 (map (lambda (restarter) (cons (usage restarter) restarter)) all)
                                 value-of))
                 (lambda (all) (say "~a" (object->line (caught-object (car all)))) #f))
           (#f #f)
           ((restarter . arguments)
            (apply (wg2:condition-ref restarter 'restarter-invoker) arguments))))))

;;; The table.

(define (at-failure command)
  "Return COMMAND for a REPL that is at one of our failures.  It returns false for any other."
  (lambda (repl . arguments)
    (and=> (repl-failure repl)
           (lambda (failure)
             (call-hiding (failure-secrets failure) (lambda () (apply command repl arguments)))
             #t))))

(define-syntax-rule (define-command (name repl . arguments) docstring command)
  (define-meta-command ((name debug) repl . arguments)
    docstring
    (or (apply command repl arguments) (say "There is no failure here."))))

(define (install-commands!)
  "Give Guile's REPL these commands."
  (for-each (match-lambda ((name . command) (override-command! name (at-failure command))))
            `((backtrace . ,print-backtrace) (up . ,(mover 1)) (down . ,(mover -1))
              (frame . ,show-frame) (locals . ,print-locals)))
  (define-command (explain repl . arguments)
    "explain\nShow the report of the error again."
    (at-failure (lambda (repl) (write-report (repl-failure repl) (current-output-port) 'error))))
  (define-command (condition repl . arguments)
    "condition\nReturn the object that was raised."
    (at-failure (lambda (repl) (repl-print repl (failure-object (repl-failure repl))))))
  (define-command (restart repl . arguments)
    "restart [(TAG ARG ...)]\nList the restarts of the error, or take one."
    (at-failure take-restart)))
