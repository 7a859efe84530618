check_PROGRAMS += \
    tests/api/test_library \
    tests/api/test_values

SCRIPT_TESTS += \
    tests/api/test_install.sh \
    tests/api/test_library_locale.sh

tests_api_test_library_LDADD = libvgm.la $(CMOCKA_LIBS)
tests_api_test_values_LDADD = libvgm.la $(CMOCKA_LIBS)
AM_TESTS_ENVIRONMENT += export MAKE='$(MAKE)' COMPILE='$(CC) $(CFLAGS) $(LDFLAGS)';
EXTRA_DIST += tests/api/module.f90
