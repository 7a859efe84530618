include_HEADERS = lib/vgm.h

lib_LTLIBRARIES = libvgm.la
libvgm_la_SOURCES = \
	lib/api/accumulator.c \
	lib/api/call.c lib/api/call.h \
	lib/api/session.c
libvgm_la_LIBADD = libcore.la
libvgm_la_LDFLAGS = -version-info 0:0:0 -no-undefined

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = vgm.pc
EXTRA_DIST += lib/api/vgm.pc.in
CLEANFILES += vgm.pc

vgm.pc: lib/api/vgm.pc.in Makefile
	$(AM_V_GEN)$(fill_template) $(srcdir)/lib/api/vgm.pc.in >$@
