#!/bin/sh
# Densities, conditional means and functions of samples agree with NumPy, in every form.
. "$SRCDIR/tests/shell_fixture.sh"

need_python_with numpy
"$python" -B "$SRCDIR/tests/figure/distributions.py" || status=1
ends 0 'not the velocity' -e 'at(<u[1]^2>/<A11^2>, random_field(8))'
[ -z "$("$VGM" -e 'at(<(u*A*v)^2>, random_field(8))' 2>&1 >/dev/null)" ] || fail 'a needless warning'
ends 0 'a real of 14 digits' -e 'num(eigenvalue([[1,1,0],[1,0,0],[0,0,0]], 1), 30)'
if kpsewhich pgfplots.sty >/dev/null 2>&1; then
    printf '%s\n' '\documentclass{article}\usepackage{amsmath,pgfplots}\begin{document}' \
        '\input{joint}\input{given}\input{series}\input{far}\end{document}' >paper.tex
    for file in single paper; do
        pdflatex -interaction=nonstopmode -halt-on-error $file.tex >output || fail "$(tail output)"
    done
fi
exit $status
