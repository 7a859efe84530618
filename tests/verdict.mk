verdict_test_sources = $(average_test_sources) tests/flows.c tests/flows.h

check_PROGRAMS += tests/test_verdict
tests_test_verdict_SOURCES = tests/test_verdict.c $(verdict_test_sources)

check_PROGRAMS += tests/test_calibration
tests_test_calibration_SOURCES = tests/test_calibration.c $(verdict_test_sources)

check_PROGRAMS += tests/test_real_reports
tests_test_real_reports_SOURCES = tests/test_real_reports.c $(average_test_sources)
