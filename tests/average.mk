average_test_sources = tests/average_fixture.c tests/average_fixture.h \
	tests/oracle.c tests/oracle.h

check_PROGRAMS += tests/test_longitudinal
tests_test_longitudinal_SOURCES = tests/test_longitudinal.c $(average_test_sources)

check_PROGRAMS += tests/test_transverse
tests_test_transverse_SOURCES = tests/test_transverse.c $(average_test_sources)

check_PROGRAMS += tests/test_mixed
tests_test_mixed_SOURCES = tests/test_mixed.c $(average_test_sources)

check_PROGRAMS += tests/test_average
tests_test_average_SOURCES = tests/test_average.c $(average_test_sources)

check_PROGRAMS += tests/test_ensemble
tests_test_ensemble_SOURCES = tests/test_ensemble.c $(average_test_sources)

check_PROGRAMS += tests/test_solver
tests_test_solver_SOURCES = tests/test_solver.c $(average_test_sources)
