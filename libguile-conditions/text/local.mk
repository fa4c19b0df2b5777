libguile_conditions_la_SOURCES += \
  %D%/printing.c \
  %D%/printing.h \
  %D%/secrets.c \
  %D%/secrets.h \
  %D%/spelling.c \
  %D%/spelling.h \
  %D%/strings.c \
  %D%/strings.h
