SCRIPT_TESTS += tests/test_explain.sh tests/test_handout.sh
