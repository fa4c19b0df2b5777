;;; Keeping the core's `format' as the explained program would find it.
;;;
;;; That is simple-format until (ice-9 format) is loaded, which replaces it.  The compiler and
;;; our reports load that module, and a program that forgot to import it would then work only
;;; under `guild explain'.  So the modules that we loaded, and that lead to it, are taken out of
;;; the tree of modules.  When the program asks for one, they all come back with their `format'.

(define-module (conditions internal guile core-format)
  #:use-module (conditions internal guile module-tree)
  #:use-module (conditions internal guile structs)
  #:export (hide-full-format!
            note-extension!
            call-as-tool
            call-as-macro
            call-as-program))

(define-plain-record branch make-branch
  (parent branch-parent)
  (name branch-name)
  (module branch-module))

(define hiding? #f)
(define hidden '())                     ;branches
(define tool-has-loaded? #t)            ;since the last look for modules to hide
(define programs-format simple-format)
(define full-format #f)

;; Whose code is running: `tool', `macro' or `program'.  Macros run only when Guile compiles,
;; so they have the full `format'.
(define current-actor (make-fluid 'program))

(define core-format (module-variable the-root-module 'format))

(define (visible-format-module)
  (hashq-ref (module-submodules (resolve-module '(ice-9) #f)) 'format))

(define (reveal-full-format!)
  "Do what the program's own loading of (ice-9 format) would, if that is hidden."
  (when (and hiding? full-format (not (eq? (fluid-ref current-actor) 'tool)))
    (call-with-module-autoload-lock
     (lambda ()
       (set! hiding? #f)
       (for-each (lambda (branch)
                   (set-module-submodule-binder! (branch-parent branch) #f)
                   (module-define-submodule! (branch-parent branch) (branch-name branch)
                                             (branch-module branch)))
                 hidden)
       (variable-set! core-format full-format)))))

(define (find-hidden parent name)
  (or-map (lambda (branch)
            (and (eq? (branch-parent branch) parent) (eq? (branch-name branch) name)
                 (begin (reveal-full-format!) (branch-module branch))))
          hidden))

(define (hide! module)
  (let* ((reversed (reverse (module-name module)))
         (parent (nested-ref-module (resolve-module '() #f) (reverse (cdr reversed)))))
    (when (memq (module-submodule-binder parent) (list #f find-hidden))
      (set! hidden (cons (make-branch parent (car reversed) module) hidden))
      (set-module-submodule-binder! parent find-hidden)
      (hashq-remove! (module-submodules parent) (car reversed)))))

(define (hide-importers!)
  "Hide (ice-9 format), and each module that imports it, however indirectly."
  (define importers (make-hash-table))
  (define visible (make-hash-table))
  (define (hide-from! name)
    (and=> (hash-ref visible name)
           (lambda (module) (hash-remove! visible name) (hide! module)))
    (let ((names (hash-ref importers name '())))
      (hash-remove! importers name)
      (for-each hide-from! names)))
  (for-each (lambda (module)
              (hash-set! visible (module-name module) module)
              (for-each (lambda (interface)
                          (unless (eq? (module-kind interface) 'autoload)
                            (let ((name (module-name interface)))
                              (hash-set! importers name
                                         (cons (module-name module)
                                               (hash-ref importers name '()))))))
                        (module-uses module)))
            (loaded-modules))
  (and=> (visible-format-module)
         (lambda (module) (set! full-format (module-ref module 'format #f))))
  (for-each hide-from! (cons '(ice-9 format) (map (compose module-name branch-module) hidden))))

(define (change-actor! from to)
  (when hiding?
    (cond ((not (eq? from 'tool))
           (when (visible-format-module)
             (set! hiding? #f)))
          ((and tool-has-loaded? (or full-format (visible-format-module)))
           (set! tool-has-loaded? #f)
           (call-with-module-autoload-lock hide-importers!))))
  (when hiding?
    (when (eq? from 'program)
      (set! programs-format (variable-ref core-format)))
    (variable-set! core-format (or (and (not (eq? to 'program)) full-format) programs-format))))

(define (call-as actor thunk)
  (let ((outer (fluid-ref current-actor)))
    (if (and hiding? (not (eq? actor outer)))
        (with-fluids ((current-actor 'tool))
          (dynamic-wind (lambda () (change-actor! outer actor))
                        (lambda () (with-fluids ((current-actor actor)) (thunk)))
                        (lambda () (change-actor! actor outer))))
        (thunk))))

(define (call-as-tool thunk)
  "Call THUNK, whose imports are ours and not the program's."
  (call-as 'tool thunk))

(define (call-as-macro thunk)
  "Call THUNK, which expands the program's forms."
  (call-as 'macro thunk))

(define (call-as-program thunk)
  "Call THUNK, which runs the program's code."
  (call-as 'program thunk))

;; On some releases load-extension loads (ice-9 format), but only the first time, which was ours.
(define loaded-by-extension? (visible-format-module))

(define (note-extension!)
  "Note that the program may be loading an extension."
  (when loaded-by-extension?
    (reveal-full-format!)))

(define (hide-full-format! may-load-extension?)
  "Start to hide what has been loaded so far, and what call-as-tool loads.  MAY-LOAD-EXTENSION?
tells the files that might call load-extension without note-extension!."
  (let ((earlier-hook %load-hook))
    (set! %load-hook
          (lambda (file)
            (cond ((not hiding?) #f)
                  ((eq? (fluid-ref current-actor) 'tool) (set! tool-has-loaded? #t))
                  ((and loaded-by-extension? file (may-load-extension? file)) (note-extension!)))
            (when earlier-hook (earlier-hook file)))))
  (set! hiding? #t)
  (with-fluids ((current-actor 'tool))
    (change-actor! 'tool 'program)))
