;;; An index that is out of range: which ones are valid.

(define-module (conditions internal hints indices)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin calls)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin notes)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:export (explain-index))

(define (sequence-length obj)
  (cond ((vector? obj) (vector-length obj))
        ((string? obj) (string-length obj))
        ((bytevector? obj) (bytevector-length obj))
        ((list? obj) (length obj))
        (else #f)))

(define (bytevector-accessors . types)
  (append-map (lambda (type)
                (map (lambda (suffix) (symbol-append 'bytevector- type suffix))
                     '(-ref -set! -native-ref -native-set!)))
              types))

(define element-sizes
  `((1 vector-ref vector-set! string-ref string-set! list-ref list-set!
       ,@(bytevector-accessors 'u8 's8))
    (2 ,@(bytevector-accessors 'u16 's16))
    (4 ,@(bytevector-accessors 'u32 's32 'ieee-single))
    (8 ,@(bytevector-accessors 'u64 's64 'ieee-double))))

(define (element-size name)
  "Return how many places the accessor NAME reads, or #f if it is no accessor."
  (any (match-lambda ((size . names) (and (memq name names) size))) element-sizes))

(define (valid-range call index)
  "Return the lowest and highest values that the argument INDEX of CALL may have,
as a pair; or #f if it is no index, or they are not known."
  (define arguments (call-arguments call))
  (define size (sequence-length (car arguments)))
  (define name (call-name call))
  (and size
       (positive? index)
       (cond ((element-size name) => (lambda (width) (and (= index 1) (cons 0 (- size width)))))
             ((memq name '(list-head list-tail take drop take-right drop-right split-at
                           string-take string-drop string-take-right string-drop-right))
              (cons 0 size))
             (else
              (case (list-ref (call-parameters call) index)
                ((start) (cons 0 size))
                ((end) (let ((start (list-ref arguments (- index 1))))
                         (and (exact-integer? start) (cons start size))))
                (else #f))))))

(define (stated-range failure)
  "Return the range in Guile's message, unless it is only that of a C type."
  (match (failure-throw-arguments failure)
    ((_ (? string?) ((? exact-integer? low) (? exact-integer? high) _) . _)
     (and (<= 0 low high (expt 2 30)) (cons low high)))
    (_ #f)))

(define (describe-range range call)
  (match range
    ((low . high)
     (cond ((< low high) (%format "~a to ~a are valid" low high))
           ((= low high) (%format "only ~a is valid" low))
           ((eqv? 0 (sequence-length (car (call-arguments call))))
            (%format "no index is valid, as the ~a is empty"
                     (match (car (call-arguments call))
                       ((? string?) "string")
                       ((? list?) "list")
                       ((? vector?) "vector")
                       (_ "bytevector"))))
           (else "no index is valid")))))

(define (explain-index failure)
  "Mark the index that is out of range, say which are valid, and trace it."
  (define call (failing-call failure))
  (define (notes index range value)
    (let ((operand (list-ref (call-operands call) index))
          (text (describe-range range call)))
      (cons (make-note #:excerpt (expression-excerpt (call-expression call) operand text)
                       #:text (%format "as argument ~a of '~a', ~a"
                                       (+ index 1) (call-name call) text)
                       #:who (and (not (failure-property failure 'who)) (call-name call)))
            ;; A constant index is as written, so it is the sequence that may surprise.
            (if (and (eq? (form-kind (expression-form operand)) 'atom)
                     (not (form-symbol (expression-form operand))))
                (if (eq? (call-name call) 'number->string)
                    '()
                    (origin-notes (car (call-operands call)) (car (call-arguments call))))
                (origin-notes operand value)))))
  (define (may-be? index value)
    (let ((argument (list-ref (call-arguments call) index)))
      (if (known? argument)
          (eqv? argument value)
          (can-give? (list-ref (call-operands call) index) value))))
  (define (from-length index)
    (let* ((range (valid-range call index))
           (argument (list-ref (call-arguments call) index))
           (value (if (known? argument) argument (bad-value failure))))
      (and range (exact-integer? value) (may-be? index value)
           (not (<= (car range) value (cdr range)))
           (or (known? argument) (eq? (failure-key failure) 'out-of-range))
           (notes index range value))))
  (define (from-message indices)
    (match (filter (lambda (index) (may-be? index (bad-value failure))) indices)
      ((index) (and=> (and (call-direct? call) (stated-range failure))
                      (lambda (range) (notes index range (bad-value failure)))))
      (_ #f)))
  (match (and call (iota (length (call-operands call))))
    ((_ . indices) (or (any from-length indices) (from-message indices) '()))
    (_ '())))
