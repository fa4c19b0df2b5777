;;; A plug-in that has a mistake in it on purpose.

(define (banner title)
  (string-apend "== " title " =="))

(display (banner "broken"))
