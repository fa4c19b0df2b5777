;;; Conditions as data: for another process, or for a log.

(define-module (conditions data)
  #:use-module (conditions internal base support)
  #:use-module (conditions internal core)
  #:autoload (conditions internal data decode) (decode)
  #:autoload (conditions internal data encode) (encode)
  #:autoload (conditions internal data log) (log-fields)
  #:export (condition->datum
            datum->condition
            condition->log-fields))

(define (condition->datum obj)
  "Return OBJ, any raised object, as a datum that `write' and `read' carry."
  (encode obj))

(define* (datum->condition datum #:optional (types '()))
  "Return the object that DATUM, from condition->datum, stands for.  A record
type that is not standard comes back if it is in the list TYPES."
  (check-argument 'datum->condition
                  (lambda (obj) (and (list? obj) (and-map condition-type? obj)))
                  types "a list of condition types")
  (decode datum types))

(define (condition->log-fields obj)
  "Return an alist about OBJ, any raised object, that guile-json can write.  It
starts with OpenTelemetry's attributes of an exception."
  (log-fields obj))
