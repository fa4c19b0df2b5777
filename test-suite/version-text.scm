;;; Versions as programs and packages write them.

(use-modules (conditions)
             (conditions internal import version-file)
             (ice-9 binary-ports)
             (ice-9 iconv)
             (srfi srfi-1)
             (srfi srfi-64)
             (test-suite support helpers)
             (test-suite support random))

(test-begin "version-text")

;;; Finding.

(for-each
 (lambda (row)
   (test-equal (simple-format #f "the release in ~s" (car row)) (cadr row)
     (find-version (car row))))
 '(("OpenSSL 1.1.1w  11 Sep 2023" (1 1 1))
   ("5.4.0-150-generic" (5 4 0))
   ("1:2.6-1" (2 6))
   ("2:9-1.1" (9))
   ("20230311-1.1" (20230311))
   ("tzdata 2023c" (2023))
   ("v2.4.0-7-g1a2b3c4" (2 4 0))
   ("node V20\n" (20))
   ("2.0.0-rc1" (2 0 0))
   ("sqlite3 3.40.1" (3 40 1))
   ("sqlite3-3.40.1.tar.gz" (3 40 1))
   ("libpng16.so.16.39" (16 39))
   ("7zip-22.01" (22 1))
   ("python3.11 is 3.11.2" (3 11 2))
   ("go version go1.21.3 on 8 cores" (1 21 3))
   ("OpenSSH_9.2p1, OpenSSL 3.0.11" (9 2))
   ("x86_64-linux-gnu-gcc-12 (Debian 12.2.0-14)" (12 2 0))
   ("perl 5, version 36 (v5.36.0)" (5 36 0))
   ("bzip2 for x86_64, release 7." (7))
   ("less 590, of 2021" (590))
   ("\ufeff1.\u200b2" (1 2))
   ("1.18446744073709551616" (1 18446744073709551616))
   ("sqlite3" #f)
   ("no number." #f)
   ("" #f)))
(test-raises "find-version takes a string" (type-error? "find-version" "(1 2)")
  (find-version '(1 2)))

(for-each
 (lambda (text)
   (test-raises (simple-format #f "require-version on ~s says what to use" text)
     (value-error? "require-version" "find-version" "package-version-compare")
     (require-version 'tool text "*"))
   (test-assert (simple-format #f "~s is not advised to be a pre-release" text)
     (not (contains? (condition-message (caught (string->version text))) "\"-\""))))
 '("1.1.1w" "9.2p1" "1.0.post1" "1:2.6-1" "1.2+dfsg~1" "3.40.1 2022-12-28"))
(test-raises "so does a whole banner" (value-error? "find-version")
  (require-version 'tool "OpenSSL 3.0.11" "*"))

(test-equal "string->version keeps SemVer's meaning" '(-1 -1 -1 #f)
  (list (version-compare "2.6.0-1" "2.6.0")
        (version-compare "v2.4.0-7-g1a2b3c4" "2.4.0")
        (version-compare "2.0.dev1" "2.0-rc1")
        (version-satisfies? "1.6" "~> 1.5")))

(for-each
 (lambda (row)
   (test-equal (simple-format #f "the advice on a failed match of ~s" (car row)) (cadr row)
     (let* ((message (condition-message (caught (require-version 'tool "0.1" (car row)))))
            (start (string-contains message "the hyphen, as in ")))
       (and start (call-with-input-string (substring message (+ start 18)) read)))))
 `(("2.0.0-2.6.3" "2.0.0 - 2.6.3") ("1-2" "1 - 2") ("v1.2-v1.10" "v1.2 - v1.10")
   ("^9 || 2.0-3.1.x" "2.0 - 3.1.x") (,(version-constraint "2.0.0-2.6.3") "2.0.0 - 2.6.3")
   ("2.0.0 - 2.6.3" #f) ("2.0.0-3" #f) ("2.0.0-0.3" #f) ("2.0.0-rc.2.6" #f)
   ("2.0.0-2.6.beta" #f) ((2) #f)))
(test-equal "that constraint is still one pre-release" '(#t #f)
  (map (lambda (version) (version-satisfies? version "2.0.0-2.6.3"))
       '("2.0.0-2.6.3" "2.3.0")))

;;; VERSION files.

(call-with-scratch-directory
 (lambda (directory)
   (define* (version-in text #:optional (encoding "UTF-8"))
     (let ((file (in-vicinity directory "VERSION")))
       (call-with-output-file file
         (lambda (port) (put-bytevector port (string->bytevector text encoding)))
         #:binary #t)
       (read-version-file file)))
   (define (check expected . texts)
     (for-each (lambda (text)
                 (test-equal (simple-format #f "a VERSION of ~s" text) expected
                   (version-in text)))
               texts))
   (for-each (lambda (encoding)
               (test-equal (string-append "a VERSION in " encoding) (make-list 3 '(1 4 0))
                 (map (lambda (text) (version-in text encoding))
                      '("1.4.0" "\ufeff1.4.0\r\n" "\ufeff# \u00a9 GPL 3.0\r\n1.4.0"))))
             '("UTF-8" "UTF-16LE" "UTF-16BE" "UTF-32LE" "UTF-32BE"))
   (test-equal "a VERSION in Latin-1" '(1 4 0)
     (version-in "# \u00a9 2.0\n1.4.0\u00a0\n" "ISO-8859-1"))
   (check '(1 4 0)
          "\n\n  1.4.0\t\n\n" "# GPL 3.0\r1.4.0\r" "1.4.0 # was 1.3\n" "1.4.0\x1a"
          ";; GPL 3.0\n1.4.0" "// GPL 3.0\n1.4.0" "/* GPL\n3.0 */\n1.4.0" "#|\n3.0\n|# 1.4.0"
          (string-append (make-string 2000 #\#) "\n1.4.0")
          "Under the GPL 3.0\n1.4.0\n" "1.4.0\n2024-01-02\n" "1.4.0 for Guile 3.0"
          "lamp 1.4.0 (for Guile 3.0)" "\"1.4.0\"" "V1.4.0" "VERSION=1.4.0\nGUILE=3.0"
          "Version: 1.4.0" "lamp-1.4.0" "lamp 1.4.0-1" "(define version \"1.4.0\")"
          "MAJOR=1\nMINOR=4\nVERSION=1.4.0"
          "1.4.0-dirty" "v1.4.0-7-g1a2b3c4-dirty" "1.4.0-modified" "1.4.0+dirty")
   (check (string->version "1.4.0-rc1")
          "1.4.0-rc1" "1.4.0-rc1-dirty" "v1.4.0-rc1-7-g1a2b3c4" "version = 1.4.0-RC1")
   (check '(2) "2" "v2\n" "lamp 2" "# GPL 3.0\n2" "2-dirty")
   (check "has no version in it" "" "\n" "# 1.4.0" "UNKNOWN" "1a2b3c4" "1a2b3c4-dirty")
   (check "gives the version in separate parts"
          "MAJOR=1\nMINOR=4\n" "VERSION_MAJOR = 1\nGUILE = 3.0" "VERSION = 6\nPATCHLEVEL = 1")
   (check "could mean 1 or 4" "1\n4\n0\n" "1,4,0" "1 4 0" "1_4_0")
   (check "could mean 1.4.0 or 1.3.0" "1.4.0\n1.3.0\n")
   (check "could mean 3.0 or 1.4.0" "GPL 3.0\nlamp 1.4.0")
   (check "could mean 2 or 3.0" "2\nGPL 3.0")))

;;; The order of packages.

(define rising
  '(("") ("~~") ("~") ("0" "00" "0:0" "0-0") ("1~rc1") ("1-~")
    ("1" "01" " 1\n" "0:1" "1-0") ("1-1") ("1-1+b1") ("1-2") ("1-10") ("1A") ("1a")
    ("1+b") ("1-1-1") ("1." "1.0") ("1.0.0") ("1.1.1") ("1.1.1w") ("1.2") ("1.10")
    ("18446744073709551616") ("18446744073709551617") ("a") ("1:0" "+01:0")
    ("1:0:1") ("2:0") ("10:0") ("2147483647:0")))

(test-equal "each version compares with each other by its rank" '()
  (let ((ranked (append-map (lambda (equals rank)
                              (map (lambda (text) (cons text rank)) equals))
                            rising (iota (length rising)))))
    (append-map (lambda (a)
                  (filter-map (lambda (b)
                                (and (not (= (package-version-compare (car a) (car b))
                                             (max -1 (min 1 (- (cdr a) (cdr b))))))
                                     (list (car a) (car b))))
                              ranked))
                ranked)))

(define (random-version)
  (string-concatenate
   (cons (pick '("0" "1" "1:1"))
         (some 4 (lambda () (pick '("0" "1" "10" "." "~" "+" "a" "B" "-1" "-a")))))))

(test-property "the order is antisymmetric and transitive" 1000
  ((a (random-version)) (b (random-version)) (c (random-version)))
  (let ((ab (package-version-compare a b))
        (bc (package-version-compare b c)))
    (and (= ab (- (package-version-compare b a)))
         (or (negative? (* ab bc))
             (= (package-version-compare a c) (if (zero? ab) bc ab))))))

(for-each
 (lambda (row)
   (test-equal (simple-format #f "the package version ~s is refused" (car row))
     (list #t (cadr row) #t)
     (let ((c (caught (package-version-compare "" (car row)))))
       (list (value-error? c) (condition-ref c 'position)
             (contains? (condition-message c) (caddr row))))))
 '(("1 2" 1 "space") (" " 1 "expected a version") ("1:" 2 "expected a version")
   ("-1" 0 "expected a version") (":1" 0 "epoch") ("1a:1" 1 "epoch")
   ("-1:1" 0 "epoch") ("2147483648:1" 0 "epoch")
   ("1-" 2 "revision") ("1\u00e9" 1 "ASCII") ("1\x00" 1 "ASCII")))
(test-raises "package versions are strings"
  (type-error? "package-version-compare" "(1)")
  (package-version-compare "1" '(1)))

(test-end "version-text")
