# The archive beside another Rust static library.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

save_snippet main.c
cp "$here/neighbour.rs" .
cc "${strict[@]}" -I "$PREFIX/include" -c main.c "$here/neighbour.c"

link() {
    cc main.o neighbour.o "$@" -lpthread -lm -ldl -o both
    expect_solves ./both static
}
link_in_both_orders() {
    link "$1" "$2"
    link "$2" "$1"
}

neighbour=(--edition 2024 -D warnings --crate-type staticlib neighbour.rs)
rustc "${neighbour[@]}" -o plain.a
rustc "${neighbour[@]}" -O -C lto -o lto.a
/usr/bin/rustc "${neighbour[@]}" -o other-compiler.a

for archive in plain.a lto.a other-compiler.a; do
    link_in_both_orders "$PREFIX/lib/libfairchore.a" "$archive"
done
link_in_both_orders "$work/cargo-archive.a" plain.a

# The library cannot be made to panic from outside, so a stand-in shows that a sealed archive still catches one.
sed -i 's/neighbour_recovers/fairchore_recovers/' neighbour.rs
rustc "${neighbour[@]}" -o stand-in.a
sh "$checkout/packaging/seal-archive" stand-in.a sealed.a
cc -Dneighbour_recovers=fairchore_recovers -c "$here/neighbour.c" -o stand-in.o
link stand-in.o lto.a sealed.a "$PREFIX/lib/libfairchore.a"
