SCRIPT_TESTS += tests/test_scripts.sh tests/test_errors.sh
EXTRA_DIST += tests/test_scripts.sh tests/test_errors.sh tests/scripts tests/bad_inputs.txt
