;;; Which expressions could have put a value into the container or the variable where it was found.
;;;
;;; The search goes back from an expression with a path into its value.  An accessor makes the path
;;; longer, and a constructor makes it shorter; where it ends is a supplier.  Values that are known
;;; rule ways out.  The answer is every supplier or none: at anything unknown, the search gives up.

(define-module (conditions internal origin suppliers)
  #:use-module (conditions internal base deadline)
  #:use-module (conditions internal core)
  #:use-module (conditions internal guile structs)
  #:use-module (conditions internal origin arguments)
  #:use-module (conditions internal origin expressions)
  #:use-module (conditions internal origin fields)
  #:use-module (conditions internal origin flows)
  #:use-module (conditions internal origin kinds)
  #:use-module (conditions internal origin mutators)
  #:use-module (conditions internal origin paths)
  #:use-module (conditions internal origin project)
  #:use-module (conditions internal origin results)
  #:use-module (conditions internal source bindings)
  #:use-module (conditions internal source forms)
  #:use-module (ice-9 match)
  #:use-module (ice-9 receive)
  #:use-module (srfi srfi-1)
  #:use-module (srfi srfi-26)
  #:export (suppliers-of
            constant-behind))

(define-public-record supplier make-supplier
  (expression supplier-expression)
  (text supplier-text)                  ;words for how it put the value there, or #f
  (default supplier-default))           ;if it is a call that left that out, where the default is

(define max-path-length 12)

