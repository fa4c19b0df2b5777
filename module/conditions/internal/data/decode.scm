;;; From a datum to the object that was raised.
;;;
;;; The datum is not trusted.  Each entry refers only to earlier ones, so one
;;; pass reads it, and knows how large each would be if it were printed.

(define-module (conditions internal data decode)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal data format)
  #:use-module (conditions internal data packing)
  #:use-module (conditions internal data records)
  #:use-module (conditions internal guile arities)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal stack trace)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (decode))

(define (check-limit amount limit what part)
  (when (> amount limit)
    (fail 'datum->condition '(implementation-restriction) part
          "the datum is past the limit of ~A on its ~A, at ~S" limit what part)))

(define (list-of valid?)
  (lambda (obj) (and (list? obj) (every valid? obj))))

(define names? (list-of name?))

(define (frame? obj)
  (match obj
    (((or #f (? name?)) . (or (#f #f #f) ((? string?) (? count?) (? count?)))) #t)
    (_ #f)))

(define (escape-tildes text)
  (string-join (string-split text #\~) "~~"))

(define (attachment kind value)
  (%attach (make-exception) kind value))

(define-plain-record decoded make-decoded
  (object decoded-object)
  (size decoded-size)
  (depth decoded-depth))

(define (decode-entries entries root types)
  (define decoded-entries (make-vector (length entries)))
  (define count 0)
  (define build-record (record-builder types))
  (define work 0)  ;done on the whole datum, where a shared value counts once

  ;; The entry that is being read, and what it has come to so far.
  (define current #f)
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
         (raise-malformed datum "a reference to an earlier entry"))
       (let ((decoded (vector-ref decoded-entries index)))
         (grow! (decoded-size decoded) 1)
         (set! depth (max depth (decoded-depth decoded)))
         (decoded-object decoded)))
      (_ (raise-malformed datum "an atom or a reference"))))

  (define (names datum)
    (unless (names? datum)
      (raise-malformed datum "a list of symbols"))
    (for-each value datum)
    (list-copy datum))

  (define (standard name)
    (or (%standard-type name) (raise-malformed name "the name of a standard type")))

  (define (template pieces)
    (string-concatenate
     (map (lambda (piece)
            (cond ((string? piece) (escape-tildes (value piece)))
                  ((and (char? piece) (char-set-contains? directives piece))
                   (string #\~ (value piece)))
                  (else (raise-malformed piece "a string or a directive"))))
          pieces)))

  (define (throw-components datum)
    (define (component key args)
      (if (eq? key 'quit)
          '()
          (list (%instance &exception-with-kind-and-args (list key args)))))
    (match datum
      (() '())
      ((('throw (? name? key) who ('format . (? list? pieces)) . (? list? rest)))
       (component key (cons* (value who) (template pieces) (map value rest))))
      ((('throw (? name? key) . (? list? args)))
       (let ((args (map value args)))
         (component key (if (has-template? key args)
                            (cons* (car args) (escape-tildes (cadr args)) (cddr args))
                            args))))
      (_ (raise-malformed datum "a throw, or nothing"))))

  (define (property datum)
    (match datum
      (((? name? name) datum) (cons (value name) (value datum)))
      (_ (raise-malformed datum "a name and a value"))))

  (define (run->frames run)
    (match run
      (((? count? times) . (? (list-of frame?) frames))
       (grow! (* (max times 1) (length frames)))
       (if (null? frames) '() (concatenate (make-list times (map list-copy frames)))))
      (_ (raise-malformed run "a count and frames"))))

  (define (part->condition part)
    (grow! 0 1)
    (match part
      (('record ancestor (? list? levels) . (? list? fields))
       (unless (every pair? levels)
         (raise-malformed levels "a name and fields for each type"))
       (standard ancestor)
       (or (build-record (make-ancestry ancestor (map names levels)) (map value fields))
           (raise-malformed part "a value for each field")))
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
       (attachment '&received (make-diagnosis place interpreted? hints)))
      (_ (raise-malformed part "a part of a condition"))))

  (define (condition parts)
    (let ((condition (apply make-compound-condition (map-in-order part->condition parts))))
      ;; The mark keeps a report from opening the files that the datum names.
      (if (and (may-name-files? condition) (null? (%attachments condition '&received)))
          (%attach condition '&received (make-diagnosis #f #f '()))
          condition)))

  (define (entry->object entry)
    (match entry
      (('list . (? list? items)) (map value items))
      (('dotted . (? list? (_ _ . _) items)) (apply cons* (map value items)))
      (('vector . (? list? items)) (list->vector (map value items)))
      (('text (? string? text)) (%verbatim (value text)))
      (('condition . (? list? parts)) (condition parts))
      (_ (raise-malformed entry "an entry"))))

  (for-each (lambda (entry)
              (set! current entry)
              (set! size 0)
              (set! depth 0)
              (grow! 1)
              (let* ((obj (entry->object entry))
                     (depth (if (memq (car entry) '(text condition)) 0 (+ depth 1))))
                (check-limit depth max-depth "depth" entry)
                (vector-set! decoded-entries count (make-decoded obj size depth))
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
        (call-with-values (lambda () (unpack-if-packed entries root))
          (lambda (entries root) (decode-entries entries root types))))
       (_ (raise-malformed rest "a list of entries and a value"))))
    (_ (raise-malformed datum "(condition-datum version entries value)"))))
