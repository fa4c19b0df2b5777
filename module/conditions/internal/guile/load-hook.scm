;;; Taking over the loading of source files, without replacing any of Guile's procedures.
;;;
;;; With auto-compilation off and its cache elsewhere, each file with no compiled copy
;;; on the path goes to `primitive-load'.  That calls %load-hook, opens the file, and
;;; evaluates what `current-reader' gives.  So the hook sets a reader which, just once,
;;; gives a call of our own procedure in place of the file's forms.

(define-module (conditions internal guile load-hook)
  #:use-module (conditions internal core)
  #:use-module ((system vm loader) #:select (find-mapped-elf-image load-thunk-from-memory))
  #:autoload (system foreign) (bytevector->pointer pointer-address)
  #:export (intercept-loads!
            bytecode->thunk
            loaded-code-time))

(define load-times '())                 ;an alist from an address in each piece of code

(define* (bytecode->thunk bytecode #:optional (explained? #t) time)
  "Return a thunk that runs BYTECODE, which our back end made if it is EXPLAINED?.  It agreed with
its source at TIME."
  (let* ((thunk (load-thunk-from-memory bytecode))
         (address (%procedure-code thunk)))
    (when explained?
      (%add-explained-code! (find-mapped-elf-image address)))
    (set! load-times (acons address time load-times))
    thunk))

(define (loaded-code-time address)
  "Return the time that bytecode->thunk was given for the code at ADDRESS, or #f."
  (and=> (find-mapped-elf-image address)
         (lambda (image)
           (let ((start (pointer-address (bytevector->pointer image))))
             (or-map (lambda (entry)
                       (and (<= start (car entry) (+ start (array-length image))) (cdr entry)))
                     load-times)))))

(define (same-file? port file)
  (let ((a (and (file-port? port) (stat port)))
        (b (stat file #f)))
    (and a b (= (stat:dev a) (stat:dev b)) (= (stat:ino a) (stat:ino b)))))

(define (read-once-with! file thunk-for)
  (let ((reader (fluid-ref current-reader)))
    (fluid-set! current-reader
                (lambda (port)
                  (fluid-set! current-reader reader)
                  (if (same-file? port file)
                      (list (thunk-for port))
                      ((or reader read) port))))))

(define (for-load?)
  "Return true if it was `load' that called primitive-load."
  (let ((stack (fluid-ref %stacks)))
    (and (pair? stack) (eq? (car stack) 'load-stack))))

(define (intercept-loads! wanted? load-port cache)
  "From now on, load each source file whose name is WANTED? with (LOAD-PORT file port
how), which must read PORT to its end.  HOW is `load', `primitive-load', or `load-from-path',
which also stands for an import.
The directory CACHE, or #f, takes the place of Guile's own cache."
  (define earlier-hook %load-hook)
  (define announced (make-thread-local-fluid #f))
  (define (intercept! file how)
    (fluid-set! announced #f)
    (when (wanted? file)
      (read-once-with! file
                       (lambda (port)
                         (lambda ()
                           (with-fluids ((%stacks (fluid-ref* %stacks (if (for-load?) 1 0))))
                             (load-port file port how)))))))
  (set! %load-should-auto-compile #f)
  (set! %compile-fallback-path cache)
  (set! %load-hook
        (lambda (file)
          ;; primitive-load-path calls the hook a second time if it has found no compiled file.
          (let ((again? (and file (equal? file (fluid-ref announced)))))
            (cond ((%called-by? primitive-load)
                   (intercept! file (if (for-load?) 'load 'primitive-load)))
                  (again? (intercept! file 'load-from-path))
                  (else (fluid-set! announced file)))
            (when (and earlier-hook (not again?))
              (earlier-hook file))))))
