;;; The scene of a failure: its frames, its place in the source, and the hints
;;; that follow from those.
;;;
;;; This reads files and Guile's debugging information, so it is loaded only for
;;; a full report.  It loads no module and runs none of the user's code.

(define-module (conditions internal report scene)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal report files)
  #:use-module (conditions internal report frames)
  #:use-module (conditions internal report source)
  #:use-module (conditions internal report tokens)
  #:use-module (conditions internal report values)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report hints brackets) (unclosed)
  #:autoload (conditions internal report hints calls) (arity-hints keyword-hints)
  #:autoload (conditions internal report hints paths) (file-hints missing-module-hints)
  #:autoload (conditions internal report hints variables) (import-hints module-of-file
                                                           variable-hints)
  #:export (survey
            portable-scene
            scene-place
            scene-excerpt
            scene-hints
            scene-backtrace
            scene-interpreted?))

(define-plain-record scene make-scene
  (place scene-place)                 ;(file line column), or #f
  (excerpt scene-excerpt)             ;(line before form after), or #f
  (hints scene-hints)                 ;strings
  (backtrace scene-backtrace)         ;lines
  (interpreted? scene-interpreted?))

(define max-tokenized-size 500000)

(define (property obj name)
  (and (condition? obj) (wg2:condition-ref obj name)))

;;; The place.  A site is a place and the text of its file, or #f for that.

(define (site file line column time)
  (list (list (short-name file) line column)
        (attempt (source-text file time))))

