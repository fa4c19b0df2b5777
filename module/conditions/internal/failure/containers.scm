;;; What a container other than a list holds, found without running the user's code.

(define-module (conditions internal failure containers)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile records)
  #:use-module ((ice-9 atomic) #:select (atomic-box? atomic-box-ref))
  #:use-module (ice-9 control)
  #:export (has-parts?
            printed-by-parts?
            for-each-part))

(define (instance? obj)
  (and (struct? obj) (not (struct-vtable? obj)) (not (procedure? obj))
       (resolve-module '(oop goops) #f #:ensure #f)
       ((@ (oop goops) instance?) obj)))

(define (has-parts? obj)
  "Return true if for-each-part knows OBJ."
  (or (and (array? obj) (eq? (array-type obj) #t)) (hash-table? obj) (variable? obj)
      (atomic-box? obj) (and (record? obj) (not (module? obj))) (instance? obj)))

(define default-printer (record-printer ((record-constructor (make-record-type 'plain '())))))

(define (printed-by-parts? obj)
  "Return true if our printer, and not one of its own, shows what OBJ holds."
  (or (vector? obj)
      (and (record? obj) (not (condition? obj)) (not (record-type-opaque? (struct-vtable obj)))
           (eq? (record-printer obj) default-printer))))

(define (for-each-part proc obj)
  "Call PROC on the name, or #f, and the value of each part of OBJ, until it returns false."
  (let/ec return
    (define (part name value)
      (unless (proc name value)
        (return #f)))
    (cond ((vector? obj)
           (do ((index 0 (+ index 1))) ((= index (vector-length obj)))
             (part (and (positive? index) (vector-ref obj (- index 1))) (vector-ref obj index))))
          ((array? obj) (array-for-each (lambda (value) (part #f value)) obj))
          ((hash-table? obj)
           (for-each (lambda (entry) (part #f (car entry)) (part (car entry) (cdr entry)))
                     (some-entries obj)))
          ((variable? obj) (when (variable-bound? obj) (part #f (variable-ref obj))))
          ((atomic-box? obj) (part #f (atomic-box-ref obj)))
          ((record? obj)
           (let ((names (record-type-fields (struct-vtable obj))))
             (for-each (lambda (name index) (part name (struct-ref obj index)))
                       names (iota (length names)))))
          ((instance? obj) (for-each-slot part obj)))))

(define max-entries 10000)

(define (some-entries table)
  "A weak table is locked while it is walked, so its entries are listed first."
  (let ((count 0))
    (hash-fold (lambda (key value entries)
                 (set! count (+ count 1))
                 (if (> count max-entries) entries (acons key value entries)))
               '() table)))

(define (for-each-slot proc obj)
  (for-each (lambda (slot)
              (let ((name ((@ (oop goops) slot-definition-name) slot)))
                (when (and (eq? ((@ (oop goops) slot-definition-allocation) slot) #:instance)
                           ((@ (oop goops) slot-bound?) obj name))
                  (proc name ((@ (oop goops) slot-ref) obj name)))))
            ((@ (oop goops) class-slots) (struct-vtable obj))))
