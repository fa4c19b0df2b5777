ACLOCAL_AMFLAGS = -I m4

EXTRA_DIST = \
  run \
  bench/operations.scm \
  bench/run.scm \
  build-aux/compile-scheme \
  build-aux/install-advice \
  build-aux/need-packages \
  examples/pick-release.scm \
  examples/sqlite/Makefile \
  examples/sqlite/check.scm \
  examples/sqlite/sqlite-binding.c \
  examples/sqlite/sqlite.scm \
  examples/tour.scm
CLEANFILES =

# The C library.

AM_CPPFLAGS = $(GUILE_CFLAGS)
AM_CFLAGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
  $(WERROR)

lib_LTLIBRARIES = libguile-conditions.la
libguile_conditions_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden \
  -fno-strict-aliasing -fno-plt
libguile_conditions_la_LIBADD = $(GUILE_LIBS)

# Raise CURRENT and AGE together when the header gains a function.
libguile_conditions_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
  -export-symbols-regex '^gcond_'
libguile_conditions_la_SOURCES = \
  libguile-conditions/api-catch.c \
  libguile-conditions/api-pointers.c \
  libguile-conditions/api.c \
  libguile-conditions/api.h \
  libguile-conditions/arguments.h \
  libguile-conditions/classification.c \
  libguile-conditions/classification.h \
  libguile-conditions/constraint-datum.c \
  libguile-conditions/constraint-datum.h \
  libguile-conditions/constraint-r6rs.c \
  libguile-conditions/constraint-r6rs.h \
  libguile-conditions/constraint-string.c \
  libguile-conditions/constraint-string.h \
  libguile-conditions/constraint.c \
  libguile-conditions/constraint.h \
  libguile-conditions/cursor.h \
  libguile-conditions/datum-check.c \
  libguile-conditions/datum-check.h \
  libguile-conditions/errors.c \
  libguile-conditions/errors.h \
  libguile-conditions/failure-properties.c \
  libguile-conditions/failure-properties.h \
  libguile-conditions/failure.c \
  libguile-conditions/failure.h \
  libguile-conditions/fields.c \
  libguile-conditions/fields.h \
  libguile-conditions/glance.h \
  libguile-conditions/guile-internals.c \
  libguile-conditions/guile-internals.h \
  libguile-conditions/init.c \
  libguile-conditions/inlining.h \
  libguile-conditions/instances.c \
  libguile-conditions/instances.h \
  libguile-conditions/intervals.c \
  libguile-conditions/intervals.h \
  libguile-conditions/membership.c \
  libguile-conditions/membership.h \
  libguile-conditions/names.c \
  libguile-conditions/names.h \
  libguile-conditions/packed-version.c \
  libguile-conditions/packed-version.h \
  libguile-conditions/parts.c \
  libguile-conditions/parts.h \
  libguile-conditions/primitives.h \
  libguile-conditions/record-primitives.c \
  libguile-conditions/ref-arrays.c \
  libguile-conditions/ref-arrays.h \
  libguile-conditions/ref-primitives.c \
  libguile-conditions/ref.c \
  libguile-conditions/ref.h \
  libguile-conditions/report-primitives.c \
  libguile-conditions/seen.h \
  libguile-conditions/spelling.c \
  libguile-conditions/spelling.h \
  libguile-conditions/standard-types.c \
  libguile-conditions/standard-types.h \
  libguile-conditions/symbol-types.c \
  libguile-conditions/symbol-types.h \
  libguile-conditions/symbolic-primitives.c \
  libguile-conditions/symbolic.c \
  libguile-conditions/symbolic.h \
  libguile-conditions/text.c \
  libguile-conditions/text.h \
  libguile-conditions/types.c \
  libguile-conditions/types.h \
  libguile-conditions/version-primitives.c \
  libguile-conditions/version-scanner.c \
  libguile-conditions/version-scanner.h \
  libguile-conditions/version.c \
  libguile-conditions/version.h

