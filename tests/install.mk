check_PROGRAMS += tests/test_library
tests_test_library_LDADD = libvgm.la $(CMOCKA_LIBS)

SCRIPT_TESTS += tests/test_bash_completion.sh tests/test_install.sh tests/test_library_locale.sh
AM_TESTS_ENVIRONMENT += export MAKE='$(MAKE)' COMPILE='$(CC) $(CFLAGS) $(LDFLAGS)';
