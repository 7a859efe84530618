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
AC_CHECK_HEADER([stdatomic.h], [], [AC_MSG_ERROR([the C compiler is older than C11])])

dnl macOS has its own name for the time of a file, and its own header for uselocale.
AC_CHECK_MEMBER([struct stat.st_mtim], [modified=st_mtim], [modified=st_mtimespec],
    [#include <sys/stat.h>])
AC_DEFINE_UNQUOTED([STAT_MODIFIED], [$modified], [The timespec of the last change in struct stat.])
AC_CHECK_HEADERS([xlocale.h])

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
VGM_REQUIRE([dlfcn.h], [dlopen], [dl], [libc6-dev])

dnl iconv is in the C library of Linux, and in libiconv on macOS and in conda. The header may rename
dnl its functions, so AC_SEARCH_LIBS would look for the wrong ones.
AC_MSG_CHECKING([for iconv])
saved_LIBS=$LIBS has_iconv=no
for library in '' -liconv; do
    LIBS="$library $saved_LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <iconv.h>], [iconv_close(iconv_open("", ""));])],
        [has_iconv=yes; break])
done
AC_MSG_RESULT([$has_iconv])
AS_IF([test $has_iconv = no], [AC_MSG_ERROR([libiconv is missing])])

dnl The libraries that a program links, one on each line, by the names that dlopen takes.
linked_libraries() {
    AS_CASE([$host_os],
        [darwin*], [$OTOOL -L "$[]1" | sed -n '2,$s/^[[[:space:]]]*\(.*\) (compatibility.*/\1/p'],
        [$OBJDUMP -p "$[]1" | sed -n 's/^ *NEEDED *//p'])
}

dnl VGM_OPTIONAL(package, PREFIX, header, function, Debian package, what needs it)
dnl These libraries are loaded on first use. A program linked to one shows the name to load.
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config], [false])
AC_DEFUN([VGM_OPTIONAL], [
    AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [do not read files that need lib$1])])
    AC_ARG_VAR([$2_CFLAGS], [compiler flags for lib$1, in place of pkg-config's])
    AC_ARG_VAR([$2_LIBS], [linker flags for lib$1, in place of pkg-config's])
    soname=
    AS_IF([test "$with_$1" != no], [
        AC_MSG_CHECKING([for the shared lib$1])
        module=$1
        $PKG_CONFIG --exists $module 2>/dev/null || module=lib$1
        : "${$2_CFLAGS=$($PKG_CONFIG --cflags $module 2>/dev/null | sed 's/^-I/-isystem /; s/ -I/ -isystem /g')}"
        : "${$2_LIBS=$($PKG_CONFIG --libs $module 2>/dev/null || echo -l$1)}"
        saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
        CPPFLAGS="$CPPFLAGS $$2_CFLAGS" LIBS="$$2_LIBS $LIBS"
        AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <$3>], [$4;])],
            [soname=$(linked_libraries conftest$EXEEXT | grep -E '(^|/)lib$1[[^/]]*$' | sed q)])
        CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
        AC_MSG_RESULT([${soname:-no}])])
    AC_SUBST([OPTIONAL_CFLAGS], ["$OPTIONAL_CFLAGS $$2_CFLAGS"])
    AS_IF([test -n "$soname"],
        [AC_DEFINE_UNQUOTED([$2_SONAME], ["$soname"], [The name by which lib$1 is loaded.])],
        [test "$with_$1" = yes], [AC_MSG_ERROR([lib$1 is missing (on Debian: $5)])],
        [test "$with_$1" != no],
            [AC_MSG_WARN([building without lib$1 (on Debian: $5), which $6 need])])
    AM_CONDITIONAL([WITH_$2], [test -n "$soname"])])

VGM_OPTIONAL([hdf5], [HDF5], [hdf5.h], [H5open()], [libhdf5-dev],
    [HDF5 and MATLAB 7.3 files])
VGM_OPTIONAL([matio], [MATIO], [matio.h], [Mat_Close(0)], [libmatio-dev],
    [MATLAB files before 7.3])
VGM_OPTIONAL([netcdf], [NETCDF], [netcdf.h], [nc_close(0)], [libnetcdf-dev],
    [NetCDF files])
VGM_OPTIONAL([zip], [ZIP], [zip.h], [zip_discard(0)], [libzip-dev],
    [.npz files])
VGM_OPTIONAL([expat], [EXPAT], [expat.h], [XML_ParserFree(0)], [libexpat1-dev],
    [XDMF and VTK XML files])
VGM_OPTIONAL([lz4], [LZ4], [lz4.h], [LZ4_decompress_safe(0, 0, 0, 0)], [liblz4-dev],
    [VTK files with LZ4])
VGM_OPTIONAL([lzma], [LZMA], [lzma.h], [lzma_end(0)], [liblzma-dev],
    [VTK files with LZMA])

dnl Only vgm-mpi links MPI. With a compiler that knows MPI by itself, no flags are needed.
AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [do not build vgm-mpi])])
AC_ARG_VAR([MPI_CFLAGS], [compiler flags for MPI, in place of pkg-config's])
AC_ARG_VAR([MPI_LIBS], [linker flags for MPI, in place of pkg-config's])
has_mpi=no
AS_IF([test "$with_mpi" != no], [
    AC_MSG_CHECKING([for MPI 3])
    for module in mpi-c ompi-c mpich; do
        $PKG_CONFIG --exists $module 2>/dev/null && break
    done
    : "${MPI_CFLAGS=$($PKG_CONFIG --cflags $module 2>/dev/null | sed 's/^-I/-isystem /; s/ -I/ -isystem /g')}"
    : "${MPI_LIBS=$($PKG_CONFIG --libs $module 2>/dev/null)}"
    saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
    CPPFLAGS="$CPPFLAGS $MPI_CFLAGS" LIBS="$MPI_LIBS $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([#include <mpi.h>], [MPI_Ibarrier(MPI_COMM_WORLD, 0);])],
        [has_mpi=yes])
    CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
    AC_MSG_RESULT([$has_mpi])])
AS_IF([test "$with_mpi,$has_mpi" = yes,no],
    [AC_MSG_ERROR([MPI is missing (on Debian: libopenmpi-dev)])])
AM_CONDITIONAL([WITH_MPI], [test $has_mpi = yes])

dnl Only the program links Readline, and only the tests link CMocka.
AC_ARG_ENABLE([program], [AS_HELP_STRING([--disable-program], [build libvgm without vgm])])
AM_CONDITIONAL([WITH_PROGRAM], [test "$enable_program" != no])
core_LIBS=$LIBS
AM_COND_IF([WITH_PROGRAM],
    [VGM_REQUIRE([readline/readline.h], [rl_check_signals], [readline], [libreadline-dev])])
LIBS=$core_LIBS
AC_SUBST([READLINE_LIBS], [-lreadline])

AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [CMOCKA_LIBS=-lcmocka],
    [AC_MSG_WARN([make check needs CMocka (on Debian: libcmocka-dev)])])
AC_SUBST([CMOCKA_LIBS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
