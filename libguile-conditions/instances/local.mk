libguile_conditions_la_SOURCES += \
  %D%/compound.c \
  %D%/compound.h \
  %D%/field-index.c \
  %D%/field-index.h \
  %D%/r7rs-errors.c \
  %D%/r7rs-errors.h \
  %D%/simple.c \
  %D%/simple.h \
  %D%/symbolic.c \
  %D%/symbolic.h
