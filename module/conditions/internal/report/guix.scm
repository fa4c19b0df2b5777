;;; Reading Guix's &formatted-message, &error-location and &fix-hint.
;;;
;;; They are told by the names of their types and fields, so Guix need not be loaded,
;;; and the copies that other programs have made of them are read too.

(define-module (conditions internal report guix)
  #:use-module (conditions internal core)
  #:use-module (conditions internal fallback)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal program template) (fill-template)
  #:autoload (texinfo) (texi-fragment->stexi)
  #:autoload (texinfo plain-text) (stexi->plain-text)
  #:export (with-guix-properties
            guix-field?))

(define (has-type-named? condition name)
  (or (%has-symbol-type? condition name)  ;as it has after a datum
      (any (lambda (component)
             (let ((type (record-type-descriptor component)))
               (any (lambda (type) (eq? (record-type-name type) name))
                    (cons type (vector->list (record-type-parents type))))))
           (simple-conditions condition))))

(define (guix-field? condition name)
  "Return true if NAME is a field of CONDITION that with-guix-properties has read."
  (case name
    ((format arguments)
     (and (wg2:condition-ref condition 'template)
          (has-type-named? condition '&formatted-message)))
    ((location)
     (and (or (wg2:condition-ref condition 'source)
              (not (wg2:condition-ref condition 'location)))
          (has-type-named? condition '&error-location)))
    (else #f)))

(define (message-properties condition)
  (let ((template (wg2:condition-ref condition 'format))
        (arguments (wg2:condition-ref condition 'arguments)))
    (if (and (string? template) (list? arguments)
             (not (wg2:condition-ref condition 'message))
             (has-type-named? condition '&formatted-message))
        `((message . ,(string-trim-right (fill-template template arguments) #\newline))
          (irritants . ())
          (template . ,template))
        '())))

(define (place-properties condition)
  (define location (wg2:condition-ref condition 'location))
  (define (field name)
    (let ((type (record-type-descriptor location)))
      (and (memq name (record-type-fields type)) ((record-accessor type name) location))))
  (or (and (record? location)
           (has-type-named? condition '&error-location)
           (false-if-error
            (and (string? (field 'file)) (exact-integer? (field 'line))
                 `((source . ,(field 'file))
                   (position ,(field 'line) . ,(or (field 'column) 0))))))
      '()))

(define (hint-properties condition)
  ;; Guix writes its hints in Texinfo.  The parser would open a file for @include, and
  ;; a hint that came in a datum has been converted by its sender.
  (let ((hint (wg2:condition-ref condition 'hint)))
    (or (and (string? hint) (string-index hint #\@)
             (null? (%attachments condition '&received))
             (not (string-contains hint "include"))
             (has-type-named? condition '&fix-hint)
             (false-if-error #:user-code
              `((hint . ,(string-trim-both (stexi->plain-text (texi-fragment->stexi hint)))))))
        '())))

(define (with-guix-properties obj)
  "Return OBJ, any raised object.  If it has components of Guix's, put the standard
properties that they stand for in front."
  (let ((properties (if (condition? obj)
                        (append (message-properties obj) (place-properties obj)
                                (hint-properties obj))
                        '())))
    (if (null? properties)
        obj
        (make-compound-condition (alist->condition '() properties) obj))))
