SCHEME_TESTS = \
  test-suite/asyncs.scm \
  test-suite/bindings.scm \
  test-suite/check.scm \
  test-suite/classification.scm \
  test-suite/composing.scm \
  test-suite/conditions.scm \
  test-suite/core-properties.scm \
  test-suite/crossing.scm \
  test-suite/data-properties.scm \
  test-suite/data.scm \
  test-suite/documentation.scm \
  test-suite/explain-cache.scm \
  test-suite/explain-frames.scm \
  test-suite/explain-random.scm \
  test-suite/explain-reports.scm \
  test-suite/explain-same.scm \
  test-suite/explain-secrets.scm \
  test-suite/explain-truth.scm \
  test-suite/explain-wrappers.scm \
  test-suite/explanations.scm \
  test-suite/file-names.scm \
  test-suite/flat.scm \
  test-suite/guile-modules.scm \
  test-suite/hints.scm \
  test-suite/hostile.scm \
  test-suite/imports.scm \
  test-suite/libraries.scm \
  test-suite/memory.scm \
  test-suite/nests.scm \
  test-suite/origins.scm \
  test-suite/printing.scm \
  test-suite/program-boundaries.scm \
  test-suite/program-reports.scm \
  test-suite/program.scm \
  test-suite/r6rs-draft.scm \
  test-suite/r6rs.scm \
  test-suite/ref.scm \
  test-suite/released-data.scm \
  test-suite/report-caches.scm \
  test-suite/report-text.scm \
  test-suite/report.scm \
  test-suite/restart.scm \
  test-suite/scripts.scm \
  test-suite/sessions.scm \
  test-suite/source-hints.scm \
  test-suite/srfi-35.scm \
  test-suite/syntax-hints.scm \
  test-suite/test-module.scm \
  test-suite/threads.scm \
  test-suite/version-doubling.scm \
  test-suite/version-imports.scm \
  test-suite/version-properties.scm \
  test-suite/version-text.scm \
  test-suite/version.scm \
  test-suite/wg2.scm

TEST_SUPPORT = \
  test-suite/support/catching.scm \
  test-suite/support/helpers.scm \
  test-suite/support/libraries.scm \
  test-suite/support/macro-user.scm \
  test-suite/support/programs.scm \
  test-suite/support/random.scm \
  test-suite/support/same.scm \
  test-suite/support/scripts.scm \
  test-suite/support/situations.scm \
  test-suite/support/typos.scm

EXTRA_DIST += \
  $(SCHEME_TESTS) \
  $(TEST_SUPPORT) \
  test-suite/fuzz-versions.c \
  test-suite/installed.sh \
  test-suite/release/datum-0.2.0.txt \
  test-suite/release/datum-0.3.0.txt \
  test-suite/release/datum-1.txt \
  test-suite/release/exports.scm \
  test-suite/release/lamp-1/lamp.scm \
  test-suite/release/lamp-2/lamp.scm \
  test-suite/release/macros-0.1.0.scm \
  test-suite/release/macros-0.2.0.scm \
  test-suite/release/macros-0.3.0.scm \
  test-suite/support/collect-often.c \
  test-suite/support/tour.out
