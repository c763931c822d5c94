# find_package, FetchContent and add_subdirectory.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

# project NAME [FILE]: the page's project, with FILE in place of its find_package line.
project() {
    mkdir -p "$1"
    snippet main.c >"$1/main.c"
    snippet find-package.cmake | sed ${2:+-e "/^find_package/{r $2" -e 'd;}'} -e '' >"$1/CMakeLists.txt"
    for linkage in static shared; do
        echo "add_executable($linkage main.c)"
        echo "target_link_libraries($linkage PRIVATE fairchore::$linkage)"
    done >>"$1/CMakeLists.txt"
}

# build NAME LINKAGE FLAG...: LINKAGE is what fairchore::fairchore should stand for.
build() {
    rm -rf "$1/build"
    cmake -S "$1" -B "$1/build" -Werror=dev --log-level=WARNING -DCMAKE_C_FLAGS="${strict[*]}" "${@:3}"
    # One target alone comes first, to show that it waits for the library.
    cmake --build "$1/build" --target app
    cmake --build "$1/build"
    expect_solves "$1/build/app" "$2"
    expect_solves "$1/build/static" static
    expect_solves "$1/build/shared" shared
}

project found
build found static -DCMAKE_PREFIX_PATH="$PREFIX"
build found shared -DCMAKE_PREFIX_PATH="$work/tarball" -DBUILD_SHARED_LIBS=ON
build found static -Dfairchore_DIR="$work/stage/opt/fairchore/lib/multiarch/cmake/fairchore"

cmake -S "$here/versions" -B versions -DCMAKE_PREFIX_PATH="$PREFIX" -DINSTALLED="$version" --log-level=WARNING

# What is under test from here on is the plumbing, and that is the same without optimisation.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0

# Both projects lie in a Cargo workspace that knows nothing of the library.
printf '[workspace]\nresolver = "2"\n' >Cargo.toml

snippet fetch-content.cmake >fetch.cmake
project fetched fetch.cmake
build fetched static

echo 'add_subdirectory(fairchore)' >subdirectory.cmake
project parent subdirectory.cmake
clone_as_built parent/fairchore
build parent shared -DBUILD_SHARED_LIBS=ON -DFAIRCHORE_CARGO_TARGET_DIR="$PWD/fetched/build/_deps/fairchore-build/cargo"
expect "what the build leaves in the clone" "" "$(git -C parent/fairchore status --porcelain --ignored)"
