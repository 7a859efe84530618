# An archive, so that each test links only the fixtures that it calls.
check_LTLIBRARIES = tests/libfixtures.la
tests_libfixtures_la_SOURCES = tests/seed.h
LDADD = tests/libfixtures.la libcore.la $(CMOCKA_LIBS)

check_PROGRAMS =
SCRIPT_TESTS =
TESTS = $(check_PROGRAMS) $(SCRIPT_TESTS)
AM_TESTS_ENVIRONMENT = export VGM='$(abs_top_builddir)/vgm$(EXEEXT)' SRCDIR='$(abs_top_srcdir)' \
    VGM_CHECK=1;

EXTRA_DIST += tests/lang/scripts tests/lang/bad_inputs.txt \
    $(srcdir)/tests/*.sh $(srcdir)/tests/*/*.sh $(srcdir)/tests/*/*.py

include tests/base/local.mk
include tests/syntax/local.mk
include tests/poly/local.mk
include tests/tensor/local.mk
include tests/closed_form/local.mk
include tests/invariant/local.mk
include tests/reduce/local.mk
include tests/average/local.mk
include tests/solver/local.mk
include tests/read/local.mk
include tests/data/local.mk
include tests/statistics/local.mk
include tests/figure/local.mk
include tests/format/local.mk
include tests/export/local.mk
include tests/report/local.mk
include tests/lang/local.mk
include tests/laws/local.mk
include tests/api/local.mk
include tests/python/local.mk
include tests/program/local.mk
include tests/doc/local.mk
include tests/fuzz/local.mk
