check_LTLIBRARIES += tests/libarray_fixture.la
tests_libarray_fixture_la_SOURCES = tests/array_fixture.c tests/array_fixture.h

check_PROGRAMS += tests/test_array
tests_test_array_LDADD = tests/libarray_fixture.la $(LDADD)

if WITH_HDF5
check_PROGRAMS += tests/test_hdf5
tests_test_hdf5_LDADD = tests/libarray_fixture.la $(LDADD) $(HDF5_LIBS)
endif

if WITH_MATIO
check_PROGRAMS += tests/test_matlab
tests_test_matlab_LDADD = tests/libarray_fixture.la $(LDADD) $(MATIO_LIBS)
endif
