;;; The table of what Guile's procedures take and give, against the procedures themselves.

(use-modules ((conditions internal origin kinds) #:select (result-test))
             (conditions internal origin signatures)
             (conditions internal origin types)
             (ice-9 match)
             (ice-9 regex)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support scripts))

(test-begin "signatures")
(skip-before-3.0.8)

(define <sample> (make-record-type 'sample '(a b c)))

(define (samples)
  "Return a fresh value of each kind.  The first that fits a parameter is its usual argument."
  (list 2 (string-copy "abc") (list (list 1 2 3) (list 4 5) (list 6) (list 7))
        (lambda _ #t) #\a 'a #:a (vector 1 2 3) (u8vector 97 98 99)
        (let ((table (make-hash-table))) (hash-set! table 1 1) table)
        (make-soft-port (vector noop noop noop (let ((left 3))
                                                 (lambda ()
                                                   (set! left (- left 1))
                                                   (if (negative? left) the-eof-object #\a)))
                                noop)
                        "rw")
        ((record-constructor <sample>) 1 2 3) char-set:letter
        2.5 2.0 #f #t '() the-eof-object *unspecified* (make-variable 1)))

(define (usual-arguments signature)
  (match (signature-name signature)
    ((or 'list-head 'list-tail 'take 'drop 'split-at) (list (iota 4) 2))
    ((or 'append 'append!) (list (list 1) (list 2)))
    ((or 'assq-set! 'assv-set! 'assoc-set! 'assq-ref 'assv-ref 'assoc-ref)
     (take (list (list) 1 2) (length (signature-parameters signature))))
    ((or 'delq 'delv 'delete 'delq! 'delete!) (list 1 (list 1 2)))
    ((or 'struct-vtable 'struct-ref 'struct-set!)
     (take (list (find record? (samples)) 0 1) (length (signature-parameters signature))))
    ('assoc (list 1 (list (cons 1 2))))
    ((or 'display 'write 'write-char) (list #\a (%make-void-port "w")))
    ('append-map (list list (list 1) (list 2)))
    ('string-copy (list "abc" 1 2))
    ('sort (list (list 2 1) <))
    ((or 'string-join) (list (list "a" "b") "-"))
    ('string-concatenate (list (list "a" "b")))
    ((or 'list->string 'reverse-list->string) (list (list #\a)))
    ((or 'format 'simple-format) (list #f ""))
    ('get-output-string (list (open-output-string)))
    ('open-input-file (list "/dev/null"))
    ('match:substring (list (string-match "a" "a") 0))
    ('utf8->string (list #vu8(97)))
    (_ (map (lambda (index)
              (find (lambda (value) (overlap? (type-of value) (parameter-type signature index)))
                    (samples)))
            (iota (+ (length (signature-parameters signature))
                     (if (signature-repeats? signature) 1 0)))))))

(define (results signature arguments)
  "Return a list of the values that the procedure of SIGNATURE gives for ARGUMENTS, or #f."
  (catch #t
    (lambda ()
      (call-with-values
          (lambda ()
            (apply (module-ref (resolve-interface (signature-module signature))
                               (signature-name signature))
                   arguments))
        list))
    (const #f)))

(define (faults signature)
  "Return a list of what the procedure does that SIGNATURE denies."
  (define (fits? given)
    (and (= (length given) (signature-count signature))
         (overlap? (type-of (car given)) (signature-result signature))))
  (define (fault index sample)
    (let* ((arguments (usual-arguments signature))
           (value (list-ref (samples) sample))
           (kind (type-of value))
           (given (begin (list-set! arguments index value) (results signature arguments))))
      (and given
           (not (and (overlap? kind (parameter-type signature index))
                     (fits? given)
                     (or (not (signature-tested signature))
                         (if (car given)
                             (overlap? kind (signature-tested signature))
                             (not (overlap? kind (signature-sure signature)))))))
           (list (signature-name signature) index value))))
  (if (and=> (results signature (usual-arguments signature)) fits?)
      (append-map (lambda (index)
                    (filter-map (lambda (sample) (fault index sample)) (iota (length (samples)))))
                  (iota (length (usual-arguments signature))))
      (list (list (signature-name signature) 'usual))))

(test-equal "there is a sample of each kind" any-type
  (apply logior (type record) (map type-of (samples))))

(call-with-scratch-directory
 (lambda (directory)
   (let ((start (getcwd)))
     (chdir directory)
     (test-equal "each procedure refuses what its row refuses, and gives what its row gives" '()
       (append-map faults signatures))
     (chdir start))))

(test-equal "a wrong row is found out" '(#t #t)
  (map (lambda (signature) (pair? (faults signature)))
       (list (make-signature #:like (signature-named 'length) #:parameters (list (type pair)))
             (make-signature #:like (signature-named 'memq) #:result (type pair)))))

(test-equal "a procedure that gives a list is no source of an improper one" '(#t #f)
  (map (result-test 'vector->list) '((1 2) (1 . 2))))

(test-equal "types in words"
  '("a number" "a string or #f" "a list" "anything but a pair" "a <lamp>")
  (map describe-type
       (list (type number) (type false string) (type list) (lognot (type pair))
             (record-type '<lamp>))))

(test-end "signatures")
