;;; Making a long backtrace short.

(define-module (conditions internal stack repeats)
  #:use-module (conditions internal stack frames)
  #:use-module (conditions internal stack trace)
  #:use-module (srfi srfi-1)
  #:export (fold-repeats
            shorten-backtrace
            frame-count))

(define max-period 12)
(define innermost-entries 24)
(define outermost-entries 8)

(define (fold-repeats frames same?)
  "Return the list FRAMES, with an omission after the first round of each run of
frames that repeat.  SAME? compares two frames."
  (define all (list->vector frames))
  (define size (vector-length all))
  (define (repeats start period)
    (let count ((index (+ start period)))
      (if (and (< index size) (same? (vector-ref all index) (vector-ref all (- index period))))
          (count (+ index 1))
          (- (quotient (- index start) period) 1))))
  (define (push start count entries)
    (if (zero? count)
        entries
        (push (+ start 1) (- count 1) (cons (vector-ref all start) entries))))
  (let next ((start 0) (entries '()))
    (if (= start size)
        (reverse! entries)
        (let try ((period 1) (best 1) (best-times 0))
          (cond ((and (<= period max-period)
                      (<= (+ start (* 3 period)) size)
                      (< (* best best-times) (* 2 max-period)))
                 (let ((times (repeats start period)))
                   (if (and (> times 1) (> (* period times) (* best best-times)))
                       (try (+ period 1) period times)
                       (try (+ period 1) best best-times))))
                ((zero? best-times) (next (+ start 1) (push start 1 entries)))
                (else (next (+ start (* best (+ best-times 1)))
                            (cons (make-omission #:period best #:count best-times)
                                  (push start best entries)))))))))

(define (same-location? a b)
  (and (eq? (frame-location a) (frame-location b))
       (eqv? (frame-code-address a) (frame-code-address b))
       (eq? (frame-name a) (frame-name b))))

(define (frame-count entry)
  "Return how many frames ENTRY, a frame or an omission, stands for."
  (if (omission? entry) (* (or (omission-period entry) 1) (omission-count entry)) 1))

(define (gap->omission entry)
  (let ((count (and (not (omission? entry)) (address->gap (frame-code-address entry)))))
    (if count (make-omission #:count count) entry)))

(define (shorten-backtrace frames)
  "Return FRAMES with omissions for repeats, and for the middle of a deep stack."
  (let* ((entries (map gap->omission (fold-repeats frames same-location?)))
         (excess (- (length entries) innermost-entries outermost-entries)))
    (if (< excess 2)
        entries
        (let* ((rest (drop entries innermost-entries))
               ;; A count of repeats means nothing without its frames.
               (outermost (take-right rest (or (list-index omission?
                                                           (reverse (drop rest excess)))
                                               outermost-entries))))
          `(,@(take entries innermost-entries)
            ,(make-omission #:count (- (fold + 0 (map frame-count rest)) (length outermost)))
            ,@outermost)))))
