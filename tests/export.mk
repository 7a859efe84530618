check_PROGRAMS += tests/test_file

SCRIPT_TESTS += \
    tests/test_export_c.sh \
    tests/test_export_fortran.sh \
    tests/test_export_json.sh \
    tests/test_export_python.sh \
    tests/test_write.sh
