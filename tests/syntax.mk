check_PROGRAMS += tests/test_parser tests/test_source
