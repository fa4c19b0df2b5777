;;; Knowing when the code from a user's file is running, and where it is.
;;;
;;; Interpreted code has no frames with places.  So load-user-file makes each call
;;; in the file go through call-at-site, which notes it while it is active.

(define-module (conditions internal stack user-code)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:autoload (conditions internal source location) (location-file location-properties own-location)
  #:export (call-at-site
            as-user-error
            blame-user-code))

;; A place in a user's file that can fail.
(define-public-record site make-site
  (location site-location)
  (callee site-callee))  ;the name of the program's procedure that it calls, or #f

(define active-sites (make-fluid '()))  ;innermost first

(define (call-at-site site proc . args)
  "Apply PROC to ARGS, with SITE as the place of any error.  If SITE is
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

(define (suspect-properties obj site)
  "Return the property that names the program's procedure in which OBJ was raised, unless OBJ
is sure to be about the user's call."
  (if (and site (site-callee site)
           (not (%has-symbol-type? obj 'user-error))
           (case (%throw-key obj)
             ((keyword-argument-error) #f)
             ((wrong-number-of-args)
              (let ((refuser (wg2:condition-ref obj 'what)))
                (not (and (procedure? refuser)
                          (eq? (procedure-name refuser) (site-callee site))))))
             (else #t)))
      `((program-procedure . ,(site-callee site)))
      '()))

(define (as-user-error obj site)
  "Return OBJ, any raised object, as a user's error.  Its place is SITE, unless that
is #f or OBJ has a place of its own."
  (let ((place (append (location-properties
                        (and site (not (has-location? obj)) (site-location site)))
                       (suspect-properties obj site))))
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