include_HEADERS = libguile-conditions/guile-conditions.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = guile-conditions.pc

# The Scheme modules.

MODULES = \
  module/conditions.scm \
  module/conditions/flat.scm \
  module/conditions/internal/define-type.scm \
  module/conditions/internal/describe.scm \
  module/conditions/internal/descriptors.scm \
  module/conditions/internal/expand-record.scm \
  module/conditions/internal/expand.scm \
  module/conditions/internal/guard.scm \
  module/conditions/internal/layout.scm \
  module/conditions/internal/r6rs-records.scm \
  module/conditions/internal/refusals.scm \
  module/conditions/internal/render.scm \
  module/conditions/internal/runtime.scm \
  module/conditions/internal/standard.scm \
  module/conditions/internal/support.scm \
  module/conditions/r6rs-draft.scm \
  module/conditions/r6rs.scm \
  module/conditions/ref.scm \
  module/conditions/report.scm \
  module/conditions/srfi-35.scm \
  module/conditions/version.scm \
  module/conditions/wg2.scm \
  module/srfi/srfi-123.scm

CORE = module/conditions/internal/core.scm
COMPILED_MODULES = $(MODULES:.scm=.go) $(CORE:.scm=.go)

noinst_DATA = $(COMPILED_MODULES)
EXTRA_DIST += $(MODULES) $(CORE).in
CLEANFILES += $(COMPILED_MODULES) $(CORE)

$(CORE): $(CORE).in Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) \
	  && $(SED) 's|[@]libdir[@]|$(libdir)|' $(srcdir)/$(CORE).in >$@

# Higher levels have false alarms about unused modules, from 3.0.10 on.
COMPILE_SCHEME = $(AM_V_GEN)./pre-inst-env $(srcdir)/build-aux/compile-scheme \
  $(WERROR) -o $@ $(GUILD_FLAGS) -W1 -Wunused-toplevel -Wshadowed-toplevel

# Compiling a module loads those it imports, and expands their macros.
$(COMPILED_MODULES): $(MODULES) $(CORE) | libguile-conditions.la

module/%.go: module/%.scm
	$(COMPILE_SCHEME) -Wunused-variable $<

# Guile ignores a compiled file that is older than its source, so the sources
# are installed first.
MODULE_NAMES = $(patsubst module/%.go,%,$(COMPILED_MODULES))

install-data-local: $(COMPILED_MODULES)
	set -e; for name in $(MODULE_NAMES); do \
	  directory=`dirname $$name`; \
	  $(MKDIR_P) "$(DESTDIR)$(moduledir)/$$directory" \
	    "$(DESTDIR)$(objectdir)/$$directory"; \
	  source=module/$$name.scm; \
	  test -f $$source || source=$(srcdir)/$$source; \
	  $(INSTALL_DATA) $$source "$(DESTDIR)$(moduledir)/$$name.scm"; \
	  $(INSTALL_DATA) module/$$name.go "$(DESTDIR)$(objectdir)/$$name.go"; \
	done

install-data-hook:
	@$(srcdir)/build-aux/install-advice "$(GUILE)" "$(moduledir)" \
	  "$(objectdir)" "$(PKG_CONFIG)" "$(pkgconfigdir)"

uninstall-local:
	for name in $(MODULE_NAMES); do \
	  rm -f "$(DESTDIR)$(moduledir)/$$name.scm" \
	    "$(DESTDIR)$(objectdir)/$$name.go"; \
	done
	for top in "$(DESTDIR)$(moduledir)" "$(DESTDIR)$(objectdir)"; do \
	  rmdir "$$top/conditions/internal" "$$top/conditions" 2>/dev/null || :; \
	done

installcheck-local:
	GUILE="$(GUILE)" GUILE_LOAD_PATH="$(moduledir)" \
	  GUILE_LOAD_COMPILED_PATH="$(objectdir)" \
	  PKG_CONFIG_PATH="$(pkgconfigdir):$$PKG_CONFIG_PATH" \
	  $(srcdir)/test-suite/installed.sh "$(abs_top_srcdir)"

