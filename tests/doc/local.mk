SCRIPT_TESTS += \
    tests/doc/test_examples.sh \
    tests/doc/test_layers.sh \
    tests/doc/test_manual.sh \
    tests/doc/test_tutorial_report.sh
