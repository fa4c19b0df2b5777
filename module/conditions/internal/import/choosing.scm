;;; Choosing a copy for a reference, and finding it again for compiled code.

(define-module (conditions internal import choosing)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import doubling)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal import siblings)
  #:use-module (ice-9 match)
  #:use-module (srfi srfi-1)
  #:export (choose-copy
            choose-copy-again
            place-of
            recall-copy))

(define (raise-version-skew name wanted copies format . args)
  "Raise a version-skew error that lists COPIES, and then gives advice."
  (let* ((versions (map copy-version copies))
         (advice (append (filter identity (list (%constraint-advice wanted)))
                         (filter-map (lambda (copy version)
                                       (and (not version)
                                            (copy-source copy)
                                            (missing-version-advice copy)))
                                     copies versions))))
    (%raise-error
     'import '(version-skew)
     `((what . ,name) (wanted . ,wanted) (found . ,versions))
     (string-concatenate
      `(,format
        ,(if (null? copies) "; there is no copy on the load path" "; the copies are:")
        ,@(map (const "\n  ~A ~A") copies)
        ;; In the message, so that Guile's own printer shows it too.
        ,@(map (const "\n  hint: ~A") advice)))
     (append args
             (append-map (lambda (copy version)
                           (list (if version (version->string version) "no version")
                                 (match (copy-source copy)
                                   (#f "loaded, from no file on the load path")
                                   (file (string-append "in " file)))))
                         copies versions)
             advice))))

(define (choose-copy name reference constraint)
  "Return the best copy of NAME for CONSTRAINT, which REFERENCE spells."
  (let ((copies (all-copies name)))
    (when (null? copies)
      (fail 'import '(nonexistent) name "there is no module ~S on the load path"
            name))
    (or (best-copy copies constraint)
        (raise-version-skew name reference copies "no copy of ~S satisfies ~S"
                            name reference))))

(define (copies-with-version version copies)
  (filter (lambda (copy)
            (and=> (copy-version copy) (lambda (found) (version=? found version))))
          copies))

(define (choose-copy-again name reference version)
  "Return the copy of NAME for code that was compiled with VERSION: that version
if it is still there, or else the best one for REFERENCE."
  (match (copies-with-version version (all-copies name))
    ((copy . _) copy)
    (() (choose-copy name reference (reference->constraint reference)))))

(define (place-of copy)
  "Describe the module names that the macros of COPY can expand into.  The result
is the PLACE of provide-version: COPY's directory if it is doubled or else #f,
and then the modules that keep their own names."
  (cons (and (doubled? copy) (copy-directory copy))
        (map copy-name (remove doubled? (with-siblings copy)))))

(define (fits? copy place)
  "Return true if the names of PLACE can mean COPY and its siblings."
  (match place
    (#f #t)
    ((directory . names)
     (let ((actual (copy-directory copy)))
       (and (every (lambda (name)
                     (match (if actual (copy-in actual name) copy)
                       (#f #f)
                       (member (not (doubled? member)))))
                   names)
            (or (not directory)
                (and actual
                     (match (directory-behind directory)
                       (#f (or (string=? directory actual)
                               (not (member directory
                                            (real-directories %load-path)))))
                       (behind (string=? behind actual))))))))))

(define (recall-copy name version place importer)
  "Return the copy of NAME that has VERSION and fits PLACE, for code that was
compiled from the file IMPORTER, or #f."
  (define (stale copies cause)
    (raise-version-skew
     name version copies
     (string-append "~A was compiled with ~S ~A, " cause
                    "; compile it again, as guile --fresh-auto-compile does")
     (or importer "this code") name (version->string version)))
  (let* ((copies (all-copies name))
         (same (copies-with-version version copies))
         (copy (find (lambda (copy) (fits? copy place)) same)))
    (cond ((null? same) (stale copies "which is gone"))
          ((not copy)
           (stale copies "whose macros would now reach another copy"))
          (else
           (when (and place (car place))
             (serve-directory! (car place) (copy-directory copy)))
           copy))))
