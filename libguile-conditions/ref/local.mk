libguile_conditions_la_SOURCES += \
  %D%/arrays.c \
  %D%/arrays.h \
  %D%/equality.c \
  %D%/equality.h \
  %D%/primitives.c \
  %D%/ref.c \
  %D%/ref.h \
  %D%/refusals.c \
  %D%/refusals.h \
  %D%/tables.c \
  %D%/tables.h