# The manual.

info_TEXINFOS = doc/guile-conditions.texi
doc_guile_conditions_TEXINFOS = \
  doc/accessors.texi \
  doc/architecture.texi \
  doc/c-api.texi \
  doc/conditions.texi \
  doc/constraints.texi \
  doc/guile-errors.texi \
  doc/limits.texi \
  doc/modules.texi \
  doc/moving.texi \
  doc/reports.texi \
  doc/speed.texi \
  doc/standard-types.texi \
  examples/catch.c
AM_MAKEINFOFLAGS = --no-split -I $(srcdir)/examples

# Spare distcheck the need for TeX.
AM_DISTCHECK_DVI_TARGET = html

# The tests.  Each Scheme file runs twice, interpreted and compiled.

SCHEME_TESTS = \
  test-suite/classification.scm \
  test-suite/conditions.scm \
  test-suite/core-properties.scm \
  test-suite/crossing.scm \
  test-suite/documentation.scm \
  test-suite/flat.scm \
  test-suite/hostile.scm \
  test-suite/imports.scm \
  test-suite/memory.scm \
  test-suite/r6rs-draft.scm \
  test-suite/r6rs.scm \
  test-suite/ref.scm \
  test-suite/report.scm \
  test-suite/srfi-35.scm \
  test-suite/threads.scm \
  test-suite/version-properties.scm \
  test-suite/version.scm \
  test-suite/wg2.scm

COMPILED_TESTS = $(SCHEME_TESTS:.scm=-compiled.go)
TEST_SUPPORT = \
  test-suite/support/helpers.scm \
  test-suite/support/macro-user.scm \
  test-suite/support/random.scm

check_PROGRAMS = test-suite/c-api
test_suite_c_api_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/libguile-conditions
test_suite_c_api_LDADD = libguile-conditions.la $(GUILE_LIBS)

TESTS = $(check_PROGRAMS) $(SCHEME_TESTS) $(COMPILED_TESTS)
check_DATA = $(COMPILED_TESTS)
TEST_EXTENSIONS = .scm .go
AM_TESTS_ENVIRONMENT = top_srcdir='$(abs_top_srcdir)'; export top_srcdir;
SCM_LOG_DRIVER = ./pre-inst-env $(GUILE) --no-auto-compile -L $(srcdir) \
  $(srcdir)/build-aux/test-driver.scm
GO_LOG_DRIVER = $(SCM_LOG_DRIVER)
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/build-aux/tap-driver.sh
LOG_COMPILER = ./pre-inst-env

EXTRA_DIST += $(SCHEME_TESTS) $(TEST_SUPPORT) build-aux/test-driver.scm \
  test-suite/installed.sh test-suite/support/collect-often.c \
  test-suite/support/tour.out
CLEANFILES += $(COMPILED_TESTS)

# SRFI 64's own macros leave variables unused.
test-suite/%-compiled.go: test-suite/%.scm $(TEST_SUPPORT) $(COMPILED_MODULES)
	$(COMPILE_SCHEME) -L $(srcdir) $<

# Fuzzing, by hand.  It needs clang and its sanitizer runtime.

FUZZ_SECONDS = 600
EXTRA_DIST += test-suite/fuzz-versions.c
CLEANFILES += fuzz-versions

fuzz-versions: test-suite/fuzz-versions.c $(libguile_conditions_la_SOURCES)
	clang -g -O1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
	  -I$(srcdir)/libguile-conditions $(GUILE_CFLAGS) -o $@ $(filter %.c,$^) \
	  $(GUILE_LIBS)

# The collector must see every pointer on the real stack.
fuzz: fuzz-versions
	ASAN_OPTIONS=detect_leaks=0:detect_stack_use_after_return=0 GC_MARKERS=1 \
	  ./fuzz-versions -max_len=128 -max_total_time=$(FUZZ_SECONDS)

.PHONY: fuzz
