;;; From a datum to the object that was raised.
;;;
;;; The datum is not trusted.  Each entry refers only to earlier ones, so one
;;; pass reads it, and knows how large each would be if it were printed.

(define-module (conditions internal data decode)
  #:use-module (conditions internal backtrace)
  #:use-module (conditions internal core)
  #:use-module (conditions internal data format)
  #:use-module (conditions internal data records)
  #:use-module (conditions internal support)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (decode))

(define (malformed part expected)
  (fail 'datum->condition '(domain value) part "expected ~A, but got ~S" expected part))

(define (check-limit amount limit what part)
  (when (> amount limit)
    (fail 'datum->condition '(implementation-restriction) part
          "the datum is past the limit of ~A on its ~A, at ~S" limit what part)))

(define (list-of valid?)
  (lambda (obj) (and (list? obj) (every valid? obj))))

(define names? (list-of name?))

(define (count? obj)
  (and (exact-integer? obj) (>= obj 0)))

(define (frame? obj)
  (match obj
    (((or #f (? name?)) . (or (#f #f #f) ((? string?) (? count?) (? count?)))) #t)
    (_ #f)))

(define (escape-tildes text)
  (string-join (string-split text #\~) "~~"))

(define (attachment kind value)
  (%attach (make-exception) kind value))

(define (decode-entries entries root types)
  (define objects (make-vector (length entries)))  ;each (object size . depth)
  (define count 0)
  (define rebuild (record-builder types malformed))
  (define current #f)
  (define work 0)
  (define size 0)
  (define depth 0)

  (define* (grow! amount #:optional (cost amount))
    (set! size (+ size amount))
    (set! work (+ work cost))
    (check-limit (max size (quotient work 2)) max-size "size" current))

  (define (value datum)
    (match datum
      ((? atom?) (grow! (atom-size datum) 1) datum)
      (#((? count? index))
       (unless (< index count)
         (malformed datum "a reference to an earlier entry"))
       (match (vector-ref objects index)
         ((obj its-size . its-depth)
          (grow! its-size 1)
          (set! depth (max depth its-depth))
          obj)))
      (_ (malformed datum "an atom or a reference"))))

  (define (names datum)
    (unless (names? datum)
      (malformed datum "a list of symbols"))
    (for-each value datum)
    (list-copy datum))

  (define (standard name)
    (or (%standard-type name) (malformed name "the name of a standard type")))

  (define (template pieces)
    (string-concatenate
     (map (lambda (piece)
            (cond ((string? piece) (escape-tildes (value piece)))
                  ((and (char? piece) (char-set-contains? directives piece))
                   (string #\~ (value piece)))
                  (else (malformed piece "a string or a directive"))))
          pieces)))

  (define (throw-components datum)
    (define (component key args)
      (if (eq? key 'quit) '() (list (%instance &exception-with-kind-and-args (list key args)))))
    (match datum
      (() '())
      ((('throw (? name? key) who ('format . (? list? pieces)) . (? list? rest)))
       (component key (cons* (value who) (template pieces) (map value rest))))
      ((('throw (? name? key) . (? list? args)))
       (let ((args (map value args)))
         (component key (if (format-position? key args)
                            (cons* (car args) (escape-tildes (cadr args)) (cddr args))
                            args))))
      (_ (malformed datum "a throw, or nothing"))))

  (define (property datum)
    (match datum
      (((? name? name) datum) (cons (value name) (value datum)))
      (_ (malformed datum "a name and a value"))))

  (define (run->frames run)
    (match run
      (((? count? times) . (? (list-of frame?) frames))
       (grow! (* (max times 1) (length frames)))
       (if (null? frames) '() (concatenate (make-list times (map list-copy frames)))))
      (_ (malformed run "a count and frames"))))

  (define (part->condition part)
    (grow! 0 1)
    (match part
      (('record ancestor (? list? levels) . (? list? fields))
       (unless (every pair? levels)
         (malformed levels "a name and fields for each type"))
       (standard ancestor)
       (rebuild (cons ancestor (map names levels)) (map value fields) part))
      (('symbols types (? list? records) (? list? properties) . throw)
       (grow! 0 (length records))
       (%symbolic (names types) (map property properties) (map standard records)
                  (throw-components throw)))
      (('context line) (attachment '&context (value line)))
      (('file-names . (? list? names)) (attachment '&file-names (map value names)))
      (('backtrace . (? list? runs))
       (attachment '&backtrace (received-trace (append-map run->frames runs))))
      (('scene (and place (or #f ((? string?) (? exact-integer?) (? exact-integer?))))
               (? boolean? interpreted?) . (? (list-of string?) hints))
       (grow! 0 (length hints))
       (attachment '&received (cons* place interpreted? hints)))
      (_ (malformed part "a part of a condition"))))

  (define (condition parts)
    (let ((condition (apply make-compound-condition (map-in-order part->condition parts))))
      ;; The mark keeps a report from opening the files that the datum names.
      (if (and (has-scene? condition) (null? (%attachments condition '&received)))
          (%attach condition '&received '(#f #f))
          condition)))

  (define (entry->object entry)
    (match entry
      (('list . (? list? items)) (map value items))
      (('dotted . (? list? (_ _ . _) items)) (apply cons* (map value items)))
      (('vector . (? list? items)) (list->vector (map value items)))
      (('text (? string? text)) (%verbatim (value text)))
      (('condition . (? list? parts)) (condition parts))
      (_ (malformed entry "an entry"))))

  (for-each (lambda (entry)
              (set! current entry)
              (set! size 0)
              (set! depth 0)
              (grow! 1)
              (let* ((obj (entry->object entry))
                     (depth (if (memq (car entry) '(text condition)) 0 (+ depth 1))))
                (check-limit depth max-depth "depth" entry)
                (vector-set! objects count (cons* obj size depth))
                (set! count (+ count 1))))
            entries)
  (set! size 0)
  (value root))

(define (decode datum types)
  "Return the object that DATUM stands for, with those of TYPES that it names."
  (match datum
    (('condition-datum (? exact-integer? (? positive? version)) . rest)
     (when (> version format-version)
       (%raise-error 'datum->condition '(version-skew)
                     `((what . ,datum) (found . ,version) (wanted . ,format-version))
                     "the datum is of version ~A, but this release reads up to ~A"
                     (list version format-version)))
     (match rest
       (((? list? entries) root)
        (check-limit (length entries) max-size "size" entries)
        (decode-entries entries root types))
       (_ (malformed rest "a list of entries and a value"))))
    (_ (malformed datum "(condition-datum version entries value)"))))
