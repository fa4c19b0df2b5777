;;; Knowing when the code from a user's file is running, and where it is.
;;;
;;; Interpreted code has no frames with places.  So load-user-file makes each call
;;; in the file go through call-at-site, which notes it while it is active.

(define-module (conditions internal stack user-code)
  #:use-module (conditions internal core)
  #:autoload (conditions internal source location) (location-file location-properties own-location)
  #:export (call-at-site
            as-user-error
            blame-user-code))

(define active-sites (make-fluid '()))  ;innermost first

(define (call-at-site site proc . args)
  "Apply PROC to ARGS, with the location SITE as the place of any error.  If SITE is
active already this is a tail call, so a loop runs in bounded space."
  (let ((sites (fluid-ref active-sites)))
    (if (memq site sites)
        (apply proc args)
        (with-fluids ((active-sites (cons site sites)))
          (apply proc args)))))

(define (has-location? obj)
  ;; The reader and the expander also name places in what is no file.
  (let ((at (own-location obj)))
    (and at (or (not (memq (%throw-key obj) '(read-error syntax-error)))
                (file-exists? (location-file at))))))

(define (as-user-error obj site)
  "Return OBJ, any raised object, as a user's error.  Its place is SITE, unless that
is #f or OBJ has a place of its own."
  (let ((place (location-properties (and (not (has-location? obj)) site))))
    (cond ((not (condition? obj))
           (alist->condition '(user-error simple)
                             `((message . "non-condition object raised:") (irritants ,obj)
                               ,@place)))
          ((and (null? place) (%has-symbol-type? obj 'user-error)) obj)
          (else (make-exception (alist->condition '(user-error) place) obj)))))

(define (blame-user-code obj)
  "Return OBJ, which is being raised.  If code from a user's file is running, return
it as a user's error at the innermost call there."
  (let ((sites (fluid-ref active-sites)))
    (if (or (null? sites) (%exit-request? obj))
        obj
        (as-user-error obj (car sites)))))
