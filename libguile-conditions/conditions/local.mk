libguile_conditions_la_SOURCES += \
  %D%/attachments.c \
  %D%/attachments.h \
  %D%/catch.c \
  %D%/catch.h \
  %D%/classify.c \
  %D%/classify.h \
  %D%/data-primitives.c \
  %D%/fast-path.h \
  %D%/fields.c \
  %D%/fields.h \
  %D%/make-condition.c \
  %D%/make-condition.h \
  %D%/make-type.c \
  %D%/make-type.h \
  %D%/membership.c \
  %D%/membership.h \
  %D%/record-primitives.c \
  %D%/report-primitives.c \
  %D%/symbol-primitives.c \
  %D%/throw-primitives.c \
  %D%/walk.c \
  %D%/walk.h
