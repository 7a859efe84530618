#!/bin/sh
# Assumptions and declarations over a session, and what becomes of values that were stored before.
# shellcheck source=tests/shell_fixture.sh
. "$SRCDIR/tests/shell_fixture.sh"

# prints TEXT ARGUMENT...: vgm prints the text, with ; for each newline, and has nothing to say.
prints() {
    text=$1
    shift
    "$VGM" "$@" >output 2>said || fail "$*: $(cat said)"
    if [ "$(tr '\n' ';' <output)" != "$text" ] || [ -s said ]; then
        fail "$*: $(cat output said)"
    fi
}

prints 'assume compressible;assume homogeneous;assume isotropic;assume mirror;' -e assume
prints 'assume incompressible;assume homogeneous;assume axisymmetric x2;assume chiral;' \
    --assume 'axisymmetric x2' --incompressible --assume=chiral -e assume
prints '3;' --assume anisotropic --assume 'planar incompressible' -e '<A21^2>/<A11^2>'
ends 1 "'sideways' is no assumption" --assume sideways -e 1

prints 'g12;' -e 'vector g; clear g; matrix g; g12'
prints '3;' -e 'vector g; clear g; g1 = 3; g1'
echo 'vector g: axial' >needs.vgm
prints 'g^2;' -e 'vector g: axial; include "needs.vgm"; g*g'
prints '5;' -e 'vector = 2; matrix = 3; vector + matrix'
ends 0 'for a vector, write: vector g' -e 'symbol g; <g*S*g>'
ends 0 'not the velocity' -e 'mean(u^2*A11^2, random_field(8))'

prints 'true;' -e 'assume anisotropic; x = <A11^2>; assume isotropic; x == <A11^2>'
prints 'true;' -e 'assume axisymmetric x1; x = <A21^4>; assume isotropic; x == <A21^4>'
prints '0;' -e 'vector g; assume chiral; x = <g*omega>; assume mirror; x'
prints '[1, 0, 0];' -e 'assume axisymmetric x1; x = axis; assume axisymmetric x2; x'
prints 'tr(S^2) + 1/2*omega^2;' -e 'x = I3; assume planar; avg(x)'
ends 0 'simplified for isotropic flow' -e 'x = <A11^2>; assume axisymmetric x1; x'
ends 0 'for axisymmetric x1 flow' -e 'assume axisymmetric x1; x = <A22^2>; assume anisotropic; x'
ends 0 'for mirror-symmetric flow' -e 'vector g; x = <g*omega>; assume chiral; x'
exit $status
