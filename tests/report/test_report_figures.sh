#!/bin/sh
# The curves on the page of HTML, read back from their pixels, are those that NumPy finds.
. "$SRCDIR/tests/shell_fixture.sh"

need_python_with numpy
"$python" -B "$SRCDIR/tests/report/report_figures.py"
