check_LTLIBRARIES += tests/libfield_fixture.la
tests_libfield_fixture_la_SOURCES = tests/field_fixture.c tests/field_fixture.h

check_PROGRAMS += tests/test_field tests/test_field_modes tests/test_tiles
tests_test_field_LDADD = tests/libfield_fixture.la $(LDADD)
tests_test_field_modes_LDADD = tests/libfield_fixture.la $(LDADD)
tests_test_tiles_LDADD = tests/libfield_fixture.la $(LDADD)
