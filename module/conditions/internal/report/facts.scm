;;; What a report says about a raised object.
;;;
;;; Facts are plain data, gathered once, and each form of output is a walk over
;;; them.  Every text is bounded, but not yet escaped.

(define-module (conditions internal report facts)
  #:use-module (conditions internal support)
  #:use-module (srfi srfi-1)
  #:export (make-facts
            facts-object
            facts-headline
            facts-place
            facts-excerpt
            facts-hints
            facts-fields
            facts-inner
            facts-types
            facts-context
            facts-notes
            facts-backtrace
            facts-causes
            render-causes))

(define-plain-record facts make-facts
  (object facts-object)
  (headline facts-headline)    ;who, the messages or else the types, the irritants
  (place facts-place)          ;(file line column), or #f
  (excerpt facts-excerpt)      ;(line before form after), or #f
  (hints facts-hints)
  (fields facts-fields)        ;pairs of a label and a text
  (inner facts-inner)          ;pairs of a label and the facts of a condition there
  (types facts-types)          ;#f if the headline has them
  (context facts-context)      ;innermost first
  (notes facts-notes)          ;why there is no more to say
  (backtrace facts-backtrace)  ;lines
  (causes facts-causes))       ;facts, or the number of those left out

(define (render-causes facts render width)
  "Return the results of RENDER on the causes in FACTS.  Once they take WIDTH
characters, skip to the root cause."
  (define (size cause)
    (if (number? cause) cause 1))
  (let next ((causes (facts-causes facts)) (room width))
    (cond ((null? causes) '())
          ((or (null? (cdr causes))
               (and (positive? room) (not (number? (car causes)))))
           (let ((text (render (car causes))))
             (cons text (next (cdr causes) (- room (string-length text))))))
          (else
           (list (simple-format #f "... ~a more causes"
                                (- (apply + (map size causes)) 1))
                 (render (last causes)))))))
