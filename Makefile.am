ACLOCAL_AMFLAGS = -I m4

# Each file that is shipped is listed, here or in the local.mk of its folder, so that a stray
# one is neither installed nor distributed.  `.ci/run lint' finds any that Git has and these lack.
EXTRA_DIST = README.md run .dir-locals.el \
  build-aux/check-layers.scm \
  build-aux/check-layout \
  build-aux/check-release \
  build-aux/compile-scheme \
  build-aux/index-exports.scm \
  build-aux/index-parameters.scm \
  build-aux/install-advice \
  build-aux/list-imports.scm \
  build-aux/need-packages \
  build-aux/test-driver.scm

# It is not compiled, so that the build needs no Emacs.
emacsdir = $(datarootdir)/emacs/site-lisp
dist_emacs_DATA = emacs/flymake-guild.el

include bench/local.mk
include examples/local.mk
CLEANFILES =

# The C library.

OWN_CPPFLAGS = -I$(srcdir)/libguile-conditions \
  -DCND_MODULE_DIRECTORY='"$(moduledir)"' -DCND_OBJECT_DIRECTORY='"$(objectdir)"'
AM_CPPFLAGS = $(OWN_CPPFLAGS) $(GUILE_CFLAGS)
AM_CFLAGS = -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
  $(WERROR)

lib_LTLIBRARIES = libguile-conditions.la
libguile_conditions_la_CFLAGS = $(AM_CFLAGS) -fvisibility=hidden \
  -fno-strict-aliasing -fno-plt
libguile_conditions_la_LIBADD = $(GUILE_LIBS)

# CURRENT:REVISION:AGE.  build-aux/check-release compares them with the last
# release's.
libguile_conditions_la_LDFLAGS = -version-info 2:0:2 -no-undefined \
  -export-symbols-regex '^gcond_'
libguile_conditions_la_SOURCES =
include libguile-conditions/api/local.mk
include libguile-conditions/conditions/local.mk
include libguile-conditions/guile-errors/local.mk
include libguile-conditions/guile/local.mk
include libguile-conditions/instances/local.mk
include libguile-conditions/raising/local.mk
include libguile-conditions/ref/local.mk
include libguile-conditions/support/local.mk
include libguile-conditions/text/local.mk
include libguile-conditions/types/local.mk
include libguile-conditions/versions/local.mk

# It holds the names of those directories.
REPORTS_OBJECT = libguile-conditions/api/libguile_conditions_la-reports.lo
$(REPORTS_OBJECT): Makefile

include_HEADERS = libguile-conditions/api/guile-conditions.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = guile-conditions.pc

# The Scheme modules.

CORE = module/conditions/internal/core.scm
EXPORTS = module/conditions/internal/hints/index.scm
PARAMETERS = module/conditions/internal/origin/parameters.scm
INDEX = $(EXPORTS) $(PARAMETERS)
include module/local.mk
COMPILED_MODULES = $(MODULES:.scm=.go) $(CORE:.scm=.go) $(INDEX:.scm=.go)

if COMPILE_MODULES
INSTALLED_OBJECTS = $(COMPILED_MODULES)
endif

noinst_DATA = $(CORE) $(INDEX) $(INSTALLED_OBJECTS)
EXTRA_DIST += $(MODULES) $(CORE).in
CLEANFILES += $(COMPILED_MODULES) $(CORE) $(INDEX)

# The name under which the library is loaded, such as libguile-conditions.so.0.
DLNAME = `$(SED) -n "s/^dlname='\(.*\)'/\1/p" libguile-conditions.la`

$(CORE): $(CORE).in Makefile | libguile-conditions.la
	$(AM_V_GEN)$(MKDIR_P) $(@D) \
	  && $(SED) -e 's|[@]libdir[@]|$(libdir)|' -e 's|[@]dlname[@]|'$(DLNAME)'|' \
	       -e 's|[@]version[@]|$(PACKAGE_VERSION)|' $(srcdir)/$(CORE).in >$@

$(EXPORTS): build-aux/index-exports.scm
$(PARAMETERS): build-aux/index-parameters.scm
$(INDEX):
	$(AM_V_GEN)$(MKDIR_P) $(@D) \
	  && $(GUILE) --no-auto-compile $^ >$@.new \
	  && mv $@.new $@

# The compiler cannot load what was built for another machine.  So in a cross
# build it loads the modules from source, with a copy of the library of its own.
if CROSS_COMPILING
COMPILER_LIBRARY = for-build/libguile-conditions.so
COMPILER_ENVIRONMENT = env -u GUILE_LOAD_COMPILED_PATH \
  GUILE_CONDITIONS_LIBDIR='$(abs_builddir)/for-build'
TARGET_FLAGS = --target=$(host)
else
COMPILER_LIBRARY = libguile-conditions.la
endif

# It links with nothing, since Guile has already loaded all that it needs.
for-build/libguile-conditions.so: $(libguile_conditions_la_SOURCES) | libguile-conditions.la
	$(AM_V_GEN)$(MKDIR_P) $(@D) \
	  && $(CC_FOR_BUILD) $(CFLAGS_FOR_BUILD) $(OWN_CPPFLAGS) $(DEFS) -shared -fPIC \
	       -fno-strict-aliasing -o $@ $(filter %.c,$^) \
	  && { test -f $(@D)/$(DLNAME) || ln -s $(@F) $(@D)/$(DLNAME); }

