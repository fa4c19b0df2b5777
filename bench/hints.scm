;;; How good the hints for a misspelt variable are.
;;; Run it with: ./run bench/hints.scm

(add-to-load-path (dirname (dirname (canonicalize-path (car (command-line))))))

(let* ((trials 1000)
       (rates ((module-ref (resolve-interface '(test-suite support typos)) 'hint-rates)
               trials)))
  (format #t "~a of ~a typos get the right name~%" (car rates) trials)
  (format #t "~a of ~a random names get a hint~%" (cadr rates) trials))
