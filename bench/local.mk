EXTRA_DIST += \
  bench/explain.scm \
  bench/hints.scm \
  bench/mistakes.scm \
  bench/mistakes/planting.scm \
  bench/mistakes/programs.scm \
  bench/operations.scm \
  bench/reports.scm \
  bench/run.scm
