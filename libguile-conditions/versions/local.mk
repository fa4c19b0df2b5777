libguile_conditions_la_SOURCES += \
  %D%/clean-text.c \
  %D%/clean-text.h \
  %D%/constraint-datum.c \
  %D%/constraint-datum.h \
  %D%/constraint-r6rs.c \
  %D%/constraint-r6rs.h \
  %D%/constraint-string.c \
  %D%/constraint-string.h \
  %D%/constraint.c \
  %D%/constraint.h \
  %D%/datum-limits.c \
  %D%/datum-limits.h \
  %D%/find.c \
  %D%/find.h \
  %D%/intervals.c \
  %D%/intervals.h \
  %D%/package.c \
  %D%/package.h \
  %D%/packed.c \
  %D%/packed.h \
  %D%/primitives.c \
  %D%/scanner.c \
  %D%/scanner.h \
  %D%/typos.c \
  %D%/typos.h \
  %D%/version.c \
  %D%/version.h
