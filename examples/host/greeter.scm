;;; A plug-in that works.

(display "hello\n")
