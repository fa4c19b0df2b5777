libguile_conditions_la_SOURCES += \
  %D%/checks.c \
  %D%/checks.h \
  %D%/raise.c \
  %D%/raise.h
