;;; Excerpts: lines of a source file, with the forms to mark in them.

(define-module (conditions internal source excerpt)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source text)
  #:use-module (conditions internal source tokens)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal source forms) (form-column form-end form-line form-start)
  #:export (location-excerpt
            form-location
            form-excerpt))

(define-public-record <excerpt> make-excerpt excerpt?
  (location #f excerpt-location)
  (lines '() excerpt-lines))

(define-public-record <line> make-line line?
  (number 1 line-number)
  (text "" line-text)
  (spans '() line-spans))

(define-public-record <span> make-span span?
  (start 0 span-start)                  ;indices in the text of its line
  (end 0 span-end)
  (label #f span-label))

(define max-line-length 160)
(define margin 50)  ;what a longer line keeps on each side, and of the form

(define (marked-line number text spans)
  "Return line NUMBER, whose TEXT has SPANS.  A long one keeps only the first."
  (if (or (<= (string-length text) max-line-length) (null? spans))
      (make-line #:number number #:spans spans
                 #:text (if (> (string-length text) max-line-length)
                            (string-append (string-take text max-line-length) "...")
                            text))
      (let* ((start (span-start (car spans)))
             (end (min (span-end (car spans)) (+ start margin)))
             (from (max 0 (- start margin)))
             (to (min (string-length text) (+ end margin)))
             (lead (if (zero? from) "" "..."))
             (shift (- (string-length lead) from)))
        (make-line #:number number
                   #:text (string-append lead (substring text from to)
                                         (if (= to (string-length text)) "" "..."))
                   #:spans (list (make-span #:start (+ start shift) #:end (+ end shift)
                                            #:label (span-label (car spans))))))))

;;; From a location.  The file need not be Scheme, so only its one line is parsed.

(define (column->index text column)
  (let next ((index 0) (reached 0))
    (cond ((>= reached column) (and (= reached column) index))
          ((= index (string-length text)) #f)
          (else (next (+ index 1) (next-column reached (string-ref text index)))))))

(define (first-form-tokens tokens)
  "Return the first TOKENS that make one form, or all if it does not end."
  (let next ((tokens tokens) (depth 0))
    (match tokens
      (() '())
      ((token . rest)
       (let ((depth (case (token-kind token)
                      ((open) (+ depth 1))
                      ((close) (- depth 1))
                      (else depth))))
         (cons token (if (or (positive? depth) (eq? (token-kind token) 'quote))
                         (next rest depth)
                         '())))))))

(define (span-at text start name)
  "Return the span of the form at START in TEXT, or of NAME if that is in it."
  (let* ((rest (substring text start (min (string-length text) (+ start max-line-length))))
         (tokens (first-form-tokens (tokenize rest))))
    (match (and name (find (lambda (token) (equal? (token-text token) name)) tokens))
      (#f (make-span #:start start
                     #:end (if (or (null? tokens) (char-whitespace? (string-ref rest 0)))
                               (min (+ start 1) (string-length text))
                               (+ start (token-end (last tokens))))))
      (token (make-span #:start (+ start (token-start token))
                        #:end (+ start (token-end token)))))))

(define* (location-excerpt source location #:optional name)
  "Return an excerpt of SOURCE that marks the form at LOCATION, or #f if there
is no such place.  NAME is the text of a name in that form, to mark alone."
  (let* ((number (location-line location))
         (text (source-line-text source number))
         (index (and text (column->index text (location-column location)))))
    (and index
         (make-excerpt #:location location
                       #:lines (list (marked-line number text
                                                  (list (span-at text index name))))))))

;;; From forms.

(define (form-location source form)
  "Return the location of FORM, which is in SOURCE."
  (make-location #:file (source-file-name source)
                 #:line (form-line form) #:column (form-column form)))

(define max-form-lines 3)

(define (lines-of source form)
  (let ((count (+ 1 (string-count (source-text source) #\newline
                                  (form-start form) (form-end form)))))
    (iota (if (<= count max-form-lines) count 1) (form-line form))))

(define* (form-excerpt source form #:optional (labels (list (cons form #f))))
  "Return an excerpt of FORM, which is in SOURCE.  LABELS is an alist from the
forms to mark to their labels, or to #f.  It has the first line of each form,
and all the lines of a FORM that has few."
  (define (line-of number)
    (let ((text (source-line-text source number))
          (offset (source-line-start source number)))
      (marked-line
       number text
       (filter-map (match-lambda
                     ((form . label)
                      (and (= (form-line form) number)
                           (make-span #:start (- (form-start form) offset)
                                      #:end (min (string-length text)
                                                 (- (form-end form) offset))
                                      #:label label))))
                   labels))))
  (make-excerpt #:location (form-location source form)
                #:lines (map line-of
                             (sort (delete-duplicates
                                    (append (lines-of source form)
                                            (map (compose form-line car) labels)))
                                   <))))
