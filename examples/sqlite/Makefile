# Builds against an installed guile-conditions, with pkg-config alone.

PACKAGES = guile-conditions sqlite3
GUILE ?= guile

sqlite-binding.so: sqlite-binding.c
	$(CC) $(CFLAGS) -Wall -Wextra -shared -fPIC -o $@ sqlite-binding.c \
	  `pkg-config --cflags --libs $(PACKAGES)`

check: sqlite-binding.so
	$(GUILE) --no-auto-compile -L . check.scm

.PHONY: check
