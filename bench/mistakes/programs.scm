;;; The programs in which mistakes are planted.  Each is a script of ours, over
;;; copies of modules that others wrote.  The copies are made at run time.

(define-module (bench mistakes programs)
  #:use-module (ice-9 string-fun)
  #:use-module (ice-9 textual-ports)
  #:use-module (srfi srfi-1)
  #:export (installed-programs
            program-name
            program-modules
            program-script
            module-file
            module-text))

(define <program> (make-record-type '<program> '(name modules body)))
(define make-program (record-constructor <program>))
(define program-name (record-accessor <program> 'name))
(define program-modules (record-accessor <program> 'modules))
(define program-body (record-accessor <program> 'body))

(define programs
  (list
   (make-program
    "json" '((json parser) (json builder) (json record))
    '((define text "{\"name\": \"caf\\u00e9 \\ud83d\\ude00\\n\", \"tags\": [\"a\", [], {}],
\"size\": -12.5e-1, \"big\": 1E+3, \"ok\": true, \"no\": false, \"none\": null, \"id\": 70}")
      (define value (json-string->scm text))
      (display (scm->json-string value #:pretty #t #:unicode #t))
      (display (scm->json-string '((a . #(1 2.5 1/2 "x/\t")) ("b" . null)) #:solidus #t))
      (define-json-type <point> (x) (y))
      (define-json-type <path> (name) (points "points" #(<point>)))
      (display (path->json (json->path "{\"name\":\"p\",\"points\":[{\"x\":1,\"y\":2}]}")))))
   (make-program
    "links" '((ice-9 getopt-long) (web uri) (ice-9 q))
    '((define options
        (getopt-long '("links" "-vq" "--base=http://example.org/a/" "-d" "3" "--log" "--"
                       "https://me@example.org:8443/a%20b/c?x=1#top" "http://[::1]/" "mailto:a@b")
                     `((verbose (single-char #\v)) (quiet (single-char #\q))
                       (base (value #t) (required? #t)) (log (value optional))
                       (depth (single-char #\d) (value #t) (predicate ,string->number)))))
      (define queue (make-q))
      (for-each (lambda (text) (enq! queue (string->uri text))) (option-ref options '() '()))
      (q-push! queue (build-uri 'http #:host "example.org" #:port 80 #:path "/x" #:query "y"))
      (q-push! queue (string->relative-ref "../up?z"))
      (q-remove! queue (q-rear queue))
      (display (list (q-length queue) (option-ref options 'depth "1")))
      (while (not (q-empty? queue))
        (let* ((uri (deq! queue))
               (parts (split-and-decode-uri-path (uri-path uri))))
          (display (string-append (uri->string uri) " " (encode-and-join-uri-path parts)
                                  (uri-decode (uri-encode "é & +")) "\n"))))))
   (make-program
    "text" '((texinfo string-utils) (ice-9 vlist) (sxml transform))
    '((define text "Call me\tsoon.  Some well-known words, and a verylongwordindeed. The end.")
      (define words (string-tokenize (collapse-repeated-chars (expand-tabs text 4))))
      (define counts
        (vlist-fold (lambda (word table) (vhash-cons word (string-length word) table))
                    vlist-null (list->vlist words)))
      (display (fill-string text #:line-width 14 #:initial-indent "* " #:subsequent-indent "  "))
      (display (center-string (escape-special-chars "a*b" "*" #\\) 12 #\-))
      (display (left-justify-string (transform-string text #\e "E") 80))
      (display (right-justify-string (collapse-repeated-chars "aaab" #\a 2) 8))
      (display (+ (cdr (vhash-assoc "me" (vhash-delete "a" counts)))
                  (vhash-fold (lambda (word size sum) (+ size sum)) 0 counts)
                  (vhash-fold* + 0 "The" counts)))
      (define numbers (vlist-append (list->vlist (iota 9)) (vlist-map 1+ (list->vlist '(1 2)))))
      (display (list (vlist-ref numbers 9) (vlist-length (vlist-filter odd? numbers))
                     (vlist->list (vlist-reverse (vlist-take (vlist-drop numbers 3) 4)))))
      (SRV:send-reply
       (pre-post-order `(doc (title "T") (list ,@words) (note (em "n")))
                       `((title . ,(lambda (tag . body) (list "# " body)))
                         (list *macro* . ,(lambda (tag . body) (cons 'p body)))
                         (note ((em *preorder* . ,(lambda (tag text) text)))
                               . ,(lambda (tag . body) body))
                         (*default* . ,(lambda (tag . body) body))
                         (*text* . ,(lambda (tag text) text)))))))
   (make-program
    "library" '((container nodal-tree) (graph topological-sort) (math primes) (search basic)
                (string soundex) (string completion) (htmlprag) (md5))
    '((use-modules (oop goops))
      (define tree (make-node 'name "root" 'children (list (make-node 'name "leaf"))))
      (node-set! tree 'size 2)
      (display (list (nodal-tree? tree) (node-ref tree 'size) (length (node-children tree))))
      (display (topological-sort '((shirt tie belt) (tie jacket) (belt jacket) (socks shoes))))
      (display (list (prime? 7919) (prime> 100) (primes< 30 3) (factor 360)))
      (define (steps n) (if (< n 20) (list (+ n 3) (* n 2)) '()))
      (display (list (depth-first-search 1 (lambda (n) (= n 14)) steps)
                     (breadth-first-search 1 (lambda (n) (= n 14)) steps)
                     (binary-search-sorted-vector #(1 3 5 7) 5)))
      (display (map soundex '("Robert" "Tymczak" "Pfister")))
      (define completer (make <string-completer>))
      (add-strings! completer '("tea" "teapot" "jam"))
      (call-with-values (lambda () (complete completer "te")) (lambda all (display all)))
      (define page (html->shtml "<p class=a>One &amp; <b>two<br>three</b><!-- c --><li>x</p>"))
      (display (shtml->html page))
      (display (call-with-input-string "tea and cake" md5))))))

(define (original-file name)
  (%search-load-path (string-join (map symbol->string name) "/")))

(define (installed-programs)
  "Return the programs whose modules are all on this machine."
  (filter (lambda (program) (every original-file (program-modules program))) programs))

(define (copy-name name)
  (cons 'app name))

(define (module-file name)
  "Return the file of the copy of the module NAME, from the top of its program."
  (string-append (string-join (map symbol->string (copy-name name)) "/") ".scm"))

(define (module-text program name)
  "Return the text of the module NAME, in which those of PROGRAM are renamed."
  (fold (lambda (name text)
          (string-replace-substring text (object->string name) (object->string (copy-name name))))
        (call-with-input-file (original-file name) get-string-all #:encoding "UTF-8")
        (program-modules program)))

(define (program-script program)
  "Return the text of the main file of PROGRAM."
  (string-join (map object->string
                    (cons `(use-modules ,@(map copy-name (program-modules program)))
                          (program-body program)))
               "\n" 'suffix))
