ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = -I$(top_srcdir)/lib -I$(top_srcdir) $(OPTIONAL_CFLAGS)
AM_CFLAGS = -std=c11 -pthread -fvisibility=hidden -Wall -Wextra $(STRICT_CFLAGS)

# The program and the tests link the core statically, and so reach its hidden symbols.
noinst_LTLIBRARIES = libcore.la
libcore_la_SOURCES =

bin_PROGRAMS =
if WITH_PROGRAM
bin_PROGRAMS += vgm
endif
vgm_SOURCES =
vgm_LDADD = libcore.la $(READLINE_LIBS)

# `make all` brings config.h up to date first, but `make vgm` would not wait for it.
$(libcore_la_OBJECTS) $(vgm_OBJECTS): config.h

# Whole folders and patterns, so that a new page or example needs no entry.
EXTRA_DIST = README.md setup environment.yml doc examples $(srcdir)/bench/* \
	pyproject.toml setup.py MANIFEST.in $(srcdir)/python/vgm/*.py python/vgm/py.typed
CLEANFILES =
DISTCLEANFILES = setup.log configure.err

# Only make knows the directories in full.
fill_template = $(SED) -e 's|@prefix[@]|$(prefix)|' -e 's|@libdir[@]|$(libdir)|' \
	-e 's|@includedir[@]|$(includedir)|' -e 's|@docdir[@]|$(docdir)|' \
	-e 's|@VERSION[@]|$(VERSION)|' -e 's|@LIBS[@]|$(LIBS)|'

include lib/base/local.mk
include lib/poly/local.mk
include lib/tensor/local.mk
include lib/invariant/local.mk
include lib/closed_form/local.mk
include lib/reduce/local.mk
include lib/average/local.mk
include lib/solver/local.mk
include lib/read/local.mk
include lib/data/local.mk
include lib/statistics/local.mk
include lib/syntax/local.mk
include lib/format/local.mk
include lib/export/local.mk
include lib/figure/local.mk
include lib/report/local.mk
include lib/lang/local.mk
include lib/lang/explain/local.mk
include lib/lang/help/local.mk
include lib/api/local.mk
include src/local.mk
include doc/local.mk
include bench/local.mk
include tests/local.mk
