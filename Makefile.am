ACLOCAL_AMFLAGS = -I m4

EXTRA_DIST = \
  run \
  bench/hints.scm \
  bench/operations.scm \
  bench/run.scm \
  build-aux/check-layout \
  build-aux/check-release \
  build-aux/compile-scheme \
  build-aux/install-advice \
  build-aux/need-packages \
  examples/host/broken.scm \
  examples/host/greeter.scm \
  examples/host/host.c \
  examples/import-prices.scm \
  examples/catch-cxx.cc \
  examples/pick-release.scm \
  examples/sqlite/Makefile \
  examples/sqlite/check.scm \
  examples/sqlite/sqlite-binding.c \
  examples/sqlite/sqlite.scm \
  examples/tour.scm \
  examples/two-versions/greeting-1/greeting.scm \
  examples/two-versions/greeting-2/greeting.scm \
  examples/two-versions/main.scm \
  examples/workers.scm
CLEANFILES =

# The C library.

AM_CPPFLAGS = -I$(srcdir)/libguile-conditions $(GUILE_CFLAGS) \
  -DCND_MODULE_DIRECTORY='"$(moduledir)"' -DCND_OBJECT_DIRECTORY='"$(objectdir)"'
AM_CFLAGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
  $(WERROR)

lib_LTLIBRARIES = libguile-conditions.la
libguile_conditions_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden \
  -fno-strict-aliasing -fno-plt
libguile_conditions_la_LIBADD = $(GUILE_LIBS)

# CURRENT:REVISION:AGE.  build-aux/check-release compares them with the last
# release's.
libguile_conditions_la_LDFLAGS = -version-info 1:0:1 -no-undefined \
  -export-symbols-regex '^gcond_'
