;;; flymake-guild.el --- Flymake back end for `guild check'  -*- lexical-binding: t -*-

;;; Commentary:

;; A check runs the macros and the imports of the code that it checks.  So it
;; is on only in the directories that you list:
;;
;;   (require 'flymake-guild)
;;   (add-to-list 'flymake-guild-projects "~/src/shop")
;;   (add-hook 'scheme-mode-hook #'flymake-guild-setup)
;;
;; To check one buffer without listing it, run M-x flymake-guild-enable.

;;; Code:

(require 'flymake)
(require 'seq)

(defgroup flymake-guild nil
  "Checking Guile code as you type."
  :group 'flymake)

(defcustom flymake-guild-projects nil
  "The directories whose code may be checked, and so may run.
A file's own local variables cannot add to this."
  :type '(repeat directory)
  :risky t)

(defcustom flymake-guild-command '("guild" "check")
  "The command that checks a file, with any options."
  :type '(repeat string)
  :risky t)

(defvar-local flymake-guild--process nil)

(defconst flymake-guild--first-line
  "^\\([^ \n].*?\\):\\([0-9]+\\):\\([0-9]+\\): \\(error\\|warning\\): \\(.*\\)$")

(defun flymake-guild--project ()
  "Return the listed directory that holds this buffer's file, or nil."
  (and buffer-file-name
       (seq-find (lambda (directory) (file-in-directory-p buffer-file-name directory))
                 (default-value 'flymake-guild-projects))))

(defun flymake-guild--region (line column)
  "Return the start and the end of the form at LINE and COLUMN, as Guile counts."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (forward-line (1- line))
      (let ((tab-width 8))
        (move-to-column column))
      (let ((end (min (line-end-position) (or (ignore-errors (scan-sexps (point) 1))
                                              (point-max)))))
        (cons (point) (max end (min (1+ (point)) (point-max))))))))

(defun flymake-guild--diagnostics (source)
  "Return the diagnostics for the buffer SOURCE, from the reports in this one."
  (goto-char (point-min))
  (let ((diagnostics nil))
    (while (re-search-forward flymake-guild--first-line nil t)
      (let* ((file (match-string 1))
             (line (string-to-number (match-string 2)))
             (column (string-to-number (match-string 3)))
             (type (if (equal (match-string 4) "error") :error :warning))
             (text (match-string 5))
             (end (save-excursion
                    (if (re-search-forward flymake-guild--first-line nil t)
                        (match-beginning 0)
                      (point-max))))
             (here (equal (file-truename file) (file-truename (buffer-file-name source))))
             (region (with-current-buffer source
                       (if here (flymake-guild--region line column) (flymake-guild--region 1 0)))))
        (while (re-search-forward "^  hint: \\(.*\\)$" end t)
          (setq text (concat text "; " (match-string 1))))
        (push (flymake-make-diagnostic source (car region) (cdr region) type
                                       (if here text (format "%s:%d: %s" file line text)))
              diagnostics)))
    (nreverse diagnostics)))

(defun flymake-guild (report &rest _)
  "Check this buffer's text, and give the diagnostics to REPORT."
  (when (process-live-p flymake-guild--process)
    (kill-process flymake-guild--process))
  (let* ((source (current-buffer))
         (default-directory (file-name-as-directory
                             (expand-file-name (or (flymake-guild--project) default-directory))))
         (finish
          (lambda (process _event)
            (unless (process-live-p process)
              (unwind-protect
                  (when (and (buffer-live-p source)
                             (eq process (buffer-local-value 'flymake-guild--process source)))
                    (with-current-buffer (process-buffer process)
                      (if (memq (process-exit-status process) '(0 1))
                          (funcall report (flymake-guild--diagnostics source))
                        (funcall report :panic :explanation (buffer-string)))))
                (kill-buffer (process-buffer process)))))))
    (setq flymake-guild--process
          (make-process :name "guild check" :noquery t :connection-type 'pipe :coding 'utf-8
                        :buffer (generate-new-buffer " *guild check*") :sentinel finish
                        :command `(,@flymake-guild-command
                                   "-L" "." ,(concat "--as=" buffer-file-name) "-")))
    (save-restriction
      (widen)
      (process-send-region flymake-guild--process (point-min) (point-max)))
    (process-send-eof flymake-guild--process)))

;;;###autoload
(defun flymake-guild-enable ()
  "Check this buffer from now on.  That runs its macros and its imports."
  (interactive)
  (unless buffer-file-name
    (user-error "This buffer has no file"))
  (add-hook 'flymake-diagnostic-functions #'flymake-guild nil t)
  (flymake-mode 1))

;;;###autoload
(defun flymake-guild-setup ()
  "Check this buffer if its file is in one of `flymake-guild-projects'."
  (when (flymake-guild--project)
    (flymake-guild-enable)))

(provide 'flymake-guild)

;;; flymake-guild.el ends here
