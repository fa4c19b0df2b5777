libguile_conditions_la_SOURCES += \
  %D%/arrays.c \
  %D%/arrays.h \
  %D%/equality.c \
  %D%/equality.h \
  %D%/errors.c \
  %D%/errors.h \
  %D%/primitives.c \
  %D%/ref.c \
  %D%/ref.h \
  %D%/tables.c \
  %D%/tables.h
