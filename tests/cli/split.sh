#!/bin/bash
# Runs the manual's script for splitting tests, as it is written, against pytest. The argument is the command.
set -euo pipefail
command=$(realpath "$1")
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/bin"
ln -s "$command" "$scratch/bin/fairchore"
export PATH=$scratch/bin:$PATH PYTEST_DISABLE_PLUGIN_AUTOLOAD=1
awk '/^```/ { if (block ~ /pytest @/) printf "%s", block; block = ""; next } { block = block $0 "\n" }' \
    docs/guides/splitting-tests.md | sed -n '/^#!/,$p' >"$scratch/split.sh"
cd "$scratch"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# Fails unless the script fails with these arguments, names the cause, and runs no test.
expect_failure() {
    local cause=$1
    shift
    rm -f ran
    if sh split.sh "$@" >log 2>&1; then fail "the script passed despite: $cause"; fi
    grep -qF -- "$cause" log || fail "the script did not say: $cause"
    [[ ! -e ran ]] || fail "tests ran despite: $cause"
}

[[ -s split.sh ]] || fail "the manual has no script"
shellcheck split.sh

# A project's own -v must not change what is collected.
printf '[pytest]\naddopts = -v\n' >pytest.ini
cat >test_it.py <<'END'
import pytest


@pytest.fixture(autouse=True)
def record(request):
    with open("ran", "a") as ran:
        print(request.node.name, file=ran)


def test_renamed(): ...


@pytest.mark.parametrize("text", ["a, b", "it's \"$x\" *", "é\t"])
def test_odd(text): ...
END
echo '{"test_it.py::test_old": 9, "test_it.py::test_odd[a, b]": 2.5}' >.test_durations

pytest --quiet >log
sort ran >expected
[[ $(wc -l <expected) == 4 ]] || fail "pytest did not run the four tests"
rm ran
# With five jobs, one has nothing to do.
for job in 1 2 3 4 5; do sh split.sh "$job" 5 >log 2>&1 || fail "job $job: $(cat log)"; done
sort ran | diff expected - || fail "not every test ran exactly once"

expect_failure 'the workers are 1 to 2' 0 2
mv .test_durations kept
expect_failure .test_durations 1 2
mv kept .test_durations
echo 'import missing_module' >test_broken.py
expect_failure missing_module 1 2
echo 'def test_fails(): assert False' >test_broken.py
if sh split.sh 1 1 >log 2>&1; then fail "a failing test did not fail its job"; fi
grep -q '1 failed, 4 passed' log || fail "one job did not run all five tests"
