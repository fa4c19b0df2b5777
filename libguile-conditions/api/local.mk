libguile_conditions_la_SOURCES += \
  %D%/functions.c \
  %D%/init.c \
  %D%/pointers.c \
  %D%/reports.c \
  %D%/strings.h \
  %D%/versions.c
