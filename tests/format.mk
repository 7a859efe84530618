check_PROGRAMS += tests/test_print
SCRIPT_TESTS += tests/test_program.sh tests/test_examples.sh
EXTRA_DIST += tests/test_program.sh tests/test_examples.sh examples