clean-local:
	rm -rf for-build

# Higher levels have false alarms about unused modules, from 3.0.10 on.
COMPILE_SCHEME = $(AM_V_GEN)./pre-inst-env $(COMPILER_ENVIRONMENT) \
  $(srcdir)/build-aux/compile-scheme $(WERROR) -o $@ $(TARGET_FLAGS) $(GUILD_FLAGS) \
  -W1 -Wunused-toplevel -Wshadowed-toplevel

$(COMPILED_MODULES): | $(CORE) $(INDEX) $(COMPILER_LIBRARY)

module/%.go: module/%.scm
	$(COMPILE_SCHEME) -Wunused-variable $<

# Guile ignores a compiled file that is older than its source, so the sources
# are installed first.
MODULE_NAMES = $(patsubst module/%.go,%,$(COMPILED_MODULES))

install-data-local: $(noinst_DATA)
	set -e; for name in $(MODULE_NAMES); do \
	  directory=`dirname $$name`; \
	  $(MKDIR_P) "$(DESTDIR)$(moduledir)/$$directory" \
	    "$(DESTDIR)$(objectdir)/$$directory"; \
	  source=module/$$name.scm; \
	  test -f $$source || source=$(srcdir)/$$source; \
	  $(INSTALL_DATA) $$source "$(DESTDIR)$(moduledir)/$$name.scm"; \
	done
	set -e; for object in $(INSTALLED_OBJECTS:module/%=%); do \
	  $(INSTALL_DATA) module/$$object "$(DESTDIR)$(objectdir)/$$object"; \
	done

install-data-hook:
if !CROSS_COMPILING
	@$(srcdir)/build-aux/install-advice "$(GUILE)" "$(moduledir)" \
	  "$(objectdir)" "$(PKG_CONFIG)" "$(pkgconfigdir)"
endif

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
include doc/local.mk
AM_MAKEINFOFLAGS = --no-split -I $(srcdir)/examples

# Spare distcheck the need for TeX.
AM_DISTCHECK_DVI_TARGET = html

# The tests.  Each Scheme file runs twice, interpreted and compiled.  Automake
# cannot parse a function call in TESTS, so configure.ac defines COMPILED_TESTS.

include test-suite/local.mk

# These test only child processes, so compiling them would change nothing.
RUN_ONCE = $(addprefix test-suite/, \
  check.scm \
  check-options.scm \
  check-random.scm \
  check-types.scm \
  explain-cache.scm \
  explain-caught.scm \
  explain-hangs.scm \
  explain-origins.scm \
  explain-prompt.scm \
  explain-random.scm \
  explain-reports.scm \
  explain-same.scm \
  explain-secrets.scm \
  explain-true-origins.scm \
  explain-truth.scm \
  explain-wrappers.scm \
  explanations.scm \
  program-reports.scm \
  scripts.scm \
  sessions.scm \
  source-hints.scm \
  version-doubling.scm)
TESTS_TO_COMPILE = $(filter-out $(RUN_ONCE),$(SCHEME_TESTS))

check_PROGRAMS = test-suite/c-api
test_suite_c_api_CPPFLAGS = $(AM_CPPFLAGS) -I$(srcdir)/libguile-conditions/api
test_suite_c_api_LDADD = libguile-conditions.la $(GUILE_LIBS)

TESTS = $(check_PROGRAMS) $(SCHEME_TESTS) $(COMPILED_TESTS)
check_DATA = $(COMPILED_TESTS)
TEST_EXTENSIONS = .scm .go
AM_TESTS_ENVIRONMENT = top_srcdir='$(abs_top_srcdir)' \
  PACKAGE_VERSION='$(PACKAGE_VERSION)' GUILE_CONDITIONS_STRICT=1; \
  export top_srcdir PACKAGE_VERSION GUILE_CONDITIONS_STRICT;
SCM_LOG_DRIVER = ./pre-inst-env $(GUILE) --no-auto-compile -L $(srcdir) \
  $(srcdir)/build-aux/test-driver.scm
GO_LOG_DRIVER = $(SCM_LOG_DRIVER)
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(srcdir)/build-aux/tap-driver.sh
LOG_COMPILER = ./pre-inst-env

CLEANFILES += $(COMPILED_TESTS)

# SRFI 64's own macros leave variables unused.
test-suite/%-compiled.go: test-suite/%.scm | $(COMPILED_MODULES)
	$(COMPILE_SCHEME) -L $(srcdir) $<

# A file is compiled again only if a module that it imports has changed.
IMPORTERS = $(MODULES) $(TEST_SUPPORT) $(SCHEME_TESTS)

imports.mk: build-aux/list-imports.scm $(IMPORTERS)
	$(AM_V_GEN)(cd $(srcdir) && $(GUILE) --no-auto-compile \
	  build-aux/list-imports.scm $(IMPORTERS)) >$@.new && mv $@.new $@

-include imports.mk
DISTCLEANFILES = imports.mk

# Fuzzing, by hand.  It needs clang and its sanitizer runtime.

FUZZ_SECONDS = 600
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
