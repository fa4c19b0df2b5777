EXTRA_DIST += \
  examples/agenda/agenda.scm \
  examples/agenda/mistakes.conf \
  examples/agenda/week.conf \
  examples/cafe/cafe/bill.scm \
  examples/cafe/cafe/menu.scm \
  examples/cafe/draft.scm \
  examples/cafe/main.scm \
  examples/cafe/order.scm \
  examples/cafe/tests.scm \
  examples/catch-cxx.cc \
  examples/catch.c \
  examples/host/broken.scm \
  examples/host/greeter.scm \
  examples/host/host.c \
  examples/import-prices.scm \
  examples/pick-release.scm \
  examples/sqlite/Makefile \
  examples/sqlite/check.scm \
  examples/sqlite/sqlite-binding.c \
  examples/sqlite/sqlite.scm \
  examples/tour.scm \
  examples/two-versions/greeting-1/greeting.scm \
  examples/two-versions/greeting-2/greeting.scm \
  examples/two-versions/main.scm \
  examples/web-server.scm \
  examples/workers.scm
