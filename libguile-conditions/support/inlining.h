/* A call from Scheme takes a few nanoseconds, so on the common paths a C
   call or a large stack frame shows in the benchmark.  */

#ifndef CND_SUPPORT_INLINING_H
#define CND_SUPPORT_INLINING_H

#define CND_QUICK_PATH static inline __attribute__ ((always_inline))
#define CND_SLOW_PATH __attribute__ ((noinline))

#endif
