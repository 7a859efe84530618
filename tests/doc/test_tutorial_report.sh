#!/bin/sh
# The tutorial's commands for PIV give the lines that it quotes, and the truth that it names.
. "$SRCDIR/tests/shell_fixture.sh"

need_python_with numpy
tutorial=$SRCDIR/doc/tutorial.md
truth=$("$python" "$SRCDIR/examples/piv_frames.py" | cut -d ' ' -f 5)
grep -qF "these frames is $truth." "$tutorial" || fail "the true dissipation is $truth"
eval "\"\$VGM\" $(sed -n 's/^vgm \(report run.*\)/\1/p' "$tutorial")" >printed 2>said
sed -n '/^```vgm-report$/,/^```$/p' "$tutorial" | grep -v '^```' >quoted
[ -s quoted ] && ! grep -vxFf printed quoted || fail "the report has changed: $(cat said printed)"
exit $status
