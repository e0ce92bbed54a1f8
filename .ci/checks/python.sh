#!/bin/sh
# The Python module: its tests, pip from a folder and from git without a network, and a plain copy.
# packages: git python3-numpy python3-scipy python3-pytest python3-pip python3-venv
. .ci/common.sh

make -s all
FURROW=$PWD/build/furrow PYTHONPATH=$PWD/examples/python /usr/bin/python3 -B -m pytest -q \
    -p no:cacheprovider --basetemp="$work/tests" tests/python

unset FURROW_LIBRARY PYTHONPATH LD_LIBRARY_PATH
mkdir "$work/user"
cp examples/scratch.case "$work/user"

# solves_with FOLDER PYTHON: it must solve a case, with a library under that folder.
solves_with() (
    cd "$work/user"
    "$2" -c 'import furrow, sys
assert furrow._lib._name.startswith(sys.argv[1]), furrow._lib._name
assert abs(sum(furrow.solve("scratch.case").efficiencies) - 1) < 1e-6' "$1"
)

/usr/bin/python3 -m venv --system-site-packages --without-pip "$work/venv"
python=$work/venv/bin/python
for source in ./examples/python "git+file://$PWD#subdirectory=examples/python"; do
    CFLAGS=-O0 "$python" -m pip install -q --no-index --no-cache-dir "$source"
    solves_with "$work/venv" "$python"
    "$python" -m pip uninstall -qy furrow
    [ -z "$(find "$work/venv" -name '*furrow*')" ] || fail 'pip left files behind'
done

cp examples/python/furrow.py "$work/user"
make -s install PREFIX="$work/home/.local" >/dev/null
HOME=$work/home solves_with "$work/home" /usr/bin/python3
PATH=$work/home/.local/bin:$PATH solves_with "$work/home" /usr/bin/python3
