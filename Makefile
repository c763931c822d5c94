# docs/linking.md describes the variables and what gets installed.

PREFIX ?= /usr/local
LIBDIR ?= lib
CARGO ?= cargo
RUSTC ?= rustc
CARGO_TARGET_DIR ?= target
CFLAGS ?= -O2
export CARGO_TARGET_DIR

VERSION := $(shell sed -n '/^version = /{s/.*"\(.*\)"/\1/p;q;}' Cargo.toml)
SONAME := $(shell grep -o 'libfairchore\.so\.[0-9]*' build.rs)
SOURCES := Cargo.toml Cargo.lock build.rs $(shell find src -name '*.rs')
RELEASE := $(CARGO_TARGET_DIR)/release
OUT := $(CARGO_TARGET_DIR)/make
DEMOS := $(OUT)/three_agent_types $(OUT)/two_chore_types

# Ordinary files, so that `sudo make install` after `make` needs no Rust toolchain.
INSTALLED := $(OUT)/libfairchore.a $(OUT)/libfairchore.so $(OUT)/system-libs
INSTALL_TREE = VERSION='$(VERSION)' SONAME='$(SONAME)' sh packaging/install-tree '$(OUT)'
DIST = fairchore-$(VERSION)-$(shell $(RUSTC) --print host-tuple)

# The bare-metal `core` comes ready-made from rustup, or else Debian's rustc-web builds it from source.
EMBEDDED_TARGET ?= thumbv7em-none-eabihf
EMBEDDED_CORE = $(wildcard $(shell $(RUSTC) --print target-libdir --target $(EMBEDDED_TARGET))/libcore-*)
CARGO_FROM_SOURCE = RUSTC_BOOTSTRAP=1 RUSTC=/usr/bin/rustc /usr/bin/cargo \
    -Zbuild-std=core,alloc -Zbuild-std-features=optimize_for_size
EMBEDDED_CARGO ?= $(if $(EMBEDDED_CORE),$(CARGO),$(CARGO_FROM_SOURCE))

.PHONY: all library demo test header install dist embedded bench soak clean
.DELETE_ON_ERROR:

all: $(INSTALLED)

library:
	$(CARGO) build --release --lib

demo: $(DEMOS)
	@for demo in $^; do echo; $$demo || exit; done

test:
	$(CARGO) test --all-features

# build.rs writes only to its own directory, whose name Cargo reports.
header:
	dir=$$($(CARGO) check --lib --features header --message-format=json-render-diagnostics | \
	    sed -n 's|.*"out_dir":"\([^"]*/fairchore-[0-9a-f]*/out\)".*|\1|p') && \
	    cp "$$dir/fairchore.h" include/fairchore.h

install: $(INSTALLED)
	$(INSTALL_TREE) "$(DESTDIR)" "$(PREFIX)" "$(LIBDIR)"

dist: $(INSTALLED)
	rm -rf $(OUT)/dist
	RELOCATABLE=1 $(INSTALL_TREE) $(OUT)/dist /$(DIST) lib
	mkdir -p dist
	tar -C $(OUT)/dist --owner=0 --group=0 -czf dist/$(DIST).tar.gz $(DIST)

embedded:
	$(EMBEDDED_CARGO) rustc --lib --crate-type staticlib --profile embedded \
	    --no-default-features --features c-runtime --target $(EMBEDDED_TARGET)

bench:
	$(CARGO) bench

soak:
	$(CARGO) test --release --test soak

clean:
	$(CARGO) clean
	rm -rf dist

# Any C example, as in `make target/make/audit`.
$(OUT)/%: examples/%.c library $(OUT)/system-libs
	$(CC) -std=c99 -Wall -Wextra $(CFLAGS) -Iinclude $< $(RELEASE)/libfairchore.a \
	    $(LDFLAGS) $$(cat $(OUT)/system-libs) -o $@

$(OUT)/%: examples/%.cpp library $(OUT)/system-libs
	$(CXX) -std=c++17 -Wall -Wextra $(CXXFLAGS) -Iinclude $< $(RELEASE)/libfairchore.a \
	    $(LDFLAGS) $$(cat $(OUT)/system-libs) -o $@

# The link lets a program that was linked against Cargo's own output find it by its soname.
$(OUT)/libfairchore.so: $(SOURCES)
	$(CARGO) build --release --lib
	ln -sf libfairchore.so $(RELEASE)/$(SONAME)
	mkdir -p $(OUT)
	cp $(RELEASE)/libfairchore.so $@

$(OUT)/libfairchore.a: $(OUT)/libfairchore.so packaging/seal-archive
	sh packaging/seal-archive $(RELEASE)/libfairchore.a $@

$(OUT)/system-libs: packaging/system-libs
	mkdir -p $(OUT)
	RUSTC='$(RUSTC)' sh $< > $@
