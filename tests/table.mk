check_PROGRAMS += tests/test_decimal tests/test_openfoam tests/test_table
tests_test_openfoam_SOURCES = tests/test_openfoam.c tests/text_fixture.c tests/text_fixture.h
tests_test_table_SOURCES = tests/test_table.c tests/text_fixture.c tests/text_fixture.h
