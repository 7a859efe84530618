AC_PREREQ([2.69])
AC_INIT([vgm], [0.1.0])
AC_CONFIG_SRCDIR([lib/base/task.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
LT_INIT([disable-static])

AC_CHECK_FUNCS([mallinfo2])

dnl VGM_REQUIRE(header, function, library, Debian package)
dnl FLINT 2.9 has no pkg-config file, and that of 3.0.1 omits the library.
AC_DEFUN([VGM_REQUIRE], [
    AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 is missing (on Debian: $4)])])
    AC_SEARCH_LIBS([$2], [$3], [], [AC_MSG_ERROR([lib$3 is missing (on Debian: $4)])])])

VGM_REQUIRE([math.h], [lgamma], [m], [libc6-dev])
VGM_REQUIRE([pthread.h], [pthread_create], [pthread], [libc6-dev])
VGM_REQUIRE([gmp.h], [__gmpz_init], [gmp], [libgmp-dev])
VGM_REQUIRE([mpfr.h], [mpfr_rootn_ui], [mpfr], [libmpfr-dev])
VGM_REQUIRE([flint/fmpq_mpoly.h], [fmpq_mpoly_mul], [flint], [libflint-dev])
VGM_REQUIRE([fftw3.h], [fftw_plan_many_dft_r2c], [fftw3], [libfftw3-dev])
VGM_REQUIRE([zlib.h], [gzread], [z], [zlib1g-dev])

dnl Only the program links Readline, and only the tests link CMocka.
core_LIBS=$LIBS
VGM_REQUIRE([readline/readline.h], [rl_check_signals], [readline], [libreadline-dev])
LIBS=$core_LIBS
AC_SUBST([READLINE_LIBS], [-lreadline])

AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [CMOCKA_LIBS=-lcmocka],
    [AC_MSG_WARN([make check needs CMocka (on Debian: libcmocka-dev)])])
AC_SUBST([CMOCKA_LIBS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
