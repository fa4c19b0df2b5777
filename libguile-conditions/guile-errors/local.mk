libguile_conditions_la_SOURCES += \
  %D%/code-tables.c \
  %D%/code-tables.h \
  %D%/compression-decoders.c \
  %D%/decoders.h \
  %D%/decoding.c \
  %D%/decoding.h \
  %D%/error-codes.c \
  %D%/error-codes.h \
  %D%/failure.h \
  %D%/file-names.c \
  %D%/file-names.h \
  %D%/known-messages.c \
  %D%/known-messages.h \
  %D%/libraries.c \
  %D%/libraries.h \
  %D%/match-keys.c \
  %D%/match-keys.h \
  %D%/module-decoders.c \
  %D%/package-decoders.c \
  %D%/properties.c \
  %D%/properties.h \
  %D%/registry.c \
  %D%/registry.h \
  %D%/table.c \
  %D%/table.h \
  %D%/type-sets.h
