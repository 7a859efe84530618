check_PROGRAMS += tests/test_accumulator
tests_test_accumulator_SOURCES = tests/test_accumulator.c $(average_test_sources)
