#!/bin/sh
# The tests of the library pass in a host program whose locale has decimal commas.
work=$(mktemp -d) || exit 99
trap 'rm -rf "$work"' EXIT
localedef -i de_DE -f ISO-8859-1 "$work/commas" || exit 77
export LOCPATH="$work" LC_ALL=commas
[ "$(locale decimal_point)" = , ] || exit 77
tests/test_library
