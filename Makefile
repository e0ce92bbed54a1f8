# Furrow, for GNU make and BSD make. docs/building.md describes the targets and variables.
# src/rules.sh finds the sources, asks the compiler what it can do and writes the rules.

BUILD = build
OPENMP = auto
PREFIX ?= /usr/local
BINDIR = $(PREFIX)/bin
INCLUDEDIR = $(PREFIX)/include
LIBDIR = $(PREFIX)/lib
MANDIR = $(PREFIX)/share/man

RULES = BUILD='$(BUILD)' CC='$(CC)' AR='$(AR)' CPPFLAGS='$(CPPFLAGS)' CFLAGS='$(CFLAGS)' \
	LDFLAGS='$(LDFLAGS)' LDLIBS='$(LDLIBS)' OPENMP='$(OPENMP)' TESTS='$(TESTS)' sh src/rules.sh
PACKAGE = BUILD='$(BUILD)' sh src/package.sh
# GNU make compiles on all cores, unless it was given -j.
CORES = $$(case " $$MAKEFLAGS" in (*\ -j*) ;; (*) echo "-j$$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 1)" ;; esac)

# Through the environment, so that no character of a folder's name needs quoting.
export FW_DESTDIR=$(DESTDIR)
export FW_PREFIX=$(PREFIX)
export FW_BINDIR=$(BINDIR)
export FW_INCLUDEDIR=$(INCLUDEDIR)
export FW_LIBDIR=$(LIBDIR)
export FW_MANDIR=$(MANDIR)

all program static shared examples test-programs test:
	@$(RULES)
	@GNUMAKEFLAGS="--no-print-directory $(CORES)" $(MAKE) -f '$(BUILD)/rules.mk' $@

bench: all
	@BUILD='$(BUILD)' CC='$(CC)' FURROW='$(BUILD)/furrow' sh tests/bench/run.sh

install: all
	@$(PACKAGE) install

uninstall dist clean:
	@$(PACKAGE) $@

.NOTPARALLEL:
.PHONY: all program static shared examples test-programs test bench install uninstall dist clean
