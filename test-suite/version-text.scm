;;; Versions as programs and packages write them.

(use-modules (conditions)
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
