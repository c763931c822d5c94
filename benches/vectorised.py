"""Checks that the passes over the cost table use packed instructions. For x86-64; needs objdump.

python3 benches/vectorised.py target/release/libfairchore.so
"""

import re
import subprocess
import sys

# Each pass, with the packed instructions that its inner loop cannot do without.
PASSES = {
    "values::Values::from_words": ["por", "subpd"],
    "values::Values::from_doubles": ["addpd"],
    "values::Kinds::note": ["cmplepd"],
    "lanes::bid": ["mulpd", "minpd", "maxpd"],
    "lanes::lower": ["mulpd", "minpd"],
    "lanes::least_product": ["mulpd", "minpd"],
    "lanes::sum_of_products": ["mulpd", "addpd"],
    "lanes::add_finite": ["mulpd", "addpd"],
    "support::Filter::doubts": ["mulpd", "cmplepd"],
}


def main(library: str) -> int:
    listing = subprocess.check_output(["objdump", "-dC", "--no-show-raw-insn", library], text=True)
    functions = re.findall(r"^[0-9a-f]+ <(fairchore::.*)>:\n((?:.+\n)+)", listing, re.MULTILINE)
    failed = 0
    for name, needed in PASSES.items():
        # A generic pass has a copy for each kind of number, and only the one for doubles can vectorise.
        copies = [set(re.findall(r"\tv?(\w+)", body)) for symbol, body in functions if symbol.endswith(name)]
        packed = any(copy.issuperset(needed) for copy in copies)
        print("vectorised" if packed else "NOT VECTORISED" if copies else "NOT FOUND", name)
        failed += not packed
    print(f"{len(PASSES) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
