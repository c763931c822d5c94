#!/bin/bash
# Runs cargo-mutants on the judge or on the number layer.
#
#   tests/mutants.sh check|number [ARGUMENTS FOR CARGO-MUTANTS]
#
# Each mutant costs a build, so this works on a copy in target/mutants that leaves out what the tests
# do not need: the C interface, its libraries and, for the number layer, the rest of the crate.
set -eu
part=$1
shift
root=$(cd "$(dirname "$0")/.." && pwd)
copy=$root/target/mutants/$part
mkdir -p "$copy"
cd "$copy"
rm -rf src tests
cp -R "$root/src" "$root/tests" "$root/Cargo.lock" .

{
    printf '[package]\nname = "fairchore"\nedition = "2024"\nautotests = false\n[workspace]\n'
    printf '[features]\nstd = []\n[dev-dependencies]\nfastrand = "2"\n'
    sed -n '/^\[dependencies\]/,/^$/p' "$root/Cargo.toml"
    printf '[profile.dev.package."*"]\nopt-level = 2\n[profile.dev]\ndebug = false\nlto = "off"\n'
} > Cargo.toml

case $part in
check)
    printf 'opt-level = 1\n[[test]]\nname = "solving"\n' >> Cargo.toml
    sed -i 's/mod ffi;/mod ffi {}/' src/lib.rs
    target=--tests
    filters='check:: market::any_number market::forbidden market::near_ties medium::dozens'
    ;;
number)
    cp -R tests/number/cases.rs tests/number/laws src
    echo 'extern crate alloc; mod number; #[cfg(test)] mod cases; #[cfg(test)] mod laws;' > src/lib.rs
    target=--lib
    filters=
    ;;
*)
    echo "usage: $0 check|number [ARGUMENTS FOR CARGO-MUTANTS]" >&2
    exit 2
    ;;
esac

# The test harness has --fail-fast as an unstable option only. A mutant may ask for any amount of memory.
export RUSTC_BOOTSTRAP=1 RUST_BACKTRACE=0
ulimit -v 6000000
# shellcheck disable=SC2086
exec cargo mutants --in-place --cap-lints=true --file "src/$part/*.rs" --cargo-arg="$target" "$@" \
    -- -- -Zunstable-options --fail-fast --test-threads=1 $filters
