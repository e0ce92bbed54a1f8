#!/bin/sh
# install, uninstall, dist and clean for the Makefile, which passes its variables in the environment.
set -eu
export LC_ALL=C
umask 022

version=$(sed -n 's/^#define FURROW_VERSION "\(.*\)"/\1/p' include/furrow.h)
major=${version%%.*}
shared_files="libfurrow.so.$version libfurrow.$version.dylib"
shared_links="libfurrow.so.$major libfurrow.so libfurrow.$major.dylib libfurrow.dylib"

absolute() {
    case $1 in
    /*) printf '%s\n' "$1" ;;
    *) printf '%s\n' "$PWD/$1" ;;
    esac
}

DESTDIR=$FW_DESTDIR
PREFIX=$FW_PREFIX
BINDIR=$(absolute "$FW_BINDIR")
INCLUDEDIR=$(absolute "$FW_INCLUDEDIR")
LIBDIR=$(absolute "$FW_LIBDIR")
MANDIR=$(absolute "$FW_MANDIR")

# Copy the file $2 into the folder $3 with the mode $1. Renaming spares a program that is running.
place() {
    target=$DESTDIR$3/${2##*/}
    printf 'installing %s\n' "$target"
    mkdir -p "$DESTDIR$3"
    cp "$2" "$target.new"
    chmod "$1" "$target.new"
    mv -f "$target.new" "$target"
}

# The folder $1 as pkg-config wants it: from the prefix if it lies there, and with a backslash
# before whatever would start a comment, a variable or a quotation, or end a word.
pkg_config_path() {
    case $1 in "$PREFIX"/*)
        printf '${prefix}'
        set -- "${1#"$PREFIX"}"
        ;;
    esac
    printf '%s\n' "$1" | sed 's/[[:space:]#{"'\''\\]/\\&/g'
}

# Without a shared library, every program needs what the static one does.
pkg_config_file() {
    needs="$(sed -n 's/^FW_THREAD_LIBS = //p' "$BUILD/compiler.mk") -lm"
    cat <<END
prefix=$(pkg_config_path "$PREFIX")
includedir=$(pkg_config_path "$INCLUDEDIR")
libdir=$(pkg_config_path "$LIBDIR")

Name: furrow
Description: Waves scattered by a periodic surface with a local defect
Version: $version
Cflags: -I\${includedir}
Libs: -L\${libdir} -lfurrow$(grep -q '^FW_SHARED = .' "$BUILD/compiler.mk" || echo " $needs")
Libs.private: $needs
END
}

install_all() {
    case $PREFIX in /* | '') ;; *)
        echo "PREFIX must be an absolute path, not $PREFIX" >&2
        exit 1
        ;;
    esac
    place 755 "$BUILD/furrow" "$BINDIR"
    place 644 include/furrow.h "$INCLUDEDIR"
    place 644 docs/furrow.1 "$MANDIR/man1"
    place 644 "$BUILD/libfurrow.a" "$LIBDIR"
    for name in $shared_files; do
        [ ! -f "$BUILD/$name" ] || place 755 "$BUILD/$name" "$LIBDIR"
    done
    for name in $shared_links; do
        [ ! -h "$BUILD/$name" ] || ln -sf "$(readlink "$BUILD/$name")" "$DESTDIR$LIBDIR/$name"
    done
    pkg_config_file >"$BUILD/furrow.pc"
    place 644 "$BUILD/furrow.pc" "$LIBDIR/pkgconfig"
    rm "$BUILD/furrow.pc"
}

uninstall_all() {
    rm -f "$DESTDIR$BINDIR/furrow" "$DESTDIR$INCLUDEDIR/furrow.h" "$DESTDIR$MANDIR/man1/furrow.1"
    for name in libfurrow.a pkgconfig/furrow.pc $shared_files $shared_links; do
        rm -f "$DESTDIR$LIBDIR/$name"
    done
}

# In a checkout, the files that git tracks; elsewhere, all that is there but caches.
source_files() {
    if [ -e .git ] && git ls-files >/dev/null 2>&1; then
        git -c core.quotePath=false ls-files | grep -v '^\.git'
    else
        find Makefile README.md docs examples include src tests .ci .clang-format .clang-tidy \
            -type f ! -path '*/__pycache__/*' | sort
    fi
}

make_archive() {
    name=furrow-$version
    rm -rf "${BUILD:?}/$name"
    mkdir -p "$BUILD/$name"
    source_files >"$BUILD/$name.list"
    tar -cf "$BUILD/$name.tar" -T "$BUILD/$name.list"
    (cd "$BUILD/$name" && tar -xf "../$name.tar" && cd .. && tar -cf "$name.tar" "$name")
    gzip -9nf "$BUILD/$name.tar"
    rm -rf "${BUILD:?}/$name" "$BUILD/$name.list"
    echo "$BUILD/$name.tar.gz"
}

# BUILD may name a folder that holds other things, so only what a build makes is removed.
clean_build() {
    [ -d "$BUILD" ] || return 0
    (
        cd "$BUILD"
        if [ -f rules.mk ] && [ ! -f Makefile ]; then
            rm -rf objects tests examples bench
            rm -f furrow libfurrow.* compiler.mk exports probe.log rules.mk settings sources
        fi
        rm -f "furrow-$version.tar.gz"
    )
    rmdir "$BUILD" 2>/dev/null || true
}

case $1 in
install) install_all ;;
uninstall) uninstall_all ;;
dist) make_archive ;;
clean) clean_build ;;
esac
