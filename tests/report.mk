SCRIPT_TESTS += tests/test_data_language.sh tests/test_report_command.sh \
	tests/test_report_forms.sh tests/test_report_latex.sh
EXTRA_DIST += tests/test_data_language.sh tests/test_report_command.sh \
	tests/test_report_forms.sh tests/test_report_latex.sh \
	tests/report_fixture.sh tests/report_forms.py doc/data.md
