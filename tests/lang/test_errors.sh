#!/bin/sh
# Each line of bad_inputs.txt is a script, " ## ", and part of the error that it must end with.
. "$SRCDIR/tests/shell_fixture.sh"

while IFS= read -r line; do
    script=${line%% \#\# *}
    said=$("$VGM" --memory 1G -e "$script" 2>&1 >/dev/null </dev/null)
    case "$?:$said" in
    1:*"${line#* \#\# }"*) ;;
    *)
        printf '%s\n  gave: %s\n' "$line" "$said"
        status=1
        ;;
    esac
done <"$SRCDIR/tests/lang/bad_inputs.txt"
exit $status
