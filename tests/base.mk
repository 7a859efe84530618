check_LTLIBRARIES = tests/libalgebra_fixture.la
tests_libalgebra_fixture_la_SOURCES = tests/algebra_fixture.c tests/algebra_fixture.h tests/seed.h

check_PROGRAMS += tests/test_poly tests/test_real tests/test_reduce tests/test_task tests/test_tensor
check_PROGRAMS += tests/test_smooth
tests_test_poly_LDADD = tests/libalgebra_fixture.la $(LDADD)
tests_test_real_LDADD = tests/libalgebra_fixture.la $(LDADD)
tests_test_reduce_LDADD = tests/libalgebra_fixture.la $(LDADD)
tests_test_task_LDADD = tests/libalgebra_fixture.la $(LDADD)
tests_test_tensor_LDADD = tests/libalgebra_fixture.la $(LDADD)
