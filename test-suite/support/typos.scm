;;; How often a hint finds the name that was meant, on seeded slips.

(define-module (test-suite support typos)
  #:use-module (conditions)
  #:use-module (srfi srfi-1)
  #:use-module (test-suite support helpers)
  #:use-module (test-suite support random)
  #:export (hint-rates))

(define module (fresh-module '(srfi srfi-1) '(ice-9 match) '(conditions)))

(define names
  (filter (lambda (name) (>= (string-length name) 3))
          (map symbol->string
               (sorted (append-map (lambda (interface)
                                     (module-map (lambda (name _) name) interface))
                                   (module-uses module))))))

(define (letter)
  (string (integer->char (+ (char->integer #\a) (below 26)))))

(define (slip name)
  "Return NAME with one character dropped, added, changed, or swapped."
  (let* ((at (below (- (string-length name) 1)))
         (part (lambda (start end) (substring name (+ at start) (+ at end))))
         (with (lambda (text end) (string-replace name text at (+ at end)))))
    (case (below 4)
      ((0) (with (pick (list (part 0 1) (part 1 2))) 2))
      ((1) (with (letter) 0))
      ((2) (with (letter) 1))
      (else (with (string-reverse (part 0 2)) 2)))))

(define (nonsense)
  "Return 3 to 14 random letters."
  (string-concatenate (map-in-order (lambda (_) (letter)) (iota (+ 3 (below 12))))))

(define (hints-for text)
  "Return the hints for the variable TEXT, or #f if it is bound."
  (let ((name (string->symbol text)))
    (and (not (module-variable module name))
         (save-module-excursion
          (lambda ()
            (set-current-module module)
            (condition-hints (caught (eval name module))))))))

(define (tally trials trial)
  "Return how many of TRIALS results of TRIAL are true.  `again' does not count."
  (let next ((left trials) (hits 0))
    (if (zero? left)
        hits
        (let ((result (trial)))
          (cond ((eq? result 'again) (next left hits))
                (else (next (- left 1) (if result (+ hits 1) hits))))))))

(define (hint-rates trials)
  "Return how many of TRIALS typos get the right name, and how many of TRIALS
names that resemble nothing get any hint."
  (let* ((right (tally trials
                       (lambda ()
                         (let* ((name (pick names))
                                (hints (hints-for (slip name))))
                           (if hints
                               (any (lambda (hint)
                                      (contains? hint (string-append "'" name "'")))
                                    hints)
                               'again)))))
         (needless (tally trials
                          (lambda ()
                            (let ((hints (hints-for (nonsense))))
                              (if hints (pair? hints) 'again))))))
    (list right needless)))
