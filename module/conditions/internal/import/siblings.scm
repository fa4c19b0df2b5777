;;; Deciding whether Guile can load a copy under its own name.  That depends on
;;; its siblings: the modules that it uses from its own load-path directory.
;;;
;;; A copy is shared with Guile if Guile would take both it and all those
;;; siblings from that directory.  Any other copy is doubled.

(define-module (conditions internal import siblings)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import renaming)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:autoload (ice-9 ftw) (scandir)
  #:export (file-stamp
            sibling
            source-notes
            with-siblings
            sharable?
            shared?))

(define (file-stamp file)
  "Return a datum that changes when FILE does."
  (let ((status (stat file #f)))
    (cons file
          (if status
              (map (lambda (field) (field status))
                   (list stat:size stat:mtime stat:mtimensec stat:ctime stat:ino))
              '()))))

(define guile-directories (real-directories (list (%library-dir))))

(define (sibling directory name)
  "Return the copy of NAME that code in DIRECTORY should use, or #f if it is
left to Guile.  Guile's own modules and this library's always are."
  (and (not (eq? (car name) 'conditions))
       (let ((copy (copy-in directory name)))
         (and copy
              (not (any (lambda (guile) (copy-in guile name)) guile-directories))
              copy))))

;;; Reading a copy.

(define (scan-source copy)
  "Read COPY.  Return the notes that renaming-reader makes, and (uses NAME) for
each sibling.  Reading stops early at reader syntax that the copy itself defines."
  (let ((notes '())
        (seen (make-hash-table))
        (top-names (top-level-names (copy-directory copy))))
    (define (note entry)
      (set! notes (cons entry notes)))
    (define (use name)
      (when (and (memq (car name) top-names) (not (hash-ref seen name)))
        (hash-set! seen name #t)
        (when (sibling (copy-directory copy) name)
          (note (list 'uses name))))
      name)
    (let ((read-form (renaming-reader copy use note)))
      (false-if-error
       (with-fluids ((current-reader #f))
         (call-with-source (copy-source copy)
           (lambda (port)
             (while (not (eof-object? (read-form port)))))))))
    (reverse notes)))

(define scanned (make-hash-table))

(define (source-notes kind copy)
  "Return the arguments of each note of KIND about COPY."
  (let* ((key (cons (copy-directory copy) (file-stamp (copy-source copy))))
         (notes (or (hash-ref scanned key)
                    (let ((notes (scan-source copy)))
                      (hash-set! scanned key notes)
                      notes))))
    (filter-map (lambda (entry) (and (eq? (car entry) kind) (cdr entry))) notes)))

;;; Sharing.

(define (top-level-names directory)
  "Return the symbols that a module's name in DIRECTORY can start with."
  (append-map (lambda (entry)
                (filter-map (lambda (extension)
                              (and (string-suffix? extension entry)
                                   (string->symbol
                                    (string-drop-right entry
                                                       (string-length extension)))))
                            (lset-adjoin string=? %load-extensions "")))
              (or (scandir directory (lambda (entry) (not (string-prefix? "." entry)))
                           string<?)
                  '())))

(define (overlaps-another? directory)
  "Return true if another directory may have a module that DIRECTORY has."
  (let ((top-names (top-level-names directory)))
    (any (lambda (other)
           (any (lambda (name) (memq name top-names)) (top-level-names other)))
         (lset-difference string=? (real-directories %load-path)
                          (cons directory guile-directories)))))

(define (with-siblings copy)
  "Return COPY and the siblings that it uses, however indirectly.  Where they
are sure to be shared they are left out, which spares reading them."
  (define directory (copy-directory copy))
  (define (visit copy found)
    (if (any (lambda (other) (equal? (copy-name other) (copy-name copy))) found)
        found
        (fold visit (cons copy found)
              (filter-map (match-lambda ((name) (sibling directory name)))
                          (source-notes 'uses copy)))))
  (if (or (not directory)
          (member directory guile-directories)
          (and (guile-gives? copy) (not (overlaps-another? directory))))
      (list copy)
      (reverse (visit copy '()))))

(define (sharable? copy)
  "Return true if Guile's module of that name is COPY, with its own siblings."
  (and (guile-gives? copy) (every guile-gives? (cdr (with-siblings copy)))))

(define (shared? copy)
  "Return true if COPY is to be loaded under its own name.  Code that is only
being compiled may run with the load path in another order, and `guild' even
reverses its -L options.  Private names suit any order, so there they are used
for all that has a second copy."
  (define (has-second-copy? member)
    (and (sibling (copy-directory member) (copy-name member))
         (pair? (cdr (copies-on (cons (copy-directory member) %load-path)
                                (copy-name member))))))
  (and (sharable? copy)
       (not (and (only-compiling?)
                 (copy-source copy)
                 (any has-second-copy? (with-siblings copy))))))
