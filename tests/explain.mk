SCRIPT_TESTS += tests/test_explain.sh tests/test_handout.sh
EXTRA_DIST += tests/test_explain.sh tests/test_handout.sh
