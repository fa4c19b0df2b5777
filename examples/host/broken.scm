;;; A plug-in with a mistake in it.

(define (banner title)
  (string-apend "== " title " =="))

(display (banner "broken"))
