# Writes that fail, and runs that are stopped: a clear error, and never half a file.
. tests/cli/common.sh

# As `says`, when no file may grow past a number of 512-byte blocks: a disk that fills up.
says_within() (
    export GCOV_PREFIX="$scratch/counts" # or a build for coverage would cut its own files short
    ulimit -f "$1"
    shift
    says "$@"
)

# As `says`, with standard output a pipe that nobody reads.
says_to_closed_pipe() {
    {
        while (echo) 2>/dev/null; do :; done
        "$FURROW" "$@" 2>err
        echo $? >code
    } | :
    [ "$(cat code)" -eq 1 ] && has err 'cannot write to standard output'
}

sweep='sweep mirror.case --vary angle=0:40:5'
for output in '--field a.png' '--field a.npy' '--field a.vtu' '--field a.csv' '--plot a.svg' \
    '--mesh b.vtu'; do
    option=${output% *}
    file=${output#* }
    size=
    [ $option != --field ] || size='--resolution 30'
    check says 1 "cannot write absent/$file" solve mirror.case $option absent/$file
    check not test -s out
    echo old >$file
    check says_within 1 1 "cannot write $file" solve mirror.case $output $size --print-case
    check test "$(cat $file)" = old
    if [ -c /dev/full ]; then
        ln -s /dev/full full-$file
        check says 1 "cannot write full-$file" solve mirror.case $option full-$file $size
    fi
done
mkdir folder.png
check says 1 'cannot write folder.png' solve mirror.case --field folder.png
ln -s loop.png loop.png
check says 1 'cannot write loop.png' solve mirror.case --field loop.png

check says_to_closed_pipe --help
check says_to_closed_pipe solve mirror.case --json --plot still.svg
check has still.svg '</svg>'

# A link is followed, and the file keeps its permissions.
mkdir there
ln -s target.svg there/link.svg
check exits 0 solve mirror.case --plot there/link.svg
chmod 640 there/target.svg
check exits 0 solve mirror.case --plot there/link.svg
check test -h there/link.svg
check test "$(ls -l there/target.svg | cut -c 1-10)" = -rw-r-----

check says 1 'cannot write absent/a.csv' $sweep --out absent/a.csv
check says 1 'cannot write absent/a.svg' $sweep --out new.csv --plot absent/a.svg
check not test -e new.csv
[ ! -c /dev/full ] || check says 1 'cannot write /dev/full' $sweep --out /dev/full
check exits 0 $sweep --out whole.csv
check says_within 2 1 'cannot write cut.csv' $sweep --out cut.csv
check test "$(tail -c 5 cut.csv)" = 1of1
check exits 0 $sweep --out cut.csv
check cmp -s cut.csv whole.csv

echo old >merged.csv
check says 1 'cannot write absent/a.csv' merge whole.csv --out absent/a.csv
check says_within 1 1 'cannot write merged.csv' merge whole.csv --out merged.csv
check test "$(cat merged.csv)" = old
check no_temporary_files

ulimit -c 0
# Stop a run while it writes a large map. Only a kill may leave the temporary file behind.
for signal in TERM XCPU USR1 ALRM KILL; do
    echo old >large.csv
    "$FURROW" solve mirror.case --field large.csv --resolution 600x500 >out 2>err &
    while kill -0 $! 2>/dev/null && [ -z "$(find . -name '.furrow-*' -size +8 2>/dev/null)" ]; do
        :
    done
    kill -s $signal $!
    check not wait $! 2>/dev/null
    check test "$(head -n 1 large.csv)" = old
    [ $signal = KILL ] || check no_temporary_files
done
finish
