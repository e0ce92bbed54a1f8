# Where results go: locked files, descriptors, pipes, and files of other owners or with links.
. tests/cli/common.sh

sweep='sweep mirror.case --vary angle=0:40:3'
map='solve mirror.case --resolution 3 --field'
check exits 0 $sweep --out whole.csv
check exits 0 $map map.csv

# Every writer keeps out of a running sweep's file, under any name.
long='sweep mirror.case --vary wavelength=2:3:1000000 --threads 1 --out long.csv'
"$FURROW" $long 2>/dev/null &
while kill -0 $! 2>/dev/null && ! grep -q '^3,' long.csv 2>/dev/null; do
    :
done
kill -s STOP $!
cp long.csv before.csv
ln -s long.csv long.svg
check says 1 'another sweep' $long
check says 1 'another sweep' merge whole.csv --out long.csv
check says 1 'another sweep' $map long.csv
check says 1 'another sweep' solve mirror.case --plot long.svg
check not eval '"$FURROW" merge whole.csv --out /dev/stdout >>long.csv 2>err'
check not eval '"$FURROW" solve mirror.case --json >>long.csv 2>err'
kill -s KILL $!
wait $! 2>/dev/null
check test "$(head -n 4 long.csv)" = "$(head -n 4 before.csv)"
check not grep -qv '^[0-9p]' long.csv
check says 2 'is unfinished' merge long.csv --out no.csv

# Nor does a command replace the results of another sweep, or its own input.
cp long.csv before.csv
check says 2 'another case' merge whole.csv --out long.csv
check says 2 'results of a sweep' $map long.csv
check cmp -s long.csv before.csv
cp mirror.case case.csv
check says 2 'is the case file' solve case.csv --field ./case.csv
check says 2 'both name' solve mirror.case --mesh new.vtu --field ./new.vtu

# Standard output is written as it stands.
ln -s /dev/stdout stdout.csv
for command in "merge whole.csv --out /dev/stdout" "$sweep --out /dev/fd/1" "$sweep --out stdout.csv"; do
    echo log >log
    check eval '"$FURROW" $command >>log 2>err'
    check test "$(cat log)" = "$(echo log | cat - whole.csv)"
done
echo log >log
check eval '"$FURROW" $map stdout.csv >>log 2>err'
check test "$(cat log)" = "$(echo log | cat - map.csv)"
check has err Converged
check says 2 'where standard output goes' $map stdout.csv --json

# Messages stay out of data, also those of failed points.
for way in 'a.csv 2>&-' 'a.csv 2>&- >&- <&-' '/dev/stdout >a.csv 2>&1' '/dev/stdout 2>&1 | cat >a.csv' \
    'a.csv >a.csv 2>&1' '/dev/stderr 2>a.csv'; do
    rm -f a.csv
    eval '"$FURROW" sweep mirror.case --vary angle=0,95 --out' "$way"
    check test "$(cut -c 1-2 a.csv | tr -d '\n')" = po1,1,2,
done
check not eval '"$FURROW" $sweep --out a.csv 2>>a.csv'
check test "$(wc -l <a.csv)" -eq 4
check exits 0 solve mirror.case --json
check eval '"$FURROW" solve mirror.case --json >both 2>&1 && cmp -s both out'
check eval '"$FURROW" solve absent.case --json 2>&1 | grep -q absent.case'
check eval '"$FURROW" solve mirror.case 2>&1 | grep -q "peak memory"'
check not eval '"$FURROW" $map a.npy >&- 2>err'
check has err 'cannot write to standard output'
check not has a.npy Converged
check not eval '"$FURROW" $sweep --out /dev/stdout >&- 2>err'

# Inputs may be pipes, since each is opened once.
mkfifo part.csv pipe.case pipe.txt
cat whole.csv >part.csv &
check exits 0 merge part.csv --out piped.csv
check cmp -s piped.csv whole.csv
printf '0 0\n0.25 0.1\n0.5 0\n0.75 -0.1\n1 0\n' >pipe.txt &
sed 's/^surface = .*/surface_file = pipe.txt/' mirror.case >pipe.case &
check exits 0 sweep pipe.case --vary wavelength=2:3:9 --threads 2 --out piped-sweep.csv
wait

# A replaced file keeps its links, whether it grows or shrinks.
for old in /dev/null whole.csv; do
    tr p q <$old >first.csv
    ln -f first.csv second.csv
    check exits 0 $map first.csv
    check cmp -s second.csv map.csv
done

# And its owner and group, also in a folder where only its owner may rename it.
owner() {
    ls -ln "$1" | awk '{ print substr($1, 1, 10), $3, $4 }'
}
echo old >theirs.csv
if chmod 666 theirs.csv && chown 1234:4321 theirs.csv 2>/dev/null; then
    check exits 0 $map theirs.csv
    check test "$(owner theirs.csv)" = '-rw-rw-rw- 1234 4321'
    cp "$FURROW" program
    chmod 1777 .
    chmod a+rx program mirror.case
    echo old >theirs.csv
    as_another='setpriv --reuid 2345 --regid 2345 --clear-groups ./program'
    if $as_another --version >out 2>err; then
        check eval 'GCOV_PREFIX=$scratch/counts $as_another $map theirs.csv >out 2>err'
        check test "$(owner theirs.csv)" = '-rw-rw-rw- 1234 4321'
        check cmp -s theirs.csv map.csv
    fi
fi
check no_temporary_files
finish
