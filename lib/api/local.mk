# No two Fortran compilers share a format of modules, so the source is installed.
include_HEADERS = lib/vgm.h fortran/vgm.f90

lib_LTLIBRARIES = libvgm.la
libvgm_la_SOURCES = \
	lib/api/accumulator.c \
	lib/api/call.c lib/api/call.h \
	lib/api/offer.c lib/api/offer.h \
	lib/api/session.c lib/api/session.h \
	lib/api/strided.c lib/api/strided.h \
	lib/api/value.c
libvgm_la_LIBADD = libcore.la
libvgm_la_LDFLAGS = -version-info 1:0:1 -no-undefined

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = vgm.pc
EXTRA_DIST += lib/api/vgm.pc.in
CLEANFILES += vgm.pc

vgm.pc: lib/api/vgm.pc.in Makefile
	$(AM_V_GEN)$(fill_template) $(srcdir)/lib/api/vgm.pc.in >$@
