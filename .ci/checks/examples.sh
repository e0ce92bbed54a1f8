#!/bin/sh
# Every example, and every command in the sh blocks of the README and of the pages below, in a copy
# of the project. Installs go to a scratch prefix. make test, make bench and .ci/run are left out.
# packages: git python3-numpy python3-scipy python3-pandas python3-matplotlib parallel
. .ci/common.sh

pages='README.md docs/gallery.md docs/commands.md docs/sweeps.md docs/formats.md docs/python.md
    docs/derivatives.md'

# blocks LANGUAGE PAGE: the text of the page's code blocks in that language.
blocks() {
    awk -v start="\`\`\`$1" '/^```/ { inside = $0 == start; next } inside' "$2"
}

mkdir "$work/copy" "$work/bin" "$work/home"
git ls-files --cached --others --exclude-standard | tar -cf - -T - | tar -xf - -C "$work/copy"
cp -Rp build "$work/copy"
cd "$work/copy"

cat >"$work/bin/make" <<END
#!/bin/sh
case " \$* " in *' test '* | *' bench '*) exit 0 ;; esac
exec $(command -v make) -s "\$@" PREFIX="$work/prefix"
END
printf '#!/bin/sh\nexec "$@"\n' >"$work/bin/sudo"
printf '#!/bin/sh\n' >.ci/run
ln -s /usr/bin/python3 "$work/bin/python3"
chmod +x "$work/bin/make" "$work/bin/sudo"
export PATH="$work/bin:$PWD/build:$PATH" HOME="$work/home" MPLBACKEND=agg
export PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig" PYTHONPATH="$PWD/examples/python"

for page in $pages; do
    blocks sh "$page" >"$work/commands.sh"
    sh -ex "$work/commands.sh" >"$work/log" 2>&1 </dev/null ||
        { tail -n 20 "$work/log"; fail "a command in $page failed"; }
    ! grep 'furrow: warning:' "$work/log" || fail "a command in $page gives a warning"
    blocks python "$page" | python3 -W error::RuntimeWarning - >/dev/null || fail "Python in $page failed"
done

make all examples
for file in examples/*.case; do
    furrow solve "$file" --quiet >/dev/null 2>"$work/log" || fail "$file failed"
    [ ! -s "$work/log" ] || fail "$file gives a warning: $(cat "$work/log")"
    grep -qF "$file" docs/gallery.md || fail "$file is not in the gallery"
done
for file in examples/c/*.c; do
    "build/examples/$(basename "$file" .c)" >/dev/null || fail "$file failed"
done
for file in examples/python/demo.py examples/python/design.py; do
    python3 "$file" >/dev/null || fail "$file failed"
done
