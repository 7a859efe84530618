#!/bin/sh
# With a viscosity, a report has NumPy's scales. It names its data, and its digits follow its errors.
. "$SRCDIR/tests/shell_fixture.sh"

need_python_with numpy
"$python" "$SRCDIR/tests/report/scales.py" || status=1
for wrong in 0 -1 nan inf water ''; do
    ends 2 'a positive number' report field.npy --nu "$wrong"
done
ends 1 'a positive number' -e 'report(random_field(8), nu=A11)'
ends 0 under-resolved report field.npy --nu 1e-4 --format json
ends 0 under-resolved -e 'r = report(load("field.npy"), nu=1/10000)'
exit $status
