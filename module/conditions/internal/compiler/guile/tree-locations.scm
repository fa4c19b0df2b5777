;;; What Guile does not offer for the places of Tree-IL.

(define-module (conditions internal compiler guile tree-locations)
  #:export (set-tree-src!))

(define (set-tree-src! node src)
  "Make SRC the place of the Tree-IL NODE.  It is the first field of each kind."
  (struct-set! node 0 src))
