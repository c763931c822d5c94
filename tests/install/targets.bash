# `make` and CMake with a static C runtime, and with a target named. `make platforms` has the foreign targets.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

# What is under test is the plumbing, and that is the same without optimisation.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
export CARGO_TARGET_DIR=$checkout/target/consumers-by-target
TARGET=$(rustc --print host-tuple)
export TARGET
git clone --quiet "$url" clone
save_snippet main.c

libraries() {
    find "$1/lib" -maxdepth 1 -name 'libfairchore*' -printf '%f\n' | sort | xargs
}

(cd clone && PREFIX=$OLDPWD/named run_snippet target.sh)
expect "libraries for a named target" "$(libraries "$PREFIX")" "$(libraries named)"
PREFIX=$PWD/named run_snippet pkg-config.sh
expect_solves ./with-shared shared
expect_solves ./with-archive static

(cd clone && PREFIX=$OLDPWD/static run_snippet crt-static.sh)
expect "libraries with a static C runtime" libfairchore.a "$(libraries static)"
PREFIX=$PWD/static run_snippet pkg-config.sh
for program in with-shared with-archive fully-static; do
    expect_solves ./$program static
done

# With no shared library to be had, fairchore::fairchore is the archive.
build_app() {
    cmake -S . -B "$1" -Werror=dev --log-level=WARNING -DBUILD_SHARED_LIBS=ON "${@:2}"
    cmake --build "$1"
    expect_solves "$1/app" static
}
snippet find-package.cmake >CMakeLists.txt
build_app found -DCMAKE_PREFIX_PATH="$PWD/static"
sed -i 's/^find_package.*/add_subdirectory(clone)/' CMakeLists.txt
RUSTFLAGS='-C target-feature=+crt-static' build_app built -DFAIRCHORE_CARGO_TARGET_DIR="$CARGO_TARGET_DIR"
