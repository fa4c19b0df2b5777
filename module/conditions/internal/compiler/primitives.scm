;;; The primitives that Guile's optimizing compiler open-codes.
;;;
;;; Their errors are worded otherwise than those of the procedures of the same
;;; names.  Explained code calls these, which that compiler has compiled, so that
;;; a program which prints its own errors prints the same under `guild explain'.

(define-module (conditions internal compiler primitives)
  #:use-module (ice-9 atomic)
  #:use-module (rnrs bytevectors)
  #:export (open-coded
            current-constants))

;; The constants of the single form that is about to run.
(define current-constants (make-fluid #f))

(define table (make-hash-table))

(define (open-coded name count)
  "Return the name in this module of the primitive NAME of COUNT arguments, or #f."
  (and (eqv? count (hashq-ref table name))
       (symbol-append 'open-coded- name)))

(define-syntax define-open-coded
  (lambda (form)
    (define (definition primitive parameters)
      (let ((name (syntax->datum primitive)))
        #`(begin
            (define-public #,(datum->syntax primitive (symbol-append 'open-coded- name))
              (let ((#,(datum->syntax #'here name)
                     (lambda #,parameters (#,primitive #,@parameters))))
                #,(datum->syntax #'here name)))
            (hashq-set! table '#,primitive #,(length parameters)))))
    (syntax-case form ()
      ((_ (parameter ...) primitive ...)
       #`(begin #,@(map (lambda (primitive) (definition primitive #'(parameter ...)))
                        #'(primitive ...)))))))

(define-open-coded (obj)
  car cdr vector-length struct-vtable string-length bytevector-length
  char->integer integer->char symbol->string symbol->keyword keyword->symbol
  string->utf8 utf8->string atomic-box-ref variable-ref lognot)

(define-open-coded (a b)
  set-car! set-cdr! make-vector atomic-box-set! atomic-box-swap! variable-set!
  eqv? equal? logtest logbit?)

(define-open-coded (obj index)
  vector-ref string-ref
  bytevector-u8-ref bytevector-u16-native-ref bytevector-u32-native-ref
  bytevector-u64-native-ref bytevector-s8-ref bytevector-s16-native-ref
  bytevector-s32-native-ref bytevector-s64-native-ref
  bytevector-ieee-single-native-ref bytevector-ieee-double-native-ref)

(define-open-coded (obj index value)
  vector-set! string-set!
  bytevector-u8-set! bytevector-u16-native-set! bytevector-u32-native-set!
  bytevector-u64-native-set! bytevector-s8-set! bytevector-s16-native-set!
  bytevector-s32-native-set! bytevector-s64-native-set!
  bytevector-ieee-single-native-set! bytevector-ieee-double-native-set!)
