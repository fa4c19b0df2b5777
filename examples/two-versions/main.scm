;;; Use two versions of a library in one program.  Run it with:
;;; ./run examples/two-versions/main.scm

(use-modules (conditions import))

(add-to-load-path (in-vicinity (dirname (current-filename)) "greeting-1"))
(add-to-load-path (in-vicinity (dirname (current-filename)) "greeting-2"))

(import (prefix (greeting (1 >= 2)) old:)
        (prefix (greeting "^2") new:))

(old:greet "Ada Lovelace")
(new:greet #:title "Countess" #:surname "Lovelace")
