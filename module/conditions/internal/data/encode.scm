;;; From a raised object to its datum.

(define-module (conditions internal data encode)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal data format)
  #:use-module (conditions internal data packing)
  #:use-module (conditions internal fallback)
  #:use-module (conditions internal report failure)
  #:use-module (conditions internal report guix)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal report diagnose) (portable-diagnosis)
  #:autoload (conditions internal report render line) (value->text)
  #:autoload (conditions internal report repeats) (fold-repeats)
  #:autoload (conditions internal report stack) (trace-frames)
  #:export (encode))

(define max-frames (quotient max-size 5))

(define (template->datum template)
  "Return the format TEMPLATE with its text and its directives apart."
  (let next ((start 0) (pieces '()))
    (let* ((size (string-length template))
           (tilde (or (string-index template #\~ start) size))
           (char (and (< (+ tilde 1) size) (string-ref template (+ tilde 1))))
           (pieces (if (= start tilde) pieces (cons (substring template start tilde) pieces))))
      (cond ((= tilde size) (cons 'format (reverse! pieces)))
            ((and char (char-set-contains? directives char))
             (next (+ tilde 2) (cons char pieces)))
            (else (next (+ tilde (if (eqv? char #\~) 2 1)) (cons "~" pieces)))))))

(define (frames->runs frames)
  "Return a list of (times frame ...) for FRAMES.  The middle of a very long list is
left out."
  (reverse!
   (fold (lambda (entry runs)
           (if (omission? entry)
               (let ((period (omission-period entry)))
                 (cons (cons (+ (omission-count entry) 1) (reverse (map cadr (take runs period))))
                       (drop runs period)))
               (cons (list 1 entry) runs)))
         '()
         (fold-repeats (if (> (length frames) max-frames)
                           (append (take frames (/ max-frames 2))
                                   (take-right frames (/ max-frames 2)))
                           frames)
                       eq?))))

(define (diagnosis->scene diagnosis)
  (cons* (diagnosis-place diagnosis) (diagnosis-interpreted? diagnosis)
         (diagnosis-hints diagnosis)))

;; An object as the datum has it.
(define-plain-record encoded make-encoded
  (value encoded-value)  ;an atom, or a reference to its entry
  (size encoded-size)
  (depth encoded-depth))

(define (encode-entries root max-value-size on-overflow)
  "Return the entries for ROOT, and its value.  A list, vector or atom larger than
MAX-VALUE-SIZE is replaced by its printed text, and so is whatever does not fit
in the datum.  The thunk ON-OVERFLOW is called before each such loss."
  (define entries '())
  (define count 0)
  (define work 0)  ;what the reader will do, where a shared value counts once
  (define seen (make-hash-table))  ;from an object to an <encoded>, `open' or `circular'

  (define (within? size limit)
    (or (<= size limit) (begin (on-overflow) #f)))

  (define (add-entry! entry size depth)
    (set! entries (cons entry entries))
    (set! count (+ count 1))
    (make-encoded (vector (- count 1)) size depth))

  (define (text! obj)
    (let ((text (if (%verbatim? obj) obj (value->text obj))))
      (add-entry! `(text ,text) (+ 1 (atom-size text)) 0)))

  (define (container! obj tag items depth)
    (let* ((items (map-in-order (lambda (item) (object! item (+ depth 1))) items))
           (size (fold + 1 (map encoded-size items)))
           (depth (+ 1 (fold max 0 (map encoded-depth items)))))
      (if (and (<= depth max-depth)
               (not (eq? (hashq-ref seen obj) 'circular))
               (within? size max-value-size))
          (add-entry! (cons tag (map encoded-value items)) size depth)
          (text! obj))))

  (define (new-object! obj depth)
    (cond ((not (within? work max-size)) (text! obj))
          ;; The parts of a forged condition can be anything.
          ((condition? obj)
           (or (false-if-error #:user-code (condition! (with-guix-properties obj)))
               (text! obj)))
          ;; This makes each container around it too deep, so it is never used.
          ((> depth max-depth) (make-encoded #f 1 (+ max-depth 1)))
          ((vector? obj) (container! obj 'vector (vector->list obj) depth))
          ((or (not (pair? obj)) (circular-list? obj)) (text! obj))
          ((list? obj) (container! obj 'list obj depth))
          (else (container! obj 'dotted
                            (append (drop-right obj 0) (list (cdr (last-pair obj))))
                            depth))))

  (define (object! obj depth)
    (set! work (+ work 1))
    (if (and (atom? obj) (not (%verbatim? obj)) (within? (atom-size obj) max-value-size))
        (make-encoded obj (atom-size obj) 0)
        (match (hashq-ref seen obj)
          (#f (hashq-set! seen obj 'open)
              (let ((encoded (new-object! obj depth)))
                (if (vector? (encoded-value encoded))
                    (hashq-set! seen obj encoded)
                    (hashq-remove! seen obj))
                encoded))
          ((or 'open 'circular) (hashq-set! seen obj 'circular) (text! obj))
          (encoded encoded))))

  (define (condition! condition)
    (define size 1)
    (define (grow! amount)
      (set! size (+ size amount))
      (set! work (+ work amount)))
    (define (value obj)
      (let ((encoded (object! obj 0)))
        (set! size (+ size (encoded-size encoded)))
        (encoded-value encoded)))
    (define (name symbol)
      (let ((symbol (string->symbol (symbol->string symbol))))
        (grow! (atom-size symbol))
        symbol))
    (define (record ancestry fields)
      (for-each name (concatenate (ancestry-levels ancestry)))
      `(record ,(ancestry-standard ancestry) ,(ancestry-levels ancestry)
               ,@(map-in-order value fields)))
    (define (throw key args)
      `(throw ,(name key)
              ,@(match args
                  ((? (lambda (args) (has-template? key args)) (who template . rest))
                   (let ((template (template->datum template)))
                     (grow! (fold + 0 (map atom-size template)))
                     (cons* (value who) template (map-in-order value rest))))
                  (_ (map-in-order value args)))))
    (define (backtrace trace)
      (let ((frames (trace-frames trace)))
        (grow! (min max-frames (length frames)))
        `(backtrace ,@(frames->runs frames))))
    (define part->datum
      (match-lambda
        (('record type . fields) (record (type-ancestry type) fields))
        (('symbols _ _ _ ... ('&foreign-record ((standard . levels) . fields)))
         (record (make-ancestry standard levels) fields))
        (('symbols (? list? types) (? list? properties) . implied)
         `(symbols ,(map name types)
                   ,(filter-map (match-lambda (('record type . _) (%standard-name type))
                                              (_ #f))
                                implied)
                   ,(map-in-order (match-lambda ((key . obj) (list (name key) (value obj))))
                                  properties)
                   ,@(match (assq 'throw implied)
                       ((_ key (? list? args)) (list (throw key args)))
                       (_ '()))))
        (('&context line) `(context ,(value line)))
        (('&file-names names) `(file-names ,@(map-in-order value names)))
        (('&backtrace trace) (backtrace trace))
        (_ #f)))
    (let* ((parts (filter-map part->datum (%parts (classify-condition condition))))
           (scene (match (and (may-name-files? condition)
                              (and=> (portable-diagnosis condition) diagnosis->scene))
                    ((or #f (#f #f)) '())
                    (scene (grow! (length scene)) `((scene ,@scene))))))
      (and (within? size max-size)
           (add-entry! `(condition ,@scene ,@parts) size 0))))

  (let ((encoded (object! root 0)))
    (values (reverse! entries) (encoded-value encoded))))

(define (encode root)
  "Return the datum of ROOT.  If it does not fit whole, no one value is left more
than a tenth of the room, so that the rest of its condition survives."
  (define (entries-and-value)
    (let ((overflow (make-prompt-tag 'overflow)))
      (call-with-prompt overflow
        (lambda () (encode-entries root max-size (lambda () (abort-to-prompt overflow))))
        (lambda (_) (encode-entries root (quotient max-size 10) noop)))))
  (call-with-values (lambda () (call-with-values entries-and-value pack-if-needed))
    (lambda (entries value)
      `(condition-datum ,format-version ,entries ,value))))
