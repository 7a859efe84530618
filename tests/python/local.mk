SCRIPT_TESTS += \
    tests/python/test_package.sh \
    tests/python/test_pip.sh
