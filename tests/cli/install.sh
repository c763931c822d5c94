#!/bin/bash
# Installs the command from the checkout and from a git URL (the last commit), and runs each outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp examples/teaching.csv "$scratch"

install_and_run() {
    local root=$scratch/$1
    shift
    cargo install --quiet --locked --features cli --target-dir target --root "$root" "$@"
    (
        cd "$scratch"
        "$root/bin/fairchore" solve teaching.csv --format csv | "$root/bin/fairchore" check teaching.csv - |
            grep 'The allocation passes'
    )
}

install_and_run from-path --path .
install_and_run from-git --debug --git "file://$PWD" --rev "$(git rev-parse HEAD)" fairchore
