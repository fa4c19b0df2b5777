;;; Guile's importing forms, with version references that choose among the
;;; copies on the load path.
;;;
;;; Each form replaces a reference by the name under which the chosen copy
;;; is provided, and leaves the rest to Guile's own.

(define-module (conditions import)
  #:use-module (conditions internal import expand)
  #:use-module (srfi srfi-11)
  #:replace ((versioned-import . import)
             (versioned-library . library)
             (versioned-define-library . define-library)))

(define-syntax versioned-import
  (lambda (form)
    "(import import-set ...)
Import as Guile's `import' does.  A library name may end in a version
reference, such as (1 >= 2) or \"^1.2\", to take the highest copy on the load
path that satisfies it.  Several versions can be used in one program."
    (define (import-one set)
      (let-values (((preparations sets) (expand-import-sets form (list set))))
        #`(begin #,@preparations (import #,@sets))))
    (syntax-case form ()
      ((_ set ...)
       #`(begin #,@(map-in-order import-one #'(set ...)) (if #f #f))))))

;;; Guile's two forms know their import clause by its binding, so they would
;;; refuse one that is written where ours is in scope.

(define-syntax versioned-library
  (lambda (form)
    "(library name (export spec ...) (import import-set ...) body ...)
Define an R6RS library, whose imports take references as `import' does."
    (syntax-case form ()
      ((_ name exports (keyword set ...) body ...)
       (eq? (syntax->datum #'keyword) 'import)
       (let-values (((preparations sets) (expand-import-sets form #'(set ...))))
         #`(begin #,@preparations
                  (library name exports (import #,@sets) body ...))))
      ((_ . rest) #'(library . rest)))))

(define-syntax versioned-define-library
  (lambda (form)
    "(define-library name declaration ...)
Define an R7RS library, whose imports take references as `import' does."
    (define (starts-with? symbol declaration)
      (syntax-case declaration ()
        ((head _ ...) (eq? (syntax->datum #'head) symbol))
        (_ #f)))
    ;; Only Guile knows which branch applies, so none is searched for.
    (define (for-guile declaration)
      (syntax-case declaration ()
        ((head (test inner ...) ...)
         (starts-with? 'cond-expand declaration)
         (with-syntax (((test ...) (map as-guile-syntax #'(test ...)))
                       (((inner ...) ...)
                        (map (lambda (branch) (map for-guile branch))
                             #'((inner ...) ...))))
           #'(head (test inner ...) ...)))
        (_ (if (starts-with? 'import declaration)
               (as-guile-syntax declaration)
               declaration))))
    (syntax-case form ()
      ((_ name declaration ...)
       (let next ((rest #'(declaration ...)) (before '()) (done '()))
         (cond ((null? rest)
                #`(begin #,@before (define-library name #,@(reverse done))))
               ((starts-with? 'import (car rest))
                (syntax-case (car rest) ()
                  ((_ set ...)
                   (let-values (((preparations sets)
                                 (expand-import-sets form #'(set ...))))
                     (next (cdr rest) (append before preparations)
                           (cons #`(import #,@sets) done))))))
               (else
                (next (cdr rest) before (cons (for-guile (car rest)) done)))))))))
