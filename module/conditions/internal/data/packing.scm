;;; Packing a datum that Guile's `write' would spoil, or be slow on.
;;;
;;; `write' spells a few characters and symbols in a way that `read' does not take
;;; back, and needs quadratic time for a long list of lists.  Such a datum is
;;; flattened into one list of harmless atoms, which becomes the first entry.
;;;
;;; Readers older than packing take that for a list that nothing refers to.  The
;;; other entries are for them: they hold an approximation of the datum.

(define-module (conditions internal data packing)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal data format)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (pack-if-needed
            unpack-if-packed))

;;; What `write' cannot do.

(define plain-initials
  (char-set-union (char-set-intersection char-set:letter char-set:ascii)
                  (string->char-set "!$%&*/<=>?^_~")))

(define plain-characters
  (char-set-union plain-initials (string->char-set "0123456789+-.:@")))

(define (reads-back? atom)
  ;; Guile's printer raises on some symbols, which is no bug of ours.
  (false-if-error #:user-code (eqv? atom (call-with-input-string (object->string atom) read))))

(define (writable? atom)
  "Return true if ATOM is the same after `write' and `read'."
  (cond ((symbol? atom)
         (let ((text (symbol->string atom)))
           (or (and (not (string-null? text))
                    (char-set-contains? plain-initials (string-ref text 0))
                    (not (string-skip text plain-characters)))
               (reads-back? atom))))
        ((keyword? atom) (writable? (keyword->symbol atom)))
        ((char? atom) (or (char<? atom #\delete) (reads-back? atom)))
        (else #t)))

(define (all-writable? tree)
  (if (pair? tree) (every all-writable? tree) (writable? tree)))

;; To find cycles, `write' compares each nested list or vector with every pair
;; before it in the lists around it.
(define max-list-length 5000)

(define (slow-to-write? tree)
  (and (pair? tree)
       (or (and (> (length tree) max-list-length)
                (any (lambda (item) (or (pair? item) (vector? item))) tree))
           (any slow-to-write? tree))))

;;; Tokens.  A keyword is a tag for the token after it.

(define (flatten tree tokens)
  "Add the tokens of TREE to TOKENS, which are last first."
  (cond ((pair? tree) (fold flatten (cons* (length tree) #:list tokens) tree))
        ((vector? tree) (cons* (vector-ref tree 0) #:ref tokens))
        ((keyword? tree) (cons* (symbol->string (keyword->symbol tree)) #:keyword tokens))
        ((writable? tree) (cons tree tokens))
        ((char? tree) (cons* (char->integer tree) #:char tokens))
        (else (cons* (symbol->string tree) #:symbol tokens))))

(define (scalar-value? obj)
  (and (count? obj) (or (< obj #xd800) (< #xdfff obj #x110000))))

;; The grammar nests less deeply than this.
(define max-nesting 10)

(define (unflatten tokens)
  "Return the tree that TOKENS, which are not trusted, stand for."
  (define (next-list length depth)
    (let next ((length length) (items '()))
      (if (zero? length) (reverse! items) (next (- length 1) (cons (next-tree depth) items)))))
  (define (next-tree depth)
    (define-syntax-rule (taking rest tree)
      (begin (set! tokens rest) tree))
    (match tokens
      ((#:list (? count? length) . rest)
       (when (> depth max-nesting)
         (raise-malformed tokens "a packed list that nests less deeply"))
       (taking rest (next-list length (+ depth 1))))
      ((#:ref index . rest) (taking rest (vector index)))
      ((#:keyword (? string? text) . rest)
       (taking rest (symbol->keyword (string->symbol text))))
      ((#:symbol (? string? text) . rest) (taking rest (string->symbol text)))
      ((#:char (? scalar-value? code) . rest) (taking rest (integer->char code)))
      (((and (? atom? atom) (not (? keyword?))) . rest) (taking rest atom))
      (_ (raise-malformed tokens "a packed value"))))
  (let ((tree (next-tree 0)))
    (unless (null? tokens)
      (raise-malformed tokens "the end of the packed entry"))
    tree))

;;; The approximation.

(define (map-leaves proc tree)
  (if (pair? tree) (map (lambda (tree) (map-leaves proc tree)) tree) (proc tree)))

(define (nearest-writable atom)
  (cond ((writable? atom) atom)
        ((char? atom) (string atom))
        ((keyword? atom) (symbol->keyword (nearest-writable (keyword->symbol atom))))
        (else (string->symbol
               (string-map (lambda (char)
                             (if (char-set-contains? plain-characters char) char #\_))
                           (string-append "_" (symbol->string atom)))))))

(define kept-entries 500)
(define kept-at-each-end 20)

(define (cut-long-lists tree)
  "Return TREE, an entry or a piece of one, without the middle of each long list."
  (define (cut filler)
    (map cut-long-lists
         (if (> (length tree) (* 3 kept-at-each-end))
             (append (take tree kept-at-each-end) filler (take-right tree kept-at-each-end))
             tree)))
  (match tree
    (((or 'record 'throw 'format) . _) tree)
    (((or 'list 'dotted 'vector) . _) (cut '("...")))
    ((_ . _) (cut '()))
    (_ tree)))

(define (references tree)
  (cond ((pair? tree) (append-map references tree))
        ((vector? tree) (list (vector-ref tree 0)))
        (else '())))

(define (abridge entries root)
  "Return a vector with the few ENTRIES that are nearest to ROOT, their long lists
cut, and #f in place of the others."
  (let ((entries (list->vector entries))
        (kept (make-vector (length entries) #f)))
    (let search ((indices (references root)) (later '()) (room kept-entries))
      (match indices
        (() (unless (null? later) (search (reverse later) '() room)))
        ((index . rest)
         (if (or (zero? room) (vector-ref kept index))
             (search rest later room)
             (let ((entry (cut-long-lists (vector-ref entries index))))
               (vector-set! kept index entry)
               (search rest (append-reverse (references entry) later) (- room 1)))))))
    kept))

(define (approximate entries root)
  "Return writable entries, numbered from 1, and a root that are like the vector
ENTRIES and ROOT.  An entry of #f is left out."
  (define new-indices (make-vector (vector-length entries) #f))
  (define (rewrite leaf)
    (match leaf
      (#(index) (match (vector-ref new-indices index)
                  (#f "...")
                  (index (vector index))))
      (atom (nearest-writable atom))))
  (let next ((index 0) (new-index 1) (result '()))
    (cond ((= index (vector-length entries)) (values (reverse! result) (rewrite root)))
          ((vector-ref entries index)
           => (lambda (entry)
                (vector-set! new-indices index new-index)
                (next (+ index 1) (+ new-index 1) (cons (map-leaves rewrite entry) result))))
          (else (next (+ index 1) new-index result)))))

;;; The whole.  No other `dotted' entry ends in (), as that would be a `list'.

(define (pack-if-needed entries root)
  "Return ENTRIES and the value ROOT, in a form that `write' carries well."
  (let ((slow? (slow-to-write? entries)))
    (if (and (not slow?) (all-writable? entries) (writable? root))
        (values entries root)
        (call-with-values
            (lambda ()
              (approximate (if slow? (abridge entries root) (list->vector entries)) root))
          (lambda (rough-entries rough-root)
            (values (cons (reverse! (cons '() (flatten (list entries root)
                                                       (list #:packed 'dotted))))
                          rough-entries)
                    rough-root))))))

(define (unpack-if-packed entries root)
  "Return the entries and the root that pack-if-needed made ENTRIES and ROOT from."
  (match entries
    ((('dotted #:packed . (? list? (_ . _) (= last ()) tokens)) . _)
     (match (unflatten (drop-right tokens 1))
       (((? list? entries) root) (values entries root))
       (other (raise-malformed other "a list of entries and a value"))))
    (_ (values entries root))))
