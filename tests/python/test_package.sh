#!/bin/sh
# The Python package, over the library that $MAKE has built.
build=$PWD
. "$SRCDIR/tests/shell_fixture.sh"
need_python_with numpy
# Of two Pythons, the one that also has the optional packages runs more of the tests.
/usr/bin/python3 -c 'import numpy, sympy' 2>/dev/null && python=/usr/bin/python3
python=${PYTHON:-$python}

mkdir vgm
cp "$SRCDIR"/python/vgm/*.py vgm
cp "$build/.libs/libvgm.so" vgm || cp "$build/.libs/libvgm.dylib" vgm/libvgm.so || exit 77
cp "$SRCDIR"/tests/python/*.py .
export PYTHONPATH="$work"
"$python" -m unittest || fail 'the package'

printf '#!/bin/sh\nexec "%s" -m program "$@"\n' "$python" >program
chmod +x program
VGM=$work/program "$SRCDIR/tests/lang/test_limits.sh" || fail 'the limits, through the package'
exit $status
