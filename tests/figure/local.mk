SCRIPT_TESTS += tests/figure/test_distributions.sh
