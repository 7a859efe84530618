#!/bin/sh
# pip installs from a git URL into a fresh environment, and the package works without the sources.
# To save time it takes the library that $MAKE has built; `.ci/run flint3` has it built anew.
build=$PWD
. "$SRCDIR/tests/shell_fixture.sh"
need_python_with 'setuptools.command.build, numpy, pip, venv, wheel'
command -v git >/dev/null || exit 77

mkdir source
(cd "$SRCDIR" && tar cf - README.md configure.ac setup setup.py pyproject.toml python) |
    tar xf - -C source
# With these two, ./setup takes the tree as configured.
touch source/configure source/Makefile.in
chmod -R u+w source
(cd source && git init -q && git add . &&
    git -c user.name=test -c user.email=test@example.org commit -qm test) || exit 99

"$python" -m venv --system-site-packages --without-pip fresh || exit 77
MAKEFLAGS='' VGM_BUILD=$build fresh/bin/python -m pip install -q --no-index --no-cache-dir \
    --no-build-isolation "git+file://$work/source" || fail 'pip install'
rm -rf source

fresh/bin/python - "$("$VGM" --version)" <<'END' || fail 'the installed package'
import sys
from fractions import Fraction
from importlib.metadata import files, version

import vgm

assert vgm.Session("assume incompressible").eval("<omega*S*omega>/<A11^3>") == Fraction(-35, 2)
assert version("vgm") == vgm.__version__ and vgm.__version__ in sys.argv[1]
assert {"vgm/libvgm.so", "vgm/py.typed"} <= set(map(str, files("vgm")))
assert not {"numpy", "sympy", "pandas", "xarray", "IPython"} & set(sys.modules)
assert "/fresh/" in vgm._library._name
END
exit $status
