# What gets installed, and what it exports.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

files=(
    include/fairchore.h include/fairchore.hpp
    lib/cmake/fairchore/fairchore-{config-version,config,targets}.cmake
    lib/libfairchore.a lib/libfairchore.so lib/libfairchore.so.0 "lib/libfairchore.so.$version"
    lib/pkgconfig/fairchore{-static,}.pc
    share/doc/fairchore/LICENSE-{APACHE,MIT}
)
listing() {
    find "$1" -not -type d -printf '%P\n' | LC_ALL=C sort | xargs
}
expect "installed files" "${files[*]}" "$(listing "$PREFIX")"
expect "files of the tarball" "${files[*]}" "$(listing "$work/tarball")"
# Apple's tar is bsdtar.
entries() {
    tar --numeric-owner -tvf "$1" | awk '{ $4 = $5 = ""; print }' | LC_ALL=C sort
}
expect "what bsdtar packs" "$(entries "$work/tar.tar.gz")" "$(entries "$work/bsdtar.tar.gz")"
staged=("${files[@]/#lib\//lib/multiarch/}")
expect "staged files" "${staged[*]/#/opt/fairchore/}" "$(listing "$work/stage")"
expect "files that record where they were built or staged" "" \
    "$(grep -rlF -e "$work" -e "$checkout" "$work/stage" "$work/tarball")"

declared=$(cc -E -P "$PREFIX/include/fairchore.h" | grep -oP 'fairchore_\w+(?=\()' | sort)
[[ $declared == *fairchore_solve* ]] || fail "found no declarations"
exported() {
    nm --defined-only --extern-only "$@" | awk 'NF == 3 { print $3 }' | sort
}
expect "exports of the shared library" "$declared" "$(exported --dynamic "$PREFIX/lib/libfairchore.so")"
expect "exports of the archive" "$declared" "$(exported "$PREFIX/lib/libfairchore.a")"

for compiler in "cc -x c -std=c99" "c++ -x c++ -std=c++11"; do
    echo '#include <fairchore.h>' | $compiler "${strict[@]}" -I "$PREFIX/include" -fsyntax-only -
done
for standard in c++17 c++20; do
    echo '#include <fairchore.hpp>' |
        c++ -x c++ -std=$standard "${strict[@]}" -Wconversion -Wshadow -I "$PREFIX/include" -fsyntax-only -
done

# A block that no test names would be a snippet that nothing runs.
awk '/^```/ && (inside = !inside) { print $2 }' "$checkout"/docs/{linking,guides/firmware}.md | while read -r block; do
    grep -rqF "snippet ${block:?a block has no name}" "$checkout"/{tests/install,tests/firmware,.ci} ||
        fail "no test uses the block '$block' of the manual"
done