libguile_conditions_la_SOURCES = \
  libguile-conditions/api/functions.c \
  libguile-conditions/api/init.c \
  libguile-conditions/api/pointers.c \
  libguile-conditions/api/reports.c \
  libguile-conditions/api/strings.h \
  libguile-conditions/api/versions.c \
  libguile-conditions/conditions/attachments.c \
  libguile-conditions/conditions/attachments.h \
  libguile-conditions/conditions/catch.c \
  libguile-conditions/conditions/catch.h \
  libguile-conditions/conditions/classify.c \
  libguile-conditions/conditions/classify.h \
  libguile-conditions/conditions/data-primitives.c \
  libguile-conditions/conditions/fields.c \
  libguile-conditions/conditions/fields.h \
  libguile-conditions/conditions/glance.h \
  libguile-conditions/conditions/make-condition.c \
  libguile-conditions/conditions/make-condition.h \
  libguile-conditions/conditions/make-type.c \
  libguile-conditions/conditions/make-type.h \
  libguile-conditions/conditions/membership.c \
  libguile-conditions/conditions/membership.h \
  libguile-conditions/conditions/record-primitives.c \
  libguile-conditions/conditions/report-primitives.c \
  libguile-conditions/conditions/symbol-primitives.c \
  libguile-conditions/conditions/throw-primitives.c \
  libguile-conditions/conditions/walk.c \
  libguile-conditions/conditions/walk.h \
  libguile-conditions/guile-errors/decoders.h \
  libguile-conditions/guile-errors/decoding.c \
  libguile-conditions/guile-errors/decoding.h \
  libguile-conditions/guile-errors/evidence.c \
  libguile-conditions/guile-errors/evidence.h \
  libguile-conditions/guile-errors/failure.h \
  libguile-conditions/guile-errors/file-names.c \
  libguile-conditions/guile-errors/file-names.h \
  libguile-conditions/guile-errors/libraries.c \
  libguile-conditions/guile-errors/libraries.h \
  libguile-conditions/guile-errors/module-decoders.c \
  libguile-conditions/guile-errors/package-decoders.c \
  libguile-conditions/guile-errors/properties.c \
  libguile-conditions/guile-errors/properties.h \
  libguile-conditions/guile-errors/registry.c \
  libguile-conditions/guile-errors/registry.h \
  libguile-conditions/guile-errors/sayings.c \
  libguile-conditions/guile-errors/sayings.h \
  libguile-conditions/guile-errors/table.c \
  libguile-conditions/guile-errors/table.h \
  libguile-conditions/guile/components.c \
  libguile-conditions/guile/components.h \
  libguile-conditions/guile/handlers.c \
  libguile-conditions/guile/handlers.h \
  libguile-conditions/guile/objects.c \
  libguile-conditions/guile/objects.h \
  libguile-conditions/guile/primitives.c \
  libguile-conditions/guile/records.c \
  libguile-conditions/guile/records.h \
  libguile-conditions/guile/stack.c \
  libguile-conditions/guile/stack.h \
  libguile-conditions/instances/compound.c \
  libguile-conditions/instances/compound.h \
  libguile-conditions/instances/r7rs-errors.c \
  libguile-conditions/instances/r7rs-errors.h \
  libguile-conditions/instances/simple.c \
  libguile-conditions/instances/simple.h \
  libguile-conditions/instances/symbolic.c \
  libguile-conditions/instances/symbolic.h \
  libguile-conditions/instances/vacancies.c \
  libguile-conditions/instances/vacancies.h \
  libguile-conditions/raising/checks.c \
  libguile-conditions/raising/checks.h \
  libguile-conditions/raising/raise.c \
  libguile-conditions/raising/raise.h \
  libguile-conditions/ref/arrays.c \
  libguile-conditions/ref/arrays.h \
  libguile-conditions/ref/equality.c \
  libguile-conditions/ref/equality.h \
  libguile-conditions/ref/primitives.c \
  libguile-conditions/ref/ref.c \
  libguile-conditions/ref/ref.h \
  libguile-conditions/ref/refusals.c \
  libguile-conditions/ref/refusals.h \
  libguile-conditions/ref/tables.c \
  libguile-conditions/ref/tables.h \
  libguile-conditions/support/arguments.h \
  libguile-conditions/support/inlining.h \
  libguile-conditions/support/lists.h \
  libguile-conditions/support/names.c \
  libguile-conditions/support/names.h \
  libguile-conditions/support/primitives.h \
  libguile-conditions/support/seen.h \
  libguile-conditions/text/printing.c \
  libguile-conditions/text/printing.h \
  libguile-conditions/text/spelling.c \
  libguile-conditions/text/spelling.h \
  libguile-conditions/text/strings.c \
  libguile-conditions/text/strings.h \
  libguile-conditions/types/record-types.c \
  libguile-conditions/types/record-types.h \
  libguile-conditions/types/standard-records.c \
  libguile-conditions/types/standard-records.h \
  libguile-conditions/types/standard-symbols.c \
  libguile-conditions/types/standard-symbols.h \
  libguile-conditions/versions/constraint-datum.c \
  libguile-conditions/versions/constraint-datum.h \
  libguile-conditions/versions/constraint-r6rs.c \
  libguile-conditions/versions/constraint-r6rs.h \
  libguile-conditions/versions/constraint-string.c \
  libguile-conditions/versions/constraint-string.h \
  libguile-conditions/versions/constraint.c \
  libguile-conditions/versions/constraint.h \
  libguile-conditions/versions/datum-limits.c \
  libguile-conditions/versions/datum-limits.h \
  libguile-conditions/versions/find.c \
  libguile-conditions/versions/find.h \
  libguile-conditions/versions/intervals.c \
  libguile-conditions/versions/intervals.h \
  libguile-conditions/versions/package.c \
  libguile-conditions/versions/package.h \
  libguile-conditions/versions/packed.c \
  libguile-conditions/versions/packed.h \
  libguile-conditions/versions/pasted.c \
  libguile-conditions/versions/pasted.h \
  libguile-conditions/versions/primitives.c \
  libguile-conditions/versions/scanner.c \
  libguile-conditions/versions/scanner.h \
  libguile-conditions/versions/slips.c \
  libguile-conditions/versions/slips.h \
  libguile-conditions/versions/version.c \
  libguile-conditions/versions/version.h

# It holds the names of those directories.
REPORTS_OBJECT = libguile-conditions/api/libguile_conditions_la-reports.lo
$(REPORTS_OBJECT): Makefile

include_HEADERS = libguile-conditions/api/guile-conditions.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = guile-conditions.pc

# The Scheme modules.

