;;; Reading Guix's &formatted-message, &error-location and &fix-hint.
;;;
;;; They are told by the names of their types and fields, so Guix need not be loaded,
;;; and the copies that other programs have made of them are read too.

(define-module (conditions internal failure guix)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure values)
  #:use-module (conditions internal source location)
  #:use-module (srfi srfi-1)
  #:autoload (conditions internal failure secrets) (holds-secret?)
  #:autoload (conditions internal failure template) (fill-template)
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

(define (directives template)
  "Return the text of each directive in TEMPLATE, without its tilde."
  (define parameters (string->char-set "0123456789,:@+-#"))
  (let next ((start 0))
    (let* ((tilde (string-index template #\~ start))
           (last (and tilde (string-skip template parameters (+ tilde 1)))))
      (if last
          (cons (substring template (+ tilde 1) (+ last 1)) (next (+ last 1)))
          '()))))

(define (fill-in template arguments condition-text)
  "Guix fills TEMPLATE with (ice-9 format).  A wide field could take all the memory."
  (let ((directives (map string-downcase (directives template))))
    (or (and (any (lambda (text) (not (member text '("a" "s" "%" "~")))) directives)
             (every (lambda (text)
                      (and (not (string-index text (char-set #\v #\? #\k #\y)))
                           (every (lambda (number) (< (string-length number) 4))
                                  (string-tokenize text char-set:digit))))
                    directives)
             (not (and (hiding-secrets?) (holds-secret? arguments)))
             (printed (lambda (port)
                        ;; It also complains of a bad template there.
                        (parameterize ((current-error-port (%make-void-port "w"))
                                       (current-output-port (%make-void-port "w")))
                          (apply (@ (ice-9 format) format) port template arguments)))
                      4000))
        (fill-template template arguments condition-text))))

(define (message-properties condition condition-text)
  (let ((template (wg2:condition-ref condition 'format))
        (arguments (wg2:condition-ref condition 'arguments)))
    (if (and (string? template) (list? arguments)
             (not (wg2:condition-ref condition 'message))
             (has-type-named? condition '&formatted-message))
        `((message . ,(string-trim-right (fill-in template arguments condition-text) #\newline))
          (irritants . ())
          (template . ,template))
        '())))

(define (guix-location-properties condition)
  (define location (wg2:condition-ref condition 'location))
  (define (field name)
    (let ((type (record-type-descriptor location)))
      (and (memq name (record-type-fields type)) ((record-accessor type name) location))))
  (or (and (record? location)
           (has-type-named? condition '&error-location)
           (false-if-error
            (and (string? (field 'file)) (exact-integer? (field 'line))
                 (location-properties (make-location #:file (field 'file) #:line (field 'line)
                                                     #:column (or (field 'column) 0))))))
      '()))

(define (commands text)
  "Return the name after each @ in the Texinfo TEXT."
  (map (lambda (part)
         (string-take part (or (string-skip part char-set:letter) (string-length part))))
       (map string-trim (cdr (string-split text #\@)))))

(define (hint-properties condition)
  ;; Guix writes its hints in Texinfo.  The parser would open a file for @include, and
  ;; a hint that came in a datum has been converted by its sender.
  (let ((hint (wg2:condition-ref condition 'hint)))
    (or (and (string? hint) (string-index hint #\@)
             (null? (%attachments condition '&received))
             (not (any (lambda (command) (member command '("include" "verbatiminclude")))
                       (commands hint)))
             (has-type-named? condition '&fix-hint)
             (false-if-error #:user-code
              `((hint . ,(string-trim-both (stexi->plain-text (texi-fragment->stexi hint)))))))
        '())))

(define (with-guix-properties obj condition-text)
  "Return OBJ, any raised object.  If it has components of Guix's, put the standard
properties that they stand for in front.  CONDITION-TEXT is for fill-template."
  (let ((properties (if (condition? obj)
                        (append (message-properties obj condition-text)
                                (guix-location-properties obj) (hint-properties obj))
                        '())))
    (if (null? properties)
        obj
        (make-compound-condition (alist->condition '() properties) obj))))
