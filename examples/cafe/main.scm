;; This fails on purpose: there is no jam on the menu.
(use-modules (cafe bill))

(display (bill '(tea jam) '(1 4)))
