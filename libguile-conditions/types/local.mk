libguile_conditions_la_SOURCES += \
  %D%/record-types.c \
  %D%/record-types.h \
  %D%/standard-records.c \
  %D%/standard-records.h \
  %D%/standard-symbols.c \
  %D%/standard-symbols.h
