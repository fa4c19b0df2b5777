;;; Making a long backtrace short.

(define-module (conditions internal stack repeats)
  #:use-module (conditions internal failure failure)
  #:use-module (srfi srfi-1)
  #:export (gap->address
            address->gap
            fold-repeats
            shorten-backtrace))

(define max-period 12)
(define innermost-entries 24)
(define outermost-entries 8)

;;; In a trace, an odd number stands for frames that were not kept.  No code has such an address.

(define (gap->address count)
  "Return what stands in a trace for COUNT frames."
  (+ (* 2 count) 1))

(define (address->gap address)
  "Return how many frames ADDRESS stands for, or #f if it is a true address, or none."
  (and address (odd? address) (quotient address 2)))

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

(define (same-place? a b)
  (and (eq? (frame-location a) (frame-location b))
       (eqv? (frame-code-address a) (frame-code-address b))
       (eq? (frame-name a) (frame-name b))))

(define (frame-count entry)
  (if (omission? entry) (* (or (omission-period entry) 1) (omission-count entry)) 1))

(define (gap->omission entry)
  (let ((count (and (not (omission? entry)) (address->gap (frame-code-address entry)))))
    (if count (make-omission #:count count) entry)))

(define (shorten-backtrace frames)
  "Return FRAMES with omissions for repeats, and for the middle of a deep stack.
If there are none, that is the same list, whose text a renderer may have kept."
  (let* ((entries (map gap->omission (fold-repeats frames same-place?)))
         (excess (- (length entries) innermost-entries outermost-entries)))
    (if (< excess 2)
        (if (any omission? entries) entries frames)
        (let* ((rest (drop entries innermost-entries))
               ;; A count of repeats means nothing without its frames.
               (outermost (take-right rest (or (list-index omission?
                                                           (reverse (drop rest excess)))
                                               outermost-entries))))
          `(,@(take entries innermost-entries)
            ,(make-omission #:count (- (fold + 0 (map frame-count rest)) (length outermost)))
            ,@outermost)))))
