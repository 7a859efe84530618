#!/bin/sh
# The installed copy: the program, its pages, and the library as its users build against it.
build=$PWD
. "$SRCDIR/tests/report/report_fixture.sh"
stage=$work/stage

in_stage() {
    MAKEFLAGS='' $MAKE -s -C "$build" "$1" DESTDIR="$stage" >output || fail "make $1"
}

installed() {
    find "$stage" -path "*/$1" | grep . || echo "$1 is not installed" >&2
}

# A report without its title and the indented lines on its files.
body() {
    sed '1d; 2,/^$/{/^ /d;}' "$@"
}

in_stage install
vgm=$(find "$stage" -name vgm -type f -perm -u+x)
[ "$("$vgm" --incompressible -e '<A11^2>')" = '2/15*<tr(S^2)>' ] || fail 'the program does not run'
cmp "$SRCDIR/src/vgm.bash" "$(installed completions/vgm)" || fail 'no completion'

# The man page has every option, and leads to the examples and the manual.
sed 's/\\-/-/g' "$(installed man1/vgm.1)" >page
for option in $({ "$vgm" --help && "$vgm" report --help; } | grep -oE ' --?[a-z][a-z-]*'); do
    grep -A1 '^\.TP' page | grep -qE -- " $option( |\$)" || fail "the man page lacks $option"
done
examples=$stage$(sed -n 's|^\.I \(/.*/examples\)$|\1|p' page)
diff -r "$SRCDIR/examples" "$examples" || fail 'the examples are not where the man page says'
"$vgm" "$examples/tour.vgm" >output || fail 'the installed tour does not run'
for page in "$SRCDIR"/doc/*.md; do
    cmp "$page" "$examples/../doc/${page##*/}" || fail "$page is not installed"
done
if command -v groff >/dev/null; then
    groff -man -ww -z "$(installed man1/vgm.1)" 2>&1 | grep . && fail 'groff warns'
fi

# The library exports what the header declares, and nothing else.
library=$(installed libvgm.so) header=$(installed vgm.h)
grep -o 'vgm_[a-z_]*(' "$header" | tr -d '(' | sort -u >declared
nm -D --defined-only "$library" | awk '{ print $3 }' | sort | diff declared - || fail 'the exports'
readelf -d "$library" | grep readline && fail 'the library links Readline'

# With PKG_CONFIG_SYSROOT_DIR, conda's pkg-config would add the stage twice.
sed "s|^[a-z]*=/|&${stage#/}/|" "${library%/*}/pkgconfig/vgm.pc" >vgm.pc
export PKG_CONFIG_PATH="$work" LD_LIBRARY_PATH="${library%/*}:$LD_LIBRARY_PATH"
flags=$(pkg-config --cflags --libs vgm)
$COMPILE -std=c99 -pedantic -Wall -Wextra -Werror "$examples/accumulate.c" $flags -o accumulate ||
    fail 'the example does not build'

# Its report is that of vgm on the same files. A12 stands out, so a transposition would show.
tr , '\n' <many.csv | perl -ne 'print pack "d", $_' >all.bin
split -b $((72 * 8000)) all.bin part.
for form in text csv; do
    ./accumulate $form part.* >own.$form || fail "the example fails for $form"
done
for part in part.*; do
    od -An -v -w72 -tf8 "$part" >"$part.txt"
done
"$vgm" report part.*.txt --order 6 >theirs.text
"$vgm" report part.*.txt --order 6 --format csv | grep -vE '^[^,]*,(data|file),' >theirs.csv
grep -q 'A12' own.text || fail 'the report does not name A12'
body own.text >own.body
body theirs.text | diff own.body - || fail 'the reports differ'
awk -F, 'NR == FNR { line[FNR] = $0; next }
    split(line[FNR], own) != NF { exit 1 }
    { for (k = 2; k <= NF; k++) if ((own[k] - $k)^2 > 1e-18 * $k^2 + 1e-24) exit 1 }' \
    own.csv theirs.csv || fail 'the numbers differ'

if command -v c++ >/dev/null; then
    printf '#include <vgm.h>\nint main() { return !vgm_version(); }\n' >host.cc
    c++ -pedantic -Wall -Werror -I"${header%/*}" -c host.cc &&
        $COMPILE host.o $flags -o host && ./host || fail 'C++'
fi

if command -v gfortran >/dev/null; then
    module=$(pkg-config --variable=fortran vgm)
    fortran="gfortran -std=f2008 -Wall -Wextra -Werror -O1 -fcheck=bounds $module"
    $fortran "$examples/simulation.f90" $flags -o simulation && ./simulation >output &&
        grep -q '^65536 samples' output || fail 'the Fortran example'
    sed -n '/^```fortran$/,/^```$/p' "$SRCDIR/doc/library.md" | grep -v '```' >host.f90
    $fortran host.f90 $flags -o host && ./host | grep -q '^500 samples' ||
        fail 'the Fortran program of the manual'
    $fortran "$SRCDIR/tests/api/module.f90" $flags -o module || fail 'the test of the module'
    ./module >own.text 2>said
    [ $? = 1 ] && grep -q '^vgm: .*init' said || fail "the module: $(cat own.text said)"
    body own.text >own.body
    "$vgm" report samples.txt --order 4 | body | diff own.body - || fail "the module's report"
fi

in_stage uninstall
find "$stage" ! -type d | grep . && fail 'uninstall leaves files'
exit $status