(define (site-excerpt site focus)
  (match site
    (((_ line column) (? string? text))
     (and=> (excerpt text line column focus) (lambda (parts) (cons line parts))))
    (_ #f)))

(define (site-tokens site)
  (match site
    ((_ (? string? text))
     (if (< (string-length text) max-tokenized-size) (tokenize text) '()))
    (_ '())))

(define (own-site obj trace)
  "Return the site that OBJ itself names, or #f."
  (define read-error? (eq? (%throw-key obj) 'read-error))
  (match (list (property obj (if read-error? 'what 'source)) (property obj 'position))
    (((? string? name) ((? exact-integer? line) . (? exact-integer? column)))
     (site (or (and (memq (%throw-key obj) '(read-error syntax-error))
                    (attempt (find-source name)))
               name)
           line
           ;; The reader counts from 1, and has passed the character at fault.
           (if read-error? (max 0 (- column 2)) column)
           (and trace (+ (trace-time trace) 1))))
    (_ #f)))

(define (frame-site obj reading)
  "Return the site of the user's innermost frame, or #f.  A procedure finds its
own arguments wrong, but the mistake is in the call, if that is still there."
  (define time (and=> (reading-address reading) code-time))
  (define (calls? site name)
    (match (site-excerpt site #f)
      ((_ _ form _) (match (tokenize form)
                      ((_ operator . _) (equal? (token-text operator) (symbol->string name)))
                      (_ #f)))
      (#f #f)))
  (match (filter cadr (take-at-most 2 (reading-frames reading)))
    (() #f)
    (((name . place) . callers)
     (or (and name
              (memq (%throw-key obj) '(wrong-number-of-args keyword-argument-error))
              (pair? callers)
              (let ((caller (apply site (append (cdar callers) (list time)))))
                (and (calls? caller name) caller)))
         (apply site (append place (list time)))))))

;;; Hints.

(define (failing-module trace reading)
  (or (match (and reading (reading-frames reading))
        (((_ (? string? file) . _) . _) (module-of-file file))
        (_ #f))
      (if trace (trace-module trace) (current-module))))

(define (frame-directories reading)
  (filter-map (lambda (frame) (and=> (cadr frame) (compose dirname short-name)))
              (if reading (take-at-most 3 (reading-frames reading)) '())))

(define (work-out-hints obj trace reading site)
  (define what (property obj 'what))
  (define origin (and reading (reading-origin reading)))
  (define (origin-name) (car (address->frame origin)))
  (match (cons (%throw-key obj) (%throw-arguments obj))
    (('unbound-variable "resolve-interface" _ ((? symbol? name) from) . _)
     (import-hints name from))
    (('unbound-variable . _)
     (match (if site (car site) '(#f 0 0))
       ((_ line column)
        (variable-hints what (failing-module trace reading) (site-tokens site)
                        line column))))
    (('wrong-number-of-args . _)
     (match (if origin (address-signatures origin) '())
       (() (if (procedure? what)
               (arity-hints (procedure-name what) (procedure-signatures what))
               '()))
       (signatures (arity-hints (origin-name) signatures))))
    (('keyword-argument-error . _)
     (if (and origin (keyword? what))
         (keyword-hints what (origin-name) (address-signatures origin))
         '()))
    (_ (cond ((and (string? what) (condition-of-type? obj '(not-found))
                   (not (equal? (property obj 'who) "primitive-load-path")))
              (file-hints what))
             ((and (eq? (%throw-key obj) 'misc-error) (condition-of-type? obj '(nonexistent))
                   (pair? what) (list? what) (every symbol? what))
              (missing-module-hints what `("." ,@(frame-directories reading)
                                           ,(dirname (car (command-line))))))
             (else '())))))

;;; The backtrace.

(define innermost-entries 24)
(define outermost-entries 8)

(define (frame->line frame arguments)
  (match frame
    ((name file line column)
     (string-append
      (if file
          (simple-format #f "~a:~a:~a" (displayed (short-name file)) line column)
          "unknown place")
      (cond ((and arguments (or name (not (string-null? arguments))))
             (string-append " in (" (displayed (or name '_)) arguments ")"))
            (name (string-append " in " (displayed name)))
            (else ""))))))

(define (backtrace-lines reading)
  (define frames (list->vector (reading-frames reading)))
  (define entry->line
    (match-lambda
      ((1 . times) (simple-format #f "... that frame ~a more times" times))
      ((period . times) (simple-format #f "... those ~a frames ~a more times" period times))
      (index (frame->line (vector-ref frames index)
                          (assv-ref (reading-arguments reading) index)))))
  (define (size entry)
    (if (pair? entry) (* (car entry) (cdr entry)) 1))
  (let* ((entries (fold-frames frames))
         (excess (- (length entries) innermost-entries outermost-entries)))
    (if (< excess 2)
        (map entry->line entries)
        (let* ((rest (drop entries innermost-entries))
               ;; A count of repeats means nothing without its frames.
               (outermost (take-right rest (or (list-index pair? (reverse (drop rest excess)))
                                               outermost-entries))))
          (append (map entry->line (take entries innermost-entries))
                  (list (simple-format #f "... ~a more frames"
                                       (- (fold + 0 (map size rest)) (length outermost))))
                  (map entry->line outermost))))))

;;; The whole.

(define (local-scene obj trace)
  (let* ((reading (and trace (read-trace trace)))
         (own (own-site obj trace))
         (site (or own (and reading (frame-site obj reading))))
         (opened (and own (eq? (%throw-key obj) 'read-error) (condition-of-type? obj '(eof))
                      (unclosed (site-tokens own))))
         (site (match opened
                 ((line column _) (list (list (caar own) line column) (cadr own)))
                 (#f site))))
    (make-scene (and site (or opened (not (and own (eq? (%throw-key obj) 'read-error))))
                     (car site))
                (site-excerpt site (and (eq? (%throw-key obj) 'unbound-variable)
                                        (displayed (property obj 'what))))
                (if opened
                    (cddr opened)
                    (or (attempt (work-out-hints obj trace reading site)) '()))
                (if reading (backtrace-lines reading) '())
                (and reading (not own) (reading-interpreted? reading)))))

(define (survey obj trace)
  "Return the scene of OBJ, any raised object.  TRACE is that of its raise, or #f.
What came from a datum has the scene that its sender saw, and opens no file."
  (match (if (condition? obj) (%attachments obj '&received) '())
    (() (local-scene obj trace))
    (((place interpreted? . hints) . _)
     (make-scene place #f hints
                 (if trace (backtrace-lines (read-trace trace)) '())
                 interpreted?))))

(define (portable-scene condition)
  "Return (place interpreted? hint ...) for CONDITION, or #f."
  (and=> (attempt (survey condition (condition-trace condition)))
         (lambda (scene)
           (cons* (scene-place scene) (and (scene-interpreted? scene) #t)
                  (scene-hints scene)))))
