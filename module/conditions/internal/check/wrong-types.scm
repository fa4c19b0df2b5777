;;; The findings about types, and about the number of values.

(define-module (conditions internal check wrong-types)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal base files)
  #:use-module (conditions internal base phrases)
  #:use-module (conditions internal check calls)
  #:use-module (conditions internal check expand)
  #:use-module (conditions internal check facts)
  #:use-module (conditions internal check finding)
  #:use-module (conditions internal check forms)
  #:use-module (conditions internal check inference)
  #:use-module (conditions internal check procedures)
  #:use-module (conditions internal check scope)
  #:use-module (conditions internal core)
  #:use-module (conditions internal failure failure)
  #:use-module (conditions internal origin types)
  #:use-module (conditions internal source location)
  #:use-module (conditions internal source reader)
  #:use-module (ice-9 match)
  #:use-module (language tree-il)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (type-findings))

(define (node-location node)
  (and=> (and node (src->location (tree-il-src node)))
         (lambda (at) (and (not (library-file? (location-file at))) at))))

(define (place-notes node site template . arguments)
  "Return a list of a note about NODE, unless that has no place but the one of SITE."
  (match (node-location node)
    ((or #f (? (lambda (at) (equal? at (site-location site))))) '())
    (at (list (make-note #:kind 'note #:about at #:text (apply %format template arguments))))))

(define (describe-fact fact)
  (match (fact-items fact)
    ((? pair? items) (string-append "a list of " (counted (length items) "element")))
    (_ (describe-type (fact-type fact)))))

(define (given-notes fact site)
  (place-notes (fact-node fact) site
               (case (fact-reason fact)
                 ((made) "this gives ~a")
                 ((tested) "this test leaves only ~a")
                 ((used) "this use leaves only ~a"))
               (describe-fact fact)))

(define (written-operator site)
  "Return the name of what SITE calls, if the call is one that the user wrote; or else #f."
  (match (cons (site-node site) (site-forms site))
    ((($ <call> _ operator arguments) form . _)
     (let ((name (form-operator form)))
       (and name
            (match operator
              (($ <lexical-ref> _ own) (eq? own name))
              ;; An accessor of SRFI 9 is put in line.
              (($ <lambda> _ _ ($ <lambda-case> _ required))
               (and (list? (syntax->datum form))
                    (= (length required) (length arguments) (- (length (syntax->datum form)) 1))))
              (_ (eq? (reference-name operator) name)))
            name)))
    (_ #f)))

(define (argument-finding conflict site name)
  (let* ((given (conflict-given conflict))
         (wanted (conflict-wanted conflict))
         (wanted-text (describe-type (fact-type wanted)))
         (finding
          (lambda (verb type notes)
            (throw-finding (site-location site) (site-module site) 'wrong-type-arg
                           (list (symbol->string name) "needs ~A as argument ~A, but ~A ~A"
                                 (list wanted-text (conflict-kind conflict) verb
                                       (describe-type type))
                                 #f)
                           (append notes
                                   (place-notes (fact-node wanted) site "this needs ~a"
                                                wanted-text))))))
    (if (conflict-sure? conflict)
        (finding "gets" (fact-type given) (given-notes given site))
        (let ((doubtful (logand (fact-nothing given) (lognot (fact-type wanted)))))
          (as-warning (finding "may get" doubtful
                               (place-notes (fact-doubt given) site
                                            "this gives ~a if it finds nothing"
                                            (describe-type doubtful))))))))

(define (operator-finding conflict site)
  (let ((given (conflict-given conflict))
        (operator (call-proc (site-node site))))
    (match (site-forms site)
      (((= unwrap (first . _)) . _)
       (and (if (pair? (unwrap first))
                (equal? (syntax-location first) (node-location operator))
                (written-operator site))
            (throw-finding (site-location site) (site-module site) 'wrong-type-arg
                           (list #f "Wrong type to apply: ~A"
                                 (list (describe-type (fact-type given))) #f)
                           (if (pair? (unwrap first))
                               (list outer-parentheses-hint)
                               (given-notes given site)))))
      (_ #f))))

(define (values-finding conflict site)
  (let* ((given (conflict-given conflict))
         (count (fact-count given)))
    (match (lambda-body (conflict-wanted conflict))
      (($ <lambda-case> _ required (or #f ()) rest #f _ _ _ #f)
       (and (not ((if rest >= =) count (length required)))
            (throw-finding (site-location site) (site-module site) 'vm-run
                           (list #f "Wrong number of values: ~A for ~A~A"
                                 (list (counted count "value") (if rest "at least " "")
                                       (counted (length required) "variable"))
                                 #f)
                           (place-notes (fact-node given) site "this gives ~a"
                                        (counted count "value")))))
      (_ #f))))

(define (conflict-text conflict)
  "Return words for what the node of CONFLICT does, after its name."
  (define given (conflict-given conflict))
  (match (conflict-kind conflict)
    ('match (%format "has no clause for ~a" (describe-fact given)))
    ('part (%format "needs a pair where its argument has ~a" (describe-fact given)))
    ('operator (%format "applies ~a" (describe-type (fact-type given))))
    ('count (%format "gives ~a to a procedure that takes another number"
                     (counted given "argument")))
    (position (%format "needs ~a as argument ~a, but gets ~a"
                       (describe-type (fact-type (conflict-wanted conflict))) position
                       (describe-type (fact-type given))))))

(define (named-finding site name text notes)
  (throw-finding (site-location site) (site-module site) 'wrong-type-arg
                 (list (symbol->string name) "~A" (list text) #f) notes))

(define (source-notes conflict site)
  (if (eq? (conflict-kind conflict) 'count)
      (place-notes (conflict-wanted conflict) site "this is that procedure")
      (given-notes (conflict-given conflict) site)))

(define (direct-finding conflict site name)
  (named-finding site name (conflict-text conflict) (source-notes conflict site)))

(define (conflict-subject conflict)
  (match (cons (conflict-kind conflict) (conflict-node conflict))
    (('match . _) "a 'match' that")
    (((not 'operator) . (or ($ <call> _ ($ <toplevel-ref> _ _ name)) ($ <toplevel-ref> _ _ name)))
     (%format "'~a', which" name))
    (_ "one that")))

(define (inside-finding conflict site name)
  (let ((cause (conflict-cause conflict)))
    (named-finding site name
                   (%format "this call leads to ~a ~a"
                            (conflict-subject cause) (conflict-text cause))
                   (append (source-notes cause site)
                           (place-notes (conflict-node cause) site "it fails here")))))

(define (conflict-finding conflict site)
  ;; A top-level variable that is tested first may be one that other modules set.
  (define (settled? node)
    (not (and (use? node) (tested-first? site node))))
  ;; The same lookup, or a peek at the same port, may have been tested just before.
  (define (asked-before? doubt)
    (or (tested-first? site (call-proc doubt))
        ;; To take an entry apart at once is the usual way to say that it must be there.
        (and (memq (reference-name (call-proc doubt)) '(assq assv assoc memq memv member))
             (memq doubt (call-args (site-node site))))
        (and (memq (reference-name (call-proc doubt)) '(read-char peek-char))
             (any (lambda (name) (tested-first? site (make-module-ref #f '(guile) name #t)))
                  '(eof-object? char-ready? peek-char)))))
  (let ((call (conflict-node conflict)))
    (match (and (or (conflict-sure? conflict)
                    (not (asked-before? (fact-doubt (conflict-given conflict)))))
                (conflict-kind conflict))
      (#f #f)
      ('operator (and (settled? (call-proc call)) (operator-finding conflict site)))
      ('values (values-finding conflict site))
      ('match (and=> (operator-name site) (cut direct-finding conflict site <>)))
      ((or 'part 'count) (and=> (written-operator site) (cut direct-finding conflict site <>)))
      ('inside (and (every settled? (call-args call))
                    (and=> (written-operator site) (cut inside-finding conflict site <>))))
      (position (and (settled? (list-ref (call-args call) (- position 1)))
                     (and=> (written-operator site)
                            (lambda (name) (argument-finding conflict site name))))))))

(define* (type-findings unit scope #:key maybe-false?)
  "Return a procedure from each site in SCOPE to its finding about types, or #f.  With
MAYBE-FALSE?, warn of a result that may be #f too."
  (define conflicts (make-hash-table))
  (define (report conflict)
    (when (or (conflict-sure? conflict) maybe-false?)
      (hashq-set! conflicts (conflict-node conflict) conflict)))
  (let ((walk (make-inference scope report)))
    (for-each (lambda (tree) (false-if-error (walk tree)))
              (filter-map toplevel-tree (unit-toplevels unit))))
  (lambda (site)
    (and=> (hashq-ref conflicts (site-node site))
           (lambda (conflict) (conflict-finding conflict site)))))
