# docs/linking.md describes the variables and what gets installed.

PREFIX ?= /usr/local
LIBDIR ?= lib
CARGO ?= cargo
RUSTC ?= rustc
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
TAR ?= tar
export CARGO_TARGET_DIR

SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs') \
    packaging/build packaging/probe.toml packaging/seal-archive
OUT := $(CARGO_TARGET_DIR)/make$(if $(CARGO_BUILD_TARGET),/$(notdir $(CARGO_BUILD_TARGET)))
DEMOS := $(OUT)/three_agent_types $(OUT)/two_chore_types

# packaging/build leaves the libraries in OUT, and this file to describe them.
FACTS := $(OUT)/facts
LINK = $$(. $(FACTS) && echo "$(OUT)/$$archive $$system_libs") $(LDFLAGS)

# Only Cargo knows all that can make a build stale. But `sudo make install` has no Rust toolchain, so
# installing takes the last build, unless a source has changed or other flags are given.
ONLY_INSTALLING := $(if $(filter-out install dist,$(or $(MAKECMDGOALS),all)),,yes)
NEW_FLAGS := $(and $(RUSTFLAGS),$(shell printf '%s' "$(RUSTFLAGS)" | cmp -s - $(OUT)/rustflags || echo yes))

# The bare-metal `core` comes ready-made from rustup, or else Debian's rustc-web builds it from source.
EMBEDDED_TARGET ?= thumbv7em-none-eabihf
EMBEDDED_CORE = $(wildcard $(shell $(RUSTC) --print target-libdir --target $(EMBEDDED_TARGET))/libcore-*)
CARGO_FROM_SOURCE = RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc /usr/bin/cargo \
    -Zbuild-std=core,alloc -Zbuild-std-features=optimize_for_size
EMBEDDED_CARGO ?= $(if $(EMBEDDED_CORE),$(CARGO),$(CARGO_FROM_SOURCE))

# GNU's tar and Apple's, which is bsdtar, have different words for giving every file to root. The format ustar and
# COPYFILE_DISABLE keep out macOS's extended attributes.
TAR_VERSION = $(shell $(TAR) --version 2>/dev/null)
TAR_FLAGS = $(if $(findstring GNU tar,$(TAR_VERSION)),--owner=0 --group=0) \
    $(if $(findstring bsdtar,$(TAR_VERSION)),--uid 0 --gid 0 --uname root --gname root --format ustar)

.PHONY: all library demo test header install dist embedded platforms bench bench-rules soak clean ask-cargo
.DELETE_ON_ERROR:

all library: $(FACTS)

demo: $(DEMOS)
	@for demo in $^; do echo; $$demo || exit; done

test:
	$(CARGO) test --all-features

# build.rs writes only to its own directory, whose name Cargo reports.
header:
	dir=$$($(CARGO) check --lib --features header --message-format=json-render-diagnostics | \
	    sed -n 's|.*"out_dir":"\([^"]*/fairchore-[0-9a-f]*/out\)".*|\1|p') && \
	    cp "$$dir/fairchore.h" include/fairchore.h

install: $(FACTS)
	sh packaging/install-tree '$(OUT)' "$(DESTDIR)" "$(PREFIX)" "$(LIBDIR)"

dist: $(FACTS)
	rm -rf $(OUT)/dist
	mkdir -p dist
	. $(FACTS) && name=fairchore-$$version-$$target && \
	    RELOCATABLE=1 sh packaging/install-tree '$(OUT)' $(OUT)/dist /$$name lib && \
	    COPYFILE_DISABLE=1 $(TAR) -czf dist/$$name.tar.gz $(TAR_FLAGS) -C $(OUT)/dist $$name

embedded:
	$(EMBEDDED_CARGO) rustc --lib --crate-type staticlib --profile embedded \
	    --no-default-features --features c-runtime --target $(EMBEDDED_TARGET)

platforms:
	tests/platforms/run $(PLATFORMS)

# The whole sweep takes hours.
bench:
	$(CARGO) bench --bench speed -- --skip sweep

# Needs FAIRCHORE_DATA, and ortools for PYTHON. `ARGS='--skip 2840'` leaves out the largest size.
bench-rules:
	$(CARGO) bench --bench speed -- --ignored $(ARGS)

# Needs pkg-config, Go and Julia. `PARTS=languages` or `arrays` runs one part. Go's cache does not watch C libraries.
.PHONY: bench-bindings
bench-bindings: CALLERS := $(abspath $(CARGO_TARGET_DIR))/bench-bindings
bench-bindings: export PKG_CONFIG_PATH = $(CALLERS)/lib/pkgconfig
bench-bindings: export FAIRCHORE_LIBRARY = $(CALLERS)/lib/libfairchore.so
bench-bindings: $(FACTS)
	sh packaging/install-tree '$(OUT)' '' $(CALLERS) lib
	$(CC) -std=c99 -Wall -Wextra -O2 benches/bindings/call.c -Iinclude $(LINK) -o $(CALLERS)/c
	$(CXX) -std=c++17 -Wall -Wextra -O2 benches/bindings/call.cpp -Iinclude $(LINK) -o $(CALLERS)/cpp
	cd benches/bindings && go build -a -o $(CALLERS)/go call.go
	python3 -m venv $(CALLERS)/python
	CARGO_TARGET_DIR=$(CALLERS)/build $(CALLERS)/python/bin/pip install --quiet numpy ./bindings/python
	$(CALLERS)/python/bin/python benches/bindings $(CALLERS) $(PARTS)

# Needs FAIRCHORE_DATA. `RACE=makespan`, `rules`, `wards` or `goods` runs one part. fairpyx asks for an older NumPy than
# OR-Tools does, but runs with the newer, so it is installed first.
.PHONY: race
race: TRACK := $(abspath $(CARGO_TARGET_DIR))/race
race:
	python3 -m venv $(TRACK)
	$(TRACK)/bin/pip install --quiet --no-warn-conflicts fairpyx==0.1
	CARGO_TARGET_DIR=$(TRACK)/build $(TRACK)/bin/pip install --quiet --no-warn-conflicts \
	    --requirement benches/race/requirements.txt ./bindings/python
	$(TRACK)/bin/python benches/race $(TRACK)/race.svg $(RACE)

soak:
	$(CARGO) test --profile soak --test soak -- $(SCALE)

clean:
	$(CARGO) clean
	rm -rf dist

# Any C example, as in `make target/make/audit`.
$(OUT)/%: examples/%.c $(FACTS)
	$(CC) -std=c99 -Wall -Wextra $(CFLAGS) -Iinclude $< $(LINK) -o $@

$(OUT)/%: examples/%.cpp $(FACTS)
	$(CXX) -std=c++17 -Wall -Wextra $(CXXFLAGS) -Iinclude $< $(LINK) -o $@

$(FACTS): $(SOURCES) $(if $(ONLY_INSTALLING),$(if $(NEW_FLAGS),ask-cargo),ask-cargo)
	sh packaging/build '$(OUT)' env $(CARGO)
