SCRIPT_TESTS += tests/test_scripts.sh tests/test_errors.sh tests/test_limits.sh
