;;; Reading the version from a file such as VERSION.
;;;
;;; These files have no standard, so this takes the forms that people write.
;;; Where a file could mean two versions, it gives the reason and does not guess.

(define-module (conditions internal import version-file)
  #:use-module (conditions internal base fallback)
  #:use-module (conditions internal core)
  #:use-module (ice-9 binary-ports)
  #:use-module (ice-9 iconv)
  #:use-module (ice-9 match)
  #:use-module (rnrs bytevectors)
  #:use-module (srfi srfi-1)
  #:export (read-version-file))

;;; From bytes to lines.

(define size-limit 65536)

(define (guess-encoding bytes)
  "Tell the encoding from a byte order mark, or else from the zero bytes."
  (match (map (lambda (index) (bytevector-u8-ref bytes index))
              (iota (min 4 (bytevector-length bytes))))
    ((0 0 _ _) "UTF-32BE")
    ((or (#xff #xfe 0 0) (_ 0 0 0)) "UTF-32LE")
    ((or (#xfe #xff . _) (0 . _)) "UTF-16BE")
    ((or (#xff #xfe . _) (_ 0 . _)) "UTF-16LE")
    (_ "UTF-8")))

(define (decode bytes)
  ;; A file in Latin-1 loses its accents, which no version has.
  (if (eof-object? bytes)
      ""
      (string-delete (char-set #\xfeff #\x200b #\x2060)
                     (bytevector->string bytes (guess-encoding bytes) 'substitute))))

(define comment-delimiters
  '(("#|" . "|#") ("/*" . "*/") ("<!--" . "-->")
    ("#" . "\n") (";" . "\n") ("//" . "\n") ("-- " . "\n") ("% " . "\n") ("dnl " . "\n")))

(define (without-comments text)
  (define length (string-length text))
  (let next ((index 0) (kept '()))
    (match (find (match-lambda
                   ((opening . _)
                    (string-prefix? opening text 0 (string-length opening) index)))
                 comment-delimiters)
      ((opening . closing)
       (match (string-contains text closing (+ index (string-length opening)))
         (#f (next length kept))
         (end (next (+ end (string-length closing)) (cons #\newline kept)))))
      (#f (if (= index length)
              (reverse-list->string kept)
              (next (+ index 1) (cons (string-ref text index) kept)))))))

(define word-characters
  (char-set-union (char-set-intersection char-set:letter+digit char-set:ascii)
                  (string->char-set ".-+~:")))

(define (without-aside line)
  "Drop the end of a LINE such as \"lamp 1.4.0 (for Guile 3.0)\"."
  (match (string-index line #\()
    ((? (lambda (start) (and start (string-index line char-set:digit 0 start))) start)
     (string-take line start))
    (_ line)))

(define (line->words line)
  (remove string-null?
          (map (lambda (word) (string-trim-both word (string->char-set ".-:")))
               (string-tokenize (string-downcase (without-aside line)) word-characters))))

(define (text->lines text)
  "Return the words of each line of TEXT that has any outside its comments."
  (let ((text (string-map (lambda (char) (if (eqv? char #\return) #\newline char)) text)))
    (remove null? (map line->words (string-split (without-comments text) #\newline)))))

;;; From words to a version.

(define (commit-hash? text)
  (and (>= (string-length text) 7)
       (string-every char-set:hex-digit text)
       (string-any char-set:letter text)))

(define (without-git-suffix word)
  "Return the tag in WORD.  `git describe' adds -7-g1a2b3c4 or -dirty to it."
  (let next ((parts (reverse (string-split word #\-))))
    (match parts
      (((or "dirty" "modified" "broken") . (? pair? rest)) (next rest))
      (((? (lambda (part) (string-prefix? "g" part)) hash) count . (? pair? rest))
       (if (and (string-every char-set:hex-digit hash 1) (string-every char-set:digit count))
           (next rest)
           (string-join (reverse parts) "-")))
      (_ (string-join (reverse parts) "-")))))

(define (parse-version text)
  (false-if-error #:user-code (string->version text)))

(define (word->version word alone?)
  "Return the version in WORD, or #f.  Unless it is ALONE? on its line, a suffix
counts only if it names a pre-release: 2.6-1 may be a package's revision."
  (let ((tag (without-git-suffix word)))
    (and (not (commit-hash? tag))
         (or (and (or alone?
                      (any (lambda (stage) (string-contains tag stage))
                           '("alpha" "beta" "pre" "rc" "dev")))
                  (parse-version tag))
             (find-version tag)))))

(define (dotted? word)
  (match (find-version word)
    ((_ _ . _) #t)
    (_ #f)))

(define (leading-version words)
  "Return the dotted version that starts the line WORDS, perhaps after the word
\"version\"; or else #f."
  (match words
    (((or "version" "release") word . _) (and (dotted? word) (word->version word #f)))
    ((word . rest)
     (and (string-index word char-set:digit 0 (min 2 (string-length word)))
          (dotted? word)
          (word->version word (null? rest))))))

(define (only-version versions)
  "Return the one version in VERSIONS, or else a string that says why not."
  (match (delete-duplicates versions version=?)
    (() "has no version in it")
    ((version) version)
    ((first second . _)
     (simple-format #f "could mean ~a or ~a" (version->string first)
                    (version->string second)))))

(define (lines->version lines)
  (define words (concatenate lines))
  (define (versions-in words)
    (filter-map (lambda (word) (word->version word #f)) words))
  (define (names-a-part? word)
    (any (lambda (part) (string-contains word part)) '("major" "minor" "patchlevel")))
  (match lines
    (((word)) (only-version (filter identity (list (word->version word #t)))))
    (_ (let ((leading (filter-map leading-version lines))
             (lone-numbers (filter-map (match-lambda
                                         ((word) (and (string-every char-set:digit word) word))
                                         (_ #f))
                                       lines)))
         (cond ((pair? leading) (only-version leading))
               ((any names-a-part? words) "gives the version in separate parts")
               ((any dotted? words)
                (only-version (versions-in (append lone-numbers (filter dotted? words)))))
               (else (only-version (versions-in words))))))))

(define (read-version-file file)
  "Return the version in FILE.  If it has none, or is ambiguous, return a string
that says so, to follow the file's name in a message."
  (match (false-if-error
          (call-with-input-file file
            (lambda (port) (get-bytevector-n port size-limit))
            #:binary #t))
    (#f "cannot be read")
    (bytes (lines->version (text->lines (decode bytes))))))
