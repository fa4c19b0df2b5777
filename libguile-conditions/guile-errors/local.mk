libguile_conditions_la_SOURCES += \
  %D%/decoders.h \
  %D%/decoding.c \
  %D%/decoding.h \
  %D%/evidence.c \
  %D%/evidence.h \
  %D%/failure.h \
  %D%/file-names.c \
  %D%/file-names.h \
  %D%/libraries.c \
  %D%/libraries.h \
  %D%/module-decoders.c \
  %D%/package-decoders.c \
  %D%/properties.c \
  %D%/properties.h \
  %D%/registry.c \
  %D%/registry.h \
  %D%/sayings.c \
  %D%/sayings.h \
  %D%/table.c \
  %D%/table.h
