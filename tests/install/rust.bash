# A dependency by git URL, and the package as it would be published.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

cargo init --quiet --vcs none --name app
sed -i '/^\[dependencies\]/d' Cargo.toml
snippet dependency.toml >>Cargo.toml
snippet main.rs >src/main.rs
printf '[lib]\nname = "plugin"\ncrate-type = ["cdylib"]\n' >>Cargo.toml
echo 'pub use fairchore::Instance;' >src/lib.rs
cargo build
expect_solves "$CARGO_TARGET_DIR/debug/app" static
dynamic=$(readelf --dynamic "$CARGO_TARGET_DIR"/debug/{app,libplugin.so})
[[ $dynamic != *soname* ]] || fail "a dependent crate got the library's soname"

cd "$work/origin" || exit
cargo package --locked
