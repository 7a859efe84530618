SCRIPT_TESTS += tests/test_data_language.sh tests/test_report_command.sh \
	tests/test_report_forms.sh tests/test_report_latex.sh
