libguile_conditions_la_SOURCES += \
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
  %D%/pasted.c \
  %D%/pasted.h \
  %D%/primitives.c \
  %D%/scanner.c \
  %D%/scanner.h \
  %D%/slips.c \
  %D%/slips.h \
  %D%/version.c \
  %D%/version.h
