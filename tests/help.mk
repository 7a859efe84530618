check_PROGRAMS += tests/test_complete tests/test_journal
tests_test_complete_SOURCES = tests/test_complete.c tests/typist.c tests/typist.h
tests_test_journal_SOURCES = tests/test_journal.c tests/typist.c tests/typist.h
SCRIPT_TESTS += tests/test_help.sh

.PHONY: reference
reference: vgm$(EXEEXT)
	./vgm$(EXEEXT) -e 'help reference' >reference.tmp
	mv reference.tmp $(top_srcdir)/doc/reference.md
