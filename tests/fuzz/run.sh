#!/bin/sh
# run.sh SECONDS TARGET...: builds with libFuzzer in ./fuzz, and runs each target for so long.
# The corpus stays there for the next run. Once a finding is mended, keep its input in findings/.
set -eu
root=$(CDPATH='' cd -- "$(dirname -- "$0")/../.." && pwd)
. "$root/tests/sanitizer_build.sh"
seconds=$1
shift

mkdir -p fuzz
cd fuzz
configure_with address,undefined,fuzzer-no-link
${MAKE:-make} -s tests/fuzz/fuzzer
python3 -B "$root/tests/fuzz/seeds.py" corpus

status=0
for target; do
    export VGM_FUZZ_TARGET="$target" UBSAN_OPTIONS=print_stacktrace=1
    if with_fixed_addresses tests/fuzz/fuzzer \
        -max_total_time="$seconds" -max_len=8192 -timeout=10 -artifact_prefix="$PWD/$target-" \
        "corpus/$target" >"$target.log" 2>&1; then
        echo "$target: $(grep DONE "$target.log")"
    else
        echo "$target: FAILED; the whole log is $PWD/$target.log"
        grep -v '^#[0-9]' "$target.log" | cut -c1-200 | tail -n 60
        status=1
    fi
done
exit $status
