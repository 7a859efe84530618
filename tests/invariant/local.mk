check_PROGRAMS += \
    tests/invariant/test_elimination
