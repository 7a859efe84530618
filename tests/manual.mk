SCRIPT_TESTS += tests/test_layers.sh tests/test_manual.sh
