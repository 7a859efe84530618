check_PROGRAMS += tests/test_portion
SCRIPT_TESTS += tests/test_mpi.sh
EXTRA_DIST += tests/test_mpi.sh tests/mpi_runs.py
