# A dependency by git URL, and the package as it would be published.
# shellcheck shell=bash disable=SC2154 # sourced by ./run, which sets the variables

cargo init --quiet --vcs none --name app
sed -i '/^\[dependencies\]/d' Cargo.toml
snippet dependency.toml >>Cargo.toml
snippet main.rs >src/main.rs
cargo build
expect_solves "$CARGO_TARGET_DIR/debug/app" static

cd "$work/origin" || exit
cargo package --locked
