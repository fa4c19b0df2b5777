AC_INIT([guile-conditions], [0.4.0])
AC_CONFIG_SRCDIR([libguile-conditions/api/init.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects info-in-builddir
                  -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_SED
AM_PROG_AR
LT_INIT([disable-static])
AS_IF([test "$enable_shared" = no],
      [AC_MSG_ERROR([Guile can only load a shared library, and none can be built])])

m4_pattern_forbid([^PKG_CHECK_MODULES$], [install pkg-config])
m4_pattern_forbid([^GUILE_PKG$], [install Guile's development files])

# Exceptions became records in 3.0.  Their layout is checked again when the
# library loads.
GUILE_PKG([3.0])
GUILE_PROGS
PKG_CHECK_MODULES([GUILE], [guile-3.0 bdw-gc])
AC_SEARCH_LIBS([pthread_once], [pthread])
AC_SEARCH_LIBS([dlopen], [dl])
AC_CHECK_FUNCS([on_exit])
AS_IF([test -z "$GUILD"], [AC_MSG_ERROR([guild was not found])])

# libunistring knows how wide each character is on a terminal.  Search with
# Guile's flags, to find the copy that Guile itself uses.
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
CPPFLAGS="$GUILE_CFLAGS $CPPFLAGS" LIBS="$GUILE_LIBS -lunistring $LIBS"
AC_MSG_CHECKING([for libunistring])
AC_LINK_IFELSE(
  [AC_LANG_PROGRAM([[#include <uniwidth.h>]], [[return uc_width (65, "UTF-8");]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([install the development files of libunistring])])
CPPFLAGS=$saved_CPPFLAGS LIBS="-lunistring $saved_LIBS"

# From 3.0.8 on, Guile may copy small exported procedures into the code of
# their users, which would tie that code to our private bindings.
AS_IF([GUILE_AUTO_COMPILE=0 "$GUILD" compile -Ohelp | grep inlinable-exports >/dev/null],
      [GUILD_FLAGS=-Ono-inlinable-exports])
AC_SUBST([GUILD_FLAGS])

# Compiling a module loads those that it imports, and they call the C library.
# So a cross build needs a second copy of the library, for the build machine.
AC_ARG_VAR([CC_FOR_BUILD], [C compiler for the build machine, in a cross build])
AC_ARG_VAR([CFLAGS_FOR_BUILD], [its flags, which must find the headers of $GUILE])
compile_modules=yes
AS_IF([test "$cross_compiling" = yes],
  [AC_CHECK_PROGS([CC_FOR_BUILD], [gcc cc], [false])
   : ${CFLAGS_FOR_BUILD=`$GUILE -c "(format #t \"-I~a/3.0 -I~a\"
       (assq-ref %guile-build-info 'pkgincludedir)
       (assq-ref %guile-build-info 'includedir))"`}
   AC_MSG_CHECKING([whether $CC_FOR_BUILD can build an extension for $GUILE])
   AC_LANG_CONFTEST([AC_LANG_SOURCE([[
     #include <gc/gc.h>
     #include <libguile.h>
     #include <uniwidth.h>
     _Static_assert (SCM_SIZEOF_UINTPTR_T == sizeof (void *), "another machine's headers");
     void init (void) { scm_c_define ("loaded", SCM_BOOL_T); }]])])
   AS_IF([{ $CC_FOR_BUILD $CFLAGS_FOR_BUILD -shared -fPIC -o conftest.so conftest.c &&
            $GUILE -c '(load-extension "./conftest" "init")'; } >&AS_MESSAGE_LOG_FD 2>&1],
         [], [compile_modules=no])
   rm -f conftest.c conftest.so
   AC_MSG_RESULT([$compile_modules])
   AS_IF([test $compile_modules = no],
         [AC_MSG_WARN([only the modules' sources will be installed, and Guile will])
          AC_MSG_WARN([compile them on first use; see CFLAGS_FOR_BUILD in --help])])])
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])
AM_CONDITIONAL([COMPILE_MODULES], [test $compile_modules = yes])

AC_ARG_ENABLE([werror],
  [AS_HELP_STRING([--enable-werror], [make C and Scheme warnings errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

# With no prefix, or with Guile's own, the modules go where Guile looks.
# In a cross build, $GUILE is not the Guile that will run them.
guile_variable () {
  (unset PKG_CONFIG_SYSROOT_DIR; $PKG_CONFIG --variable=$[]1 guile-3.0)
}
guile_prefix=`guile_variable prefix`
AS_IF([test "$prefix" = NONE || test "$prefix" = "$guile_prefix"],
      [moduledir=`guile_variable sitedir`
       objectdir=`guile_variable siteccachedir`],
      [moduledir='${datadir}/guile/site/3.0'
       objectdir='${libdir}/guile/3.0/site-ccache'
       AC_MSG_NOTICE([Guile does not search $prefix unless it is told to;])
       AC_MSG_NOTICE([make install will say how, or use --prefix=$guile_prefix])])
AC_SUBST([moduledir])
AC_SUBST([objectdir])

# Elsewhere, C programs need to be told where the library is at run time.
AS_IF([test "$prefix" != "$guile_prefix"], [RPATH='-Wl,-rpath,${libdir}'])
AC_SUBST([RPATH])

AC_SUBST([COMPILED_TESTS], ['$(patsubst %.scm,%-compiled.go,$(TESTS_TO_COMPILE))'])
AC_PROG_AWK
AC_REQUIRE_AUX_FILE([tap-driver.sh])

AC_CONFIG_FILES([Makefile guile-conditions.pc:build-aux/guile-conditions.pc.in])
AC_CONFIG_FILES([pre-inst-env:build-aux/pre-inst-env.in], [chmod +x pre-inst-env])
AC_OUTPUT
