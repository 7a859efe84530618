#!/bin/sh
# Densities, conditional means and functions of samples agree with NumPy, in every form.
. "$SRCDIR/tests/shell_fixture.sh"

need_python_with numpy
"$python" -B "$SRCDIR/tests/figure/distributions.py" || status=1
if kpsewhich pgfplots.sty >/dev/null 2>&1; then
    printf '%s\n' '\documentclass{article}\usepackage{amsmath,pgfplots}\begin{document}' \
        '\input{joint}\input{given}\input{series}\end{document}' >paper.tex
    for file in single paper; do
        pdflatex -interaction=nonstopmode -halt-on-error $file.tex >output || fail "$(tail output)"
    done
fi
exit $status
