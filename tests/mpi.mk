check_PROGRAMS += tests/test_portion
SCRIPT_TESTS += tests/test_mpi.sh
