libguile_conditions_la_SOURCES += \
  %D%/arguments.h \
  %D%/inlining.h \
  %D%/lists.h \
  %D%/names.c \
  %D%/names.h \
  %D%/primitives.h \
  %D%/seen.h \
  %D%/words.h
