;;; What an import with a version reference expands into.
;;;
;;; Users' compiled files call these bindings by name, so a later release
;;; may add to them but never rename one or change what it takes.

(define-module (conditions internal import runtime)
  #:use-module (conditions internal guile loading)
  #:use-module (conditions internal import choosing)
  #:use-module (conditions internal import copies)
  #:use-module (conditions internal import doubling)
  #:use-module (conditions internal import provided)
  #:use-module (conditions internal import sets)
  #:use-module (conditions internal import siblings)
  #:export (provide-version
            provide-reference
            own-name))

(define (provide-version alias name version place importer)
  "Load VERSION, a list, of the module NAME, and make the module ALIAS export
what it does.  IMPORTER is the name of the caller's source file, or #f.

PLACE is #f if the caller's code names none of that library's modules.  If its
macros may have named some, it is (DIRECTORY SHARED ...).  Each module name
SHARED must still mean this library's module.  Unless DIRECTORY is #f, the name
(from:DIRECTORY a/b) is made to mean its module (a b).

Raise a version-skew error if no copy on the load path meets all that."
  (with-loading-lock
   (provide-as! alias version
                (load-copy (recall-copy name version place importer)))))

(define (provide-reference alias name reference version)
  "Like provide-version, for a caller that uses none of the library's macros.  If
VERSION is gone, take the best copy that satisfies REFERENCE."
  (with-loading-lock
   (let ((copy (choose-copy-again name reference version)))
     (provide-as! alias (copy-version copy) (load-copy copy)))))

(define (own-name directory name)
  "Return the name by which code that was doubled from DIRECTORY reaches the
module NAME.  Anything but the name of a sibling is returned as it is."
  (with-loading-lock
   (let ((actual (directory-behind directory)))
     (if (and actual (module-name? name) (sibling actual name))
         (private-name directory name)
         name))))