;; The paths with which each form has been visited in this search.
(define visits (make-fluid #f))

(define (first-visit? expression path)
  (let* ((table (fluid-ref visits))
         (form (expression-form expression))
         (key (cons (and=> (expression-call expression) expression-form)
                    (map link-selector path)))
         (same? (lambda (a b) (if (and (pair? a) (pair? b)) (eq? (car a) (car b)) (eqv? a b)))))
    (and (not (any (cut list= same? key <>) (hashq-ref table form '())))
         (hashq-set! table form (cons key (hashq-ref table form '()))))))

;; As the end of a path, this asks for the expressions that make the value itself.
(define whole (make-link 'whole unknown))

(define* (search expression value path #:optional text)
  "Return the suppliers of the part at PATH of EXPRESSION, whose VALUE may be `unknown'."
  (check-deadline)
  (cond ((null? path)
         (if (can-give? expression value) (list (make-supplier expression text #f)) '()))
        ((> (length path) max-path-length) (give-up))
        ((not (first-visit? expression path)) '())
        (else (append-map (cut search-result <> value path)
                          (result-expressions expression value)))))

(define (search-part expression path)
  "Search EXPRESSION, which gives the part that the first link of PATH selects."
  (search expression (link-value (car path)) (cdr path)
          (match (link-selector (car path))
            ((? slot? slot) (%format "stored as the field '~a'" (slot-name slot)))
            (('value . _) "returned here")
            (_ "stored here"))))

(define (search-result expression value path)
  (define form (expression-form expression))
  (define (made-here)
    (if (eq? (car path) whole)
        (list (make-supplier expression #f #f))
        (search-constructor expression value path)))
  (cond ((form-quoted? form) (made-here))
        ((form-symbol form) (search-variable expression value path))
        ((falls-through? expression) '())
        ((search-accessor expression value path))
        (else (receive (procedure site) (called-procedure expression)
                (if procedure
                    (search (subexpression site (last (form-children procedure)) #:frames '()
                                           #:call (and (null? (self-uses procedure)) expression))
                            value path)
                    (made-here))))))

(define (search-variable expression value path)
  (append-map
   (lambda (flow)
     (let ((from (flow-expression flow)))
       (cond ((and (flow-omitting flow) (null? path))
              (if (if from (can-give? from value) (or (not value) (not (known? value))))
                  (list (make-supplier (flow-omitting flow) (flow-text flow) (flow-formal flow)))
                  '()))
             ((not from) '())
             ((null? (flow-selectors flow)) (search from value path (flow-text flow)))
             (else (search-inside from (flow-selectors flow) value path)))))
   (variable-flows expression)))

;;; Accessors, which make the path longer.

(define (search-accessor call value path)
  "Return the suppliers if CALL takes a part of a container, and otherwise #f."
  (define operands (expression-operands call))
  (cond ((not (expression-operator call)) #f)
        ((and (null? path) (may-have-missed? call value)) (give-up))
        ((accessor-selectors (guiles-operator call) operands)
         => (match-lambda
              ((container . selectors)
               (append (match (cons (lookup-parts call) operands)
                         (((_ _) _ _ default) (if (null? path) '() (search default value path)))
                         (_ '()))
                       (search-inside container selectors value path (entry-of call value))))))
        ((and (memq (guiles-operator call) '(#f slot-ref))
              (field-read-by (expression-operator call) operands))
         => (lambda (slot) (search-inside (car operands) (list slot) value path)))
        (else #f)))

(define (may-have-missed? call value)
  "Return true if CALL is a lookup that may have given VALUE because it found nothing."
  (match (cons (guiles-operator call) (expression-operands call))
    (((or 'find 'assq 'assv 'assoc) . _) (or (not value) (not (known? value))))
    ((_ . operands)
     (and (lookup-parts call)
          (match operands
            ((_ _ default) (can-give? default value))
            (_ (or (not value) (not (known? value)))))
          (not (and (has-key? call) (eqv? (expression-value call) value)))))))

(define (entry-of call value)
  "Return a pair like the entry that CALL finds in an association list, or `unknown'."
  (match (and (memq (guiles-operator call) '(assq-ref assv-ref assoc-ref assq assv assoc))
              (expression-value (second (lookup-parts call))))
    ((? plain-key? (? known? key))
     (cons key (if (memq (guiles-operator call) '(assq assv assoc)) unknown value)))
    (_ unknown)))

(define* (search-inside container selectors value path #:optional (entry unknown))
  "Return the suppliers of the part at PATH in VALUE, which is at SELECTORS in CONTAINER.  ENTRY is
what is known of the item of an association list that has it."
  (let* ((inner (length path))
         (extended (extend-path selectors value path))
         (path (if (known? entry) (cons (make-link 'element entry) (cdr extended)) extended))
         (added (max 1 (- (length path) inner)))
         (whole-value (expression-value container)))
    (for-each (lambda (index)
                (check-other-changes container (link-selector (list-ref path index))
                                     (every (lambda (link) (eq? (link-selector link) 'cdr))
                                            (take path index))))
              (iota added))
    (append (append-map (lambda (index) (search-changes container (drop path index) (zero? index)))
                        (iota added))
            (match (link-selector (car path))
              ((? slot? slot)
               (or (attempt container (lambda () (search container whole-value path)))
                   (append-map (cut search-constructor <> whole-value path)
                               (field-initializers slot))))
              (_ (search container whole-value path))))))

(define (attempt expression thunk)
  "Return the result of THUNK, a search of its own; or #f if that gives up."
  (let ((earlier (fluid-ref visits))
        (copy (make-hash-table)))
    (when earlier
      (hash-for-each (cut hashq-set! copy <> <>) earlier))
    (with-fluids ((visits copy))
      (call-searching expression thunk))))

;;; What changes a container after it is made.

(define (makers expression)
  (with-fluids ((visits #f))
    (and=> (attempt expression (lambda () (search expression unknown (list whole))))
           (cut map supplier-expression <>))))

(define comparing? (make-fluid #f))

(define (may-be-same? a b)
  "Return true unless the containers that the expressions A and B give have no maker in common."
  (or (fluid-ref comparing?)
      (with-fluids ((comparing? #t))
        (match (map makers (list a b))
          (((? pair? a) (? pair? b))
           (or (any (lambda (maker) (not (constructs? maker))) (append a b))
               (pair? (lset-intersection eq? (map expression-form a) (map expression-form b)))))
          (_ #t)))))

(define (constructs? expression)
  (or (eq? (form-kind (expression-form expression)) 'quote)
      (memq (guiles-operator expression)
            '(acons cons list vector make-vector make-hash-table list->vector make-list))))

(define (check-other-changes container selector outermost?)
  "Give up if the part SELECTOR may have been changed in a way that cannot be followed.  If it is
OUTERMOST?, it is a part of CONTAINER, and otherwise of something inside that."
  (define (may-change? call)
    (or (not outermost?)
        (any (lambda (operand)
               (and (can-hold-parts? operand) (may-be-same? container operand)))
             (expression-operands call))))
  (when (or (any may-change? (apply calls-of (other-mutators selector)))
            ;; This is a pattern of `match', which binds a setter.
            (any (lambda (form) (= (length (form-operands form)) 1)) (forms-headed 'set!)))
    (give-up)))

(define (search-changes container path outermost?)
  "Return the suppliers among the calls that may have changed the part at PATH.  That starts in
CONTAINER if it is OUTERMOST?, and otherwise somewhere inside that."
  (define selector (link-selector (car path)))
  (define* (calls names #:optional (key unknown))
    (filter (lambda (call)
              (let ((operands (expression-operands call)))
                (and (or (not (known? key)) (can-give? (second operands) key))
                     (or (not outermost?) (may-be-same? container (first operands))))))
            (apply calls-of names)))
  (define (from-last-operand calls)
    (append-map (lambda (call) (search-part (last (expression-operands call)) path)) calls))
  (define (from-new-tails)
    (match (widen-path path)
      (#f '())
      (wide (append-map (lambda (call) (search (last (expression-operands call)) unknown wide))
                        (calls-of 'set-cdr!)))))
  (match selector
    ((? slot? slot) (append-map (cut search-part <> path) (field-assignments slot)))
    (('key . key)
     (from-last-operand (calls '(hash-set! hashq-set! hashv-set!) key)))
    (('value . _) '())
    ((? integer?)
     (from-last-operand (append (calls '(vector-set!) selector) (calls '(vector-fill!)))))
    ('cdr (from-last-operand (append (calls '(set-cdr!))
                                     (calls-of 'assq-set! 'assv-set! 'assoc-set!))))
    (_ (append (from-last-operand (append (calls-of 'set-car! 'list-set!)
                                          (if (eq? selector 'element)
                                              (calls '(vector-set! vector-fill!))
                                              '())))
               (from-new-tails)))))

;;; Constructors, which make the path shorter.

(define (fits? items value)
  "Return false if the constants among ITEMS show that they are not the first parts of VALUE."
  (or (null? items) (not (pair? value))
      (and (or (not (car items)) (not (known? (car value)))
               (not (known? (expression-value (car items))))
               (not (plain-key? (car value)))
               (can-give? (car items) (car value)))
           (fits? (cdr items) (cdr value)))))

(define (search-items maker items tail value path)
  "Search the list of ITEMS that MAKER makes.  TAIL is an expression for its end, or #f."
  (define (search-tail path)
    (if tail (search tail unknown path) '()))
  (if (fits? items value)
      (match (cons (link-selector (car path)) items)
        (('whole . _) (list (make-supplier maker #f #f)))
        (('element . _) (append (append-map (cut search-part <> path) items) (search-tail path)))
        ((_) (search-tail path))
        (('car first . _) (search-part first path))
        (('cdr _) (=> next) (if tail (search-part tail path) (next)))
        (('cdr _ . rest)
         (if (null? (cdr path))
             (list (make-supplier maker #f #f))
             (search-items maker rest tail (link-value (car path)) (cdr path))))
        (((? integer? index) . _)
         (if (< index (length items)) (search-part (list-ref items index) path) '()))
        (_ '()))
      '()))

(define (search-literal expression value path)
  (define form (expression-form expression))
  (define (part form)
    (subexpression expression
                   (if (eq? (form-prefix form) 'unquote) (last (form-children form)) form)))
  (define (spliced? form)
    (eq? (form-prefix form) 'unquote-splicing))
  (case (form-kind form)
    ((quote) (search (part (car (form-children form))) value path))
    ((list vector)
     (receive (items end) (break dot? (form-children form))
       (let ((tail (and (pair? end) (part (last end)))))
         (if (any spliced? items)
             (let ((wide (or (widen-path path) (give-up))))
               (append (search-items expression (map part (remove spliced? items)) tail unknown
                                     wide)
                       (append-map (lambda (form)
                                     (search (part (last (form-children form))) unknown wide))
                                   (filter spliced? items))))
             (search-items expression (map part items) tail value path)))))
    (else '())))

(define (search-record call slot path)
  (match (constructor-argument slot call)
    (#f (give-up))
    ('default
     (let ((default (slot-default slot))
           (site (slot-site slot))
           (value (link-value (car path))))
       (cond ((pair? (cdr path)) (give-up))
             ((if (and default (eq? (form-operator (expression-form call)) 'make))
                  (can-give? (subexpression site default) value)
                  (not value))
              (list (make-supplier call (%format "leaves out the field '~a'" (slot-name slot))
                                   (if default (subexpression site default) site))))
             (else '()))))
    (argument (search-part argument path))))

(define (can-hold-parts? call)
  (any (result-test (guiles-operator call)) (list '(a) #() (make-hash-table))))

(define (search-constructor call value path)
  (define form (expression-form call))
  (define operands (expression-operands call))
  (define selector (link-selector (car path)))
  (define (wide)
    (or (widen-path path) (give-up)))
  (define (same-items . lists)
    (append-map (cut search <> unknown (wide)) lists))
  (define (entry key value)
    (match (wide)
      ((_) (list (make-supplier call #f #f)))
      ((link . rest) (search-items call (list key) value (link-value link) rest))))
  (cond
   ((or (form-quoted? form) (not (list-form? form))) (search-literal call value path))
   ((slot? selector) (search-record call selector path))
   (else
    (match (cons (guiles-operator call) operands)
      (('values . _)
       (match selector
         (('value . index)
          (if (< index (length operands)) (search-part (list-ref operands index) path) '()))
         (_ (search (car operands) value path))))
      (((or 'list 'vector) . _) (search-items call operands #f value path))
      (((or 'cons 'cons*) items ... tail) (search-items call items tail value path))
      (((or 'make-list 'make-vector) _ fill) (search-part fill (wide)))
      (((or 'acons 'alist-cons) key value alist) (append (entry key value) (same-items alist)))
      (((or 'assq-set! 'assv-set! 'assoc-set!) alist key value)
       (append (entry key value) (same-items alist)))
      (((or 'append 'append! 'append-reverse) . lists) (apply same-items lists))
      ((or ((or 'reverse 'reverse! 'list-copy 'list->vector 'vector->list 'vector-copy 'sort 'sort!
                'stable-sort 'list-head 'list-tail 'take 'drop 'take-right 'drop-right 'last-pair
                'delete-duplicates)
            items . _)
           ((or 'filter 'filter! 'remove 'delete 'delete! 'delq 'delq! 'alist-delete 'take-while
                'drop-while)
            _ items . _))
       (same-items items))
      (((or 'map 'map-in-order 'filter-map) procedure . lists)
       (match (field-read-by procedure lists)
         (#f (append-map (cut search-part <> (wide)) (procedure-results procedure)))
         (slot (search-inside (car lists) (list 'element slot) (link-value (car (wide)))
                              (cdr (wide))))))
      (('append-map procedure . _) (apply same-items (procedure-results procedure)))
      (((or 'fold 'fold-right) procedure seed . _)
       (append-map (cut search <> value path) (cons seed (procedure-results procedure))))
      (((or 'make-hash-table 'make-weak-key-hash-table 'make-weak-value-hash-table) . _) '())
      (_ (if (can-hold-parts? call) (give-up) '()))))))

;;; The interface.

(define (suppliers-of expression value)
  "Return the suppliers of VALUE to EXPRESSION, a variable or the call of an accessor; or #f if
they are not all known."
  (and=> (with-fluids ((visits #f))
           (attempt expression
                    (lambda ()
                      (if (form-symbol (expression-form expression))
                          (search-variable expression value '())
                          (search-accessor expression value '())))))
         (lambda (all)
           (delete-duplicates (remove (cut passes-on? <> expression) all)
                              (lambda (a b) (eq? (expression-form (supplier-expression a))
                                                 (expression-form (supplier-expression b))))))))

(define (passes-on? supplier expression)
  "Return true if SUPPLIER is only the variable EXPRESSION again, as in a loop."
  (let ((binding (local-binding expression)))
    (and binding (eq? (binding-name binding)
                      (and=> (local-binding (supplier-expression supplier)) binding-name)))))

(define (constant-behind expression)
  "Return the value of EXPRESSION, even if its frame is gone, provided that only one constant can
have made it; or else `unknown'."
  (let ((value (expression-value expression)))
    (match (and (not (known? value)) (not (changes-pairs? expression)) (makers expression))
      ((maker) (expression-value maker))
      (_ value))))
