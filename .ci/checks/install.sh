#!/bin/sh
# Install from the source archive with BSD make, and from a clone with GNU make; use and uninstall.
# packages: bmake git pkgconf
. .ci/common.sh

# use PREFIX SOURCES: solve an example, and build and run a program against each library.
use() (
    export PKG_CONFIG_PATH="$1/lib/pkgconfig"
    cp -R "$2/examples" "$2/tests/portability/embedded.c" "$work/user"
    mv "$2" "$2.away"
    cd "$work/user"
    "$1/bin/furrow" solve "$(find examples -name '*.case' | sort | head -n 1)" --json >result.json
    grep -q '"converged": true' result.json
    "$1/bin/furrow" --version | grep -qF "$(pkg-config --modversion furrow)"
    test -s "$1/share/man/man1/furrow.1"
    cc embedded.c $(pkg-config --cflags --libs furrow) -o dynamic
    cc -static embedded.c $(pkg-config --static --cflags --libs furrow) -o static 2>warnings
    readelf -d dynamic | grep -q 'NEEDED.*libfurrow\.so\.[0-9]*\]'
    LD_LIBRARY_PATH=$1/lib ./dynamic >dynamic.txt
    ./static | cmp - dynamic.txt
    printf '#include <furrow.h>\nint main() { return !furrow_version(); }\n' >user.cpp
    c++ -std=c++11 -Wall -Wextra -Wpedantic -Werror user.cpp $(pkg-config --cflags --libs furrow)
    LD_LIBRARY_PATH=$1/lib ./a.out
    mv "$2.away" "$2"
)

nothing_left_in() {
    [ -z "$(find "$1" ! -type d)" ] || fail "files are left: $(find "$1" ! -type d)"
}

mkdir "$work/user"
tar -xzf "$(build archive dist)" -C "$work"
unpacked=$(echo "$work"/furrow-*)
(cd "$unpacked" && bmake -s -j2 install CFLAGS=-O0 PREFIX="$work/first" >/dev/null)
use "$work/first" "$unpacked"
(cd "$unpacked" && bmake -s test TESTS=base/test_sort CFLAGS=-O0 >/dev/null)

# An archive made without git holds the same files.
tar -tzf "$work"/archive/*.tar.gz | sort >"$work/listing"
(cd "$unpacked" && tar -tzf "$(bmake -s dist)" | sort | diff "$work/listing" -)
(cd "$unpacked" && bmake -s uninstall clean PREFIX="$work/first" && test ! -e build)
nothing_left_in "$work/first"

git clone -q "file://$PWD" "$work/clone"
cd "$work/clone"
make -s -j2 install CFLAGS=-O0 PREFIX="$work/second" >/dev/null
use "$work/second" "$work/clone"
make -s install CFLAGS=-O0 PREFIX=/opt/furrow DESTDIR="$work/a stage" >/dev/null
grep -qx prefix=/opt/furrow "$work/a stage/opt/furrow/lib/pkgconfig/furrow.pc"
make -s uninstall PREFIX=/opt/furrow DESTDIR="$work/a stage"
nothing_left_in "$work/a stage"

# pkg-config leads to the files, whatever the folders are called.
found_in() (
    eval "set -- $(PKG_CONFIG_PATH=$1/pkgconfig pkg-config --cflags --libs furrow)"
    cd "$work/user" && cc embedded.c "$@" -o odd
)
odd="$work/C# it's \"a\\b\" & more"
make -s install CFLAGS=-O0 PREFIX="$odd" >/dev/null
found_in "$odd/lib"
make -s install CFLAGS=-O0 PREFIX="$work/third" LIBDIR=../near INCLUDEDIR=../near >/dev/null
found_in "$work/near"

# make does nothing twice, and follows a header that is included at second hand.
[ -z "$(make CFLAGS=-O0)" ] || fail 'a second make did some work'
touch src/base/twofold.h
make static CFLAGS=-O0 | grep 'bessel\.c$' >/dev/null || fail 'make missed a changed header'
[ -z "$(git status --porcelain)" ] || fail 'the build left files that git does not ignore'