MODULES = \
  module/conditions.scm \
  module/conditions/data.scm \
  module/conditions/flat.scm \
  module/conditions/import.scm \
  module/conditions/internal/backtrace.scm \
  module/conditions/internal/data/decode.scm \
  module/conditions/internal/data/encode.scm \
  module/conditions/internal/data/format.scm \
  module/conditions/internal/data/log.scm \
  module/conditions/internal/data/records.scm \
  module/conditions/internal/descriptors.scm \
  module/conditions/internal/dialects/define-type.scm \
  module/conditions/internal/dialects/guard.scm \
  module/conditions/internal/dialects/r6rs-records.scm \
  module/conditions/internal/dialects/standard-types.scm \
  module/conditions/internal/expand/conditions.scm \
  module/conditions/internal/expand/records.scm \
  module/conditions/internal/guile/compiler.scm \
  module/conditions/internal/guile/handlers.scm \
  module/conditions/internal/guile/loading.scm \
  module/conditions/internal/guile/module-tree.scm \
  module/conditions/internal/guile/modules.scm \
  module/conditions/internal/guile/records.scm \
  module/conditions/internal/guile/stack.scm \
  module/conditions/internal/import/cache.scm \
  module/conditions/internal/import/choosing.scm \
  module/conditions/internal/import/copies.scm \
  module/conditions/internal/import/doubling.scm \
  module/conditions/internal/import/expand.scm \
  module/conditions/internal/import/provided.scm \
  module/conditions/internal/import/renaming.scm \
  module/conditions/internal/import/runtime.scm \
  module/conditions/internal/import/sets.scm \
  module/conditions/internal/import/siblings.scm \
  module/conditions/internal/ref/refusals.scm \
  module/conditions/internal/report/ending.scm \
  module/conditions/internal/report/facts.scm \
  module/conditions/internal/report/files.scm \
  module/conditions/internal/report/frames.scm \
  module/conditions/internal/report/full.scm \
  module/conditions/internal/report/gather.scm \
  module/conditions/internal/report/hints/brackets.scm \
  module/conditions/internal/report/hints/calls.scm \
  module/conditions/internal/report/hints/paths.scm \
  module/conditions/internal/report/hints/spelling.scm \
  module/conditions/internal/report/hints/variables.scm \
  module/conditions/internal/report/line.scm \
  module/conditions/internal/report/printer.scm \
  module/conditions/internal/report/scene.scm \
  module/conditions/internal/report/source.scm \
  module/conditions/internal/report/statements.scm \
  module/conditions/internal/report/terminal.scm \
  module/conditions/internal/report/tokens.scm \
  module/conditions/internal/report/values.scm \
  module/conditions/internal/reporting.scm \
  module/conditions/internal/runtime.scm \
  module/conditions/internal/support.scm \
  module/conditions/r6rs-draft.scm \
  module/conditions/r6rs.scm \
  module/conditions/ref.scm \
  module/conditions/report.scm \
  module/conditions/restart.scm \
  module/conditions/srfi-35.scm \
  module/conditions/version.scm \
  module/conditions/wg2.scm \
  module/scripts/explain.scm \
  module/srfi/srfi-123.scm \
  module/srfi/srfi-255.scm

CORE = module/conditions/internal/core.scm
INDEX = module/conditions/internal/report/index.scm
COMPILED_MODULES = $(MODULES:.scm=.go) $(CORE:.scm=.go) $(INDEX:.scm=.go)

noinst_DATA = $(COMPILED_MODULES)
EXTRA_DIST += $(MODULES) $(CORE).in build-aux/index-exports.scm
CLEANFILES += $(COMPILED_MODULES) $(CORE) $(INDEX)

$(CORE): $(CORE).in Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) \
	  && $(SED) 's|[@]libdir[@]|$(libdir)|' $(srcdir)/$(CORE).in >$@

$(INDEX): build-aux/index-exports.scm
	$(AM_V_GEN)$(MKDIR_P) $(@D) \
	  && $(GUILE) --no-auto-compile $(srcdir)/build-aux/index-exports.scm >$@.new \
	  && mv $@.new $@

# Higher levels have false alarms about unused modules, from 3.0.10 on.
COMPILE_SCHEME = $(AM_V_GEN)./pre-inst-env $(srcdir)/build-aux/compile-scheme \
  $(WERROR) -o $@ $(GUILD_FLAGS) -W1 -Wunused-toplevel -Wshadowed-toplevel

