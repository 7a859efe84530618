SCRIPT_TESTS += tests/test_layers.sh
