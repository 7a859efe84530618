# Sourced by the shell tests: a scratch folder to work in, and a few checks. A test goes on after a
# failure, and ends with `exit $status`.
work=$(mktemp -d) && cd "$work" || exit 99
trap 'rm -rf "$work"' EXIT
status=0

fail() {
    printf 'FAILED: %s\n' "$*"
    status=1
}

# ends STATUS TEXT ARGUMENT...: vgm exits so, with the text on standard error.
ends() {
    expected=$1 text=$2
    shift 2
    "$VGM" "$@" >output 2>said
    [ $? = "$expected" ] && grep -qF -- "$text" said || fail "$*: $(cat said)"
}

# Sets $python to one that has the module, or skips the test.
need_python_with() {
    for python in python3 /usr/bin/python3; do
        "$python" -c "import $1" 2>/dev/null && return
    done
    exit 77
}
