SCRIPT_TESTS += \
    tests/report/test_report_figures.sh \
    tests/report/test_report_forms.sh \
    tests/report/test_report_latex.sh \
    tests/report/test_scales.sh
