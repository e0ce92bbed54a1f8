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
PACKAGE = BUILD='$(BUILD)' DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' BINDIR='$(BINDIR)' \
	INCLUDEDIR='$(INCLUDEDIR)' LIBDIR='$(LIBDIR)' MANDIR='$(MANDIR)' sh src/package.sh

all program static shared examples test-programs test:
	@$(RULES)
	@GNUMAKEFLAGS=--no-print-directory $(MAKE) -f '$(BUILD)/rules.mk' $@

bench: all
	@BUILD='$(BUILD)' CC='$(CC)' FURROW='$(BUILD)/furrow' sh tests/bench/run.sh

install: all
	@$(PACKAGE) install

uninstall dist clean:
	@$(PACKAGE) $@

.NOTPARALLEL:
.PHONY: all program static shared examples test-programs test bench install uninstall dist clean
