;;; The module for sqlite-binding.c.
;;;
;;;   (sqlite-open file)           return a database
;;;   (sqlite-query database sql)  return the rows, each as a list
;;;   (sqlite-close database)
;;;   (sqlite-error-sql condition) return the statement that failed, or #f
;;;   (sqlite-memory-used)         return how many bytes SQLite holds

(define-module (sqlite)
  #:export (sqlite-open sqlite-query sqlite-close
            sqlite-error-sql sqlite-memory-used
            &sqlite &sqlite-constraint &sqlite-busy &sqlite-syntax
            &sqlite-cannot-open))

(load-extension (in-vicinity (dirname (canonicalize-path
                                       (%search-load-path "sqlite.scm")))
                             "sqlite-binding")
                "init_sqlite_binding")
