AC_INIT([pitwall], [0.2.0])
AC_CONFIG_SRCDIR([src/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
AM_PROG_AR
AC_PROG_RANLIB
PKG_PROG_PKG_CONFIG

PKG_CHECK_MODULES([DEPS], [libserialport sqlite3 jansson zlib libdeflate nettle kissfft-float
    libmicrohttpd libqrencode])
PKG_CHECK_MODULES([CURSES], [ncursesw])
AC_SEARCH_LIBS([ev_run], [ev], [], [AC_MSG_ERROR([libev is missing; install libev-dev])])
AC_SEARCH_LIBS([csv_init], [csv], [], [AC_MSG_ERROR([libcsv is missing; install libcsv-dev])])
AC_SEARCH_LIBS([HPDF_New], [hpdf], [], [AC_MSG_ERROR([libharu is missing; install libhpdf-dev])])
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([openpty], [util])
AC_SEARCH_LIBS([hypot], [m])

PKG_CHECK_MODULES([CHECK], [cmocka vterm], [have_check=yes],
    [have_check=no; AC_MSG_WARN([make check needs cmocka and libvterm])])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

WARNINGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wvla"
WARNINGS="$WARNINGS -Wformat-security"
AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_ARG_ENABLE([sanitizers], [AS_HELP_STRING([--enable-sanitizers], [build with ASan and UBSan])])
AS_IF([test "$enable_sanitizers" = yes],
    [SANITIZERS="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"])
AC_SUBST([SANITIZERS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
