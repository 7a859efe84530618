check_PROGRAMS += tests/test_terminal
tests_test_terminal_SOURCES = tests/test_terminal.c tests/pty.c tests/pty.h
