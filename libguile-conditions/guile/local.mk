libguile_conditions_la_SOURCES += \
  %D%/captures.c \
  %D%/captures.h \
  %D%/components.c \
  %D%/components.h \
  %D%/fluid-cache.c \
  %D%/fluid-cache.h \
  %D%/handlers.c \
  %D%/handlers.h \
  %D%/interrupts.c \
  %D%/interrupts.h \
  %D%/live-stack.c \
  %D%/live-stack.h \
  %D%/objects.c \
  %D%/objects.h \
  %D%/primitives.c \
  %D%/records.c \
  %D%/records.h \
  %D%/stack.c \
  %D%/stack.h \
  %D%/tail-calls.c \
  %D%/tail-calls.h
