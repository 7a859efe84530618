# Sourced by sanitize.sh and fuzz/run.sh, which set $root.

# configure_with SANITIZERS: configures the current folder, unless that is done.
# The code walks an empty array from NULL to NULL + 0, which touches no memory, but which
# clang's check of pointer overflow would report.
configure_with() {
    [ -f "$root/configure" ] || autoreconf -i "$root"
    [ -f Makefile ] || CONFIG_SHELL=/bin/sh "$root/configure" -q --disable-shared --without-mpi \
        CC=clang CFLAGS="-O1 -g1 -fno-omit-frame-pointer -fsanitize=$1 \
-fno-sanitize=pointer-overflow -fno-sanitize-recover=all"
}

# Older sanitizers crash at the start where addresses are highly random. A container may forbid
# the remedy.
with_fixed_addresses() {
    if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}
