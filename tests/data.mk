check_LTLIBRARIES += tests/libdata_fixture.la
tests_libdata_fixture_la_SOURCES = tests/data_fixture.c tests/data_fixture.h

check_PROGRAMS += tests/test_dataset tests/test_meaning tests/test_real_files
tests_test_dataset_LDADD = tests/libdata_fixture.la $(LDADD)
tests_test_meaning_LDADD = tests/libdata_fixture.la $(LDADD)
tests_test_real_files_LDADD = tests/libdata_fixture.la $(LDADD)
