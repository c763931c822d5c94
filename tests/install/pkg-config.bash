# C and C++ through pkg-config.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

save_snippet main.c
save_snippet main.cpp
cc -std=c99 "${strict[@]}" -I "$PREFIX/include" -fsyntax-only main.c

for tree in "$PREFIX" "$work/tarball"; do
    PREFIX=$tree run_snippet pkg-config.sh
    expect_solves ./with-shared shared
    expect_solves ./with-archive static
    expect_solves ./fully-static static
    [[ $(ldd with-shared) == *"$tree/lib/libfairchore.so.0"* ]] || fail "the library of another tree was loaded"
    rm with-shared with-archive fully-static
done

# xargs undoes pkg-config's quoting, as make and CMake do.
export PKG_CONFIG_PATH="$work/odd & spaced/lib/pkgconfig"
pkg-config --cflags --libs fairchore-static | xargs c++ -std=c++17 "${strict[@]}" -o cpp main.cpp
expect_solves ./cpp static

export PKG_CONFIG_PATH=$work/stage/opt/fairchore/lib/multiarch/pkgconfig
expect "staged libdir" /opt/fairchore/lib/multiarch "$(pkg-config --variable=libdir fairchore)"
expect "pkg-config's version" "$version" "$(pkg-config --modversion fairchore)"
PKG_CONFIG_SYSROOT_DIR=$work/stage pkg-config --cflags --libs fairchore-static |
    xargs cc "${strict[@]}" -o version "$here/version.c"
expect "versions of header and library" "$version $version $version" "$(./version)"

# A current glibc links without any of them, so only Rust's own list can show that one is missing.
needed=$(cd "$work/origin" && cargo rustc --quiet --lib --crate-type staticlib -- --print native-static-libs 2>&1 |
    sed -n 's/^note: native-static-libs: //p')
expect "Libs.private" "$needed" "-lgcc_s $(sed -n 's/^Libs.private: //p' "$PKG_CONFIG_PATH/fairchore.pc") -lc"
