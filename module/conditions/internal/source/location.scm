;;; A place in a file.

(define-module (conditions internal source location)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (ice-9 match)
  #:autoload (conditions internal base files) (find-source short-name)
  #:export (src->location
            real-location
            short-location
            stated-location
            own-location
            location-properties
            with-location
            location<?))

(define-public-record <location> make-location location?
  (file #f location-file)
  (line 1 location-line)                ;from 1
  (column 0 location-column)            ;from 0, as Guile's ports count
  (in-message? #f location-in-message?))

(define (src->location src)
  "Return the location for SRC, which is Guile's source properties, or #f if it names no file."
  (match src
    (#((? string? file) line column) (make-location #:file file #:line (+ line 1) #:column column))
    ((_ . _)
     (src->location (list->vector (map (lambda (key) (assq-ref src key)) '(filename line column)))))
    (_ #f)))

(define (real-location location)
  "Return LOCATION with the full name of its file, if that is found."
  (make-location #:like location
                 #:file (or (find-source (location-file location)) (location-file location))))

(define (short-location location)
  "Return LOCATION with its file as the current directory names it."
  (make-location #:like location #:file (short-name (location-file location))))

;;; In a condition.

(define* (stated-location obj #:optional (file-property 'source))
  "Return the location that the properties of the raised OBJ give, or #f."
  (match (and (condition? obj) (wg2:condition-ref obj 'position))
    (((? exact-integer? line) . (? exact-integer? column))
     (let ((file (wg2:condition-ref obj file-property)))
       (and (string? file) (make-location #:file file #:line line #:column column))))
    (_ #f)))

(define (own-location obj)
  "Likewise, but take the place of a read error too, which has its file as `what'."
  (stated-location obj (if (eq? (%throw-key obj) 'read-error) 'what 'source)))

(define (location-properties location)
  "Return an alist of the properties that state LOCATION, which may be #f."
  (if location
      `((source . ,(location-file location))
        (position ,(location-line location) . ,(location-column location)))
      '()))

(define (with-location condition location)
  "Return CONDITION with LOCATION, which may be #f, as its place."
  (make-exception condition (alist->condition '() (location-properties location))))

(define (location<? a b)
  "Return true if the location A is before B.  Either may be #f, which comes last."
  (and a (or (not b)
             (< (location-line a) (location-line b))
             (and (= (location-line a) (location-line b))
                  (< (location-column a) (location-column b))))))
