;;; From the addresses of a trace to the user's frames.
;;;
;;; A frame is (name file line column).  A stack may be millions deep, so each
;;; address is looked up once, and equal frames are one list.

(define-module (conditions internal report frames)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal guile stack)
  #:use-module (conditions internal report files)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:export (trace-frames
            read-trace
            reading-frames
            reading-arguments
            reading-address
            reading-origin
            reading-interpreted?
            trace-during
            trace-from-raise
            fold-frames))

(define-plain-record reading make-reading
  (frames reading-frames)               ;the user's, innermost first
  (arguments reading-arguments)         ;pairs of an index of those and a text
  (address reading-address)             ;of the first of them, or #f
  (origin reading-origin)               ;the address that raised, or #f
  (interpreted? reading-interpreted?))  ;frames are missing for that reason

(define (depth stack)
  (quotient (bytevector-length stack) 8))

(define (address-at stack index)
  (bytevector-u64-native-ref stack (* 8 index)))

(define (memoize proc ref store!)
  (let ((table (make-hash-table)))
    (lambda (key)
      (or (ref table key)
          (let ((value (proc key)))
            (store! table key value)
            value)))))

(define (frame-finder)
  "Return a procedure from an address to the user's frame there, or else to
the role of the frame that is hidden."
  (define whose
    (memoize (lambda (name)
               (cond ((explain-file? name) 'explain)
                     ((library-file? name) 'library)
                     (else (or (find-source name) name))))
             hash-ref hash-set!))
  (memoize (lambda (address)
             (match (address->frame address)
               (((or 'eval 'primitive-load)) 'interpreter)
               ((_) 'library)
               ((name #f _ _) (list name #f #f #f))
               ((name file line column)
                (match (whose file)
                  ((? string? file) (list name file line column))
                  ('explain 'explain)
                  (_ (cond ((interpreter-file? file) 'interpreter)
                           ((eq? name 'raise-exception) 'raise)
                           ((eq? name 'save-module-excursion) 'load)
                           (else 'library)))))))
           hashv-ref hashv-set!))

(define (read-addresses trace)
  (define stack (trace-stack trace))
  (define frame-at (frame-finder))
  (define frames '())
  (define count 0)
  (define arguments '())
  (define address #f)
  (define origin #f)
  (define texts (trace-arguments trace))
  (define (keep! index frame)
    (set! texts (drop-while (lambda (text) (< (car text) index)) texts))
    (when (and (pair? texts) (= (caar texts) index))
      (set! arguments (acons count (cdar texts) arguments)))
    (unless address
      (set! address (address-at stack index)))
    (set! frames (cons frame frames))
    (set! count (+ count 1)))
  ;; Guile interprets its command line, outside the load of the script.
  (let next ((index 0) (interpreted? #f) (within-load? 'unknown))
    (match (and (< index (depth stack)) (frame-at (address-at stack index)))
      ((and end (or #f 'explain))
       (make-reading (reverse! frames) arguments address origin
                     (if (or end (eq? within-load? 'unknown))
                         interpreted?
                         within-load?)))
      ('load (next (+ index 1) interpreted? interpreted?))
      ('interpreter (next (+ index 1) #t within-load?))
      (frame
       (when (and (eq? frame 'raise) (not address) (< (+ index 1) (depth stack)))
         (set! origin (address-at stack (+ index 1))))
       (when (pair? frame)
         (keep! index frame))
       (next (+ index 1) interpreted? within-load?)))))

(define (read-trace trace)
  "Return what there is to know from TRACE."
  (if (received-trace? trace)
      (make-reading (list-copy (trace-stack trace)) '() #f #f #f)
      (read-addresses trace)))

(define (trace-frames trace)
  "Return the user's frames in TRACE, innermost first."
  (reading-frames (read-trace trace)))

;;; Parts of a trace.

(define (part-of trace start end)
  (let ((stack (make-bytevector (* 8 (- end start)))))
    (bytevector-copy! (trace-stack trace) (* 8 start) stack 0 (bytevector-length stack))
    (make-trace stack (trace-module trace) (trace-time trace)
                (map (match-lambda ((index . text) (cons (- index start) text)))
                     (trace-arguments trace)))))

(define (raise-index stack)
  (define frame-at (frame-finder))
  (find (lambda (index) (eq? (frame-at (address-at stack index)) 'raise))
        (iota (min 50 (depth stack)))))

(define (trace-from-raise trace)
  "Return TRACE without the handler that took it, or #f if none did."
  (let ((stack (trace-stack trace)))
    (and=> (raise-index stack)
           (lambda (index) (part-of trace index (depth stack))))))

(define (trace-during later earlier)
  "If the stack of the raise of EARLIER was still there at LATER, return the
frames that LATER has above it; or else #f."
  (let* ((a (trace-stack later))
         (b (trace-stack earlier))
         (shared (- (depth b) (or (raise-index b) 0)))
         (own (- (depth a) shared)))
    (and (positive? own)
         (let same? ((left shared))
           (or (zero? left)
               (and (= (address-at a (- (depth a) left)) (address-at b (- (depth b) left)))
                    (same? (- left 1)))))
         (part-of later 0 own))))

;;; Folding.

(define max-period 12)

(define (fold-frames frames)
  "Return a list that has the index of each frame in the vector FRAMES, but
where some are repeated, (period . times) for all but their first round."
  (define size (vector-length frames))
  (define (repeats start period)
    (let count ((index (+ start period)))
      (if (and (< index size)
               (eq? (vector-ref frames index) (vector-ref frames (- index period))))
          (count (+ index 1))
          (- (quotient (- index start) period) 1))))
  (let next ((start 0) (entries '()))
    (if (= start size)
        (reverse! entries)
        (let try ((period 1) (best 1) (best-times 0))
          (cond ((and (<= period max-period) (< (* best best-times) (* 2 max-period)))
                 (let ((times (repeats start period)))
                   (if (and (> times 1) (> (* period times) (* best best-times)))
                       (try (+ period 1) period times)
                       (try (+ period 1) best best-times))))
                ((zero? best-times) (next (+ start 1) (cons start entries)))
                (else (next (+ start (* best (+ best-times 1)))
                            (acons best best-times
                                   (append-reverse (iota best start) entries)))))))))
