check_PROGRAMS += tests/test_print tests/test_show
SCRIPT_TESTS += tests/test_program.sh tests/test_examples.sh tests/test_read_back.sh tests/test_latex.sh