# Compiling a module loads those it imports, and expands their macros.
$(COMPILED_MODULES): $(MODULES) $(CORE) $(INDEX) | libguile-conditions.la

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
	  find "$$top/conditions" -depth -type d -exec rmdir {} + 2>/dev/null || :; \
	done

installcheck-local:
	GUILE="$(GUILE)" GUILD="$(GUILD)" GUILE_LOAD_PATH="$(moduledir)" \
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
  doc/data.texi \
  doc/guile-errors.texi \
  doc/imports.texi \
  doc/limits.texi \
  doc/modules.texi \
  doc/moving.texi \
  doc/reports.texi \
  doc/restarts.texi \
  doc/speed.texi \
  doc/standard-types.texi \
  doc/starting.texi \
  examples/catch.c
AM_MAKEINFOFLAGS = --no-split -I $(srcdir)/examples

# Spare distcheck the need for TeX.
AM_DISTCHECK_DVI_TARGET = html

# The tests.  Each Scheme file runs twice, interpreted and compiled.

SCHEME_TESTS = \
  test-suite/classification.scm \
  test-suite/composing.scm \
  test-suite/conditions.scm \
  test-suite/core-properties.scm \
  test-suite/crossing.scm \
  test-suite/data.scm \
  test-suite/documentation.scm \
  test-suite/file-names.scm \
  test-suite/flat.scm \
  test-suite/guile-modules.scm \
  test-suite/hints.scm \
  test-suite/hostile.scm \
  test-suite/imports.scm \
  test-suite/libraries.scm \
  test-suite/memory.scm \
  test-suite/nests.scm \
  test-suite/printing.scm \
  test-suite/r6rs-draft.scm \
  test-suite/r6rs.scm \
  test-suite/ref.scm \
  test-suite/report.scm \
  test-suite/restart.scm \
  test-suite/scripts.scm \
  test-suite/srfi-35.scm \
  test-suite/threads.scm \
  test-suite/version-doubling.scm \
  test-suite/version-imports.scm \
  test-suite/version-properties.scm \
  test-suite/version-text.scm \
  test-suite/version.scm \
  test-suite/wg2.scm

COMPILED_TESTS = $(SCHEME_TESTS:.scm=-compiled.go)
TEST_SUPPORT = \
  test-suite/support/catching.scm \
  test-suite/support/helpers.scm \
  test-suite/support/libraries.scm \
  test-suite/support/macro-user.scm \
  test-suite/support/random.scm \
  test-suite/support/scripts.scm \
  test-suite/support/situations.scm \
  test-suite/support/typos.scm

check_PROGRAMS = test-suite/c-api
test_suite_c_api_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/libguile-conditions/api
test_suite_c_api_LDADD = libguile-conditions.la $(GUILE_LIBS)

TESTS = $(check_PROGRAMS) $(SCHEME_TESTS) $(COMPILED_TESTS)
check_DATA = $(COMPILED_TESTS)
TEST_EXTENSIONS = .scm .go
AM_TESTS_ENVIRONMENT = top_srcdir='$(abs_top_srcdir)' \
  PACKAGE_VERSION='$(PACKAGE_VERSION)'; export top_srcdir PACKAGE_VERSION;
SCM_LOG_DRIVER = ./pre-inst-env $(GUILE) --no-auto-compile -L $(srcdir) \
  $(srcdir)/build-aux/test-driver.scm
GO_LOG_DRIVER = $(SCM_LOG_DRIVER)
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/build-aux/tap-driver.sh
LOG_COMPILER = ./pre-inst-env

EXTRA_DIST += $(SCHEME_TESTS) $(TEST_SUPPORT) build-aux/test-driver.scm \
  test-suite/installed.sh test-suite/support/collect-often.c \
  test-suite/support/tour.out test-suite/release/datum-1.txt \
  test-suite/release/exports.scm \
  test-suite/release/macros.scm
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
	  $(AM_CPPFLAGS) -o $@ $(filter %.c,$^) \
	  $(GUILE_LIBS)

# The collector must see every pointer on the real stack.
fuzz: fuzz-versions
	ASAN_OPTIONS=detect_leaks=0:detect_stack_use_after_return=0 GC_MARKERS=1 \
	  ./fuzz-versions -max_len=128 -max_total_time=$(FUZZ_SECONDS)

.PHONY: fuzz
