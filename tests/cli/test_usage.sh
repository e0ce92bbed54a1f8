# Help, and mistakes on the command line.
. tests/cli/common.sh

check exits 0 --version
check has out "furrow $(sed -n 's/^#define FURROW_VERSION "\(.*\)"/\1/p' "$root/include/furrow.h")"
check exits 0 --help
check has out merge
check says 2 Usage:
check says 2 "did you mean 'solve'" slove
check says 2 'unknown command' nonsense

# The manual and the man page name every option.
sed 's/\\-/-/g' "$root/docs/furrow.1" >man
for command in solve sweep merge fit paper; do
    check exits 0 $command --help
    for option in $(sed -n 's/^  \(--[a-z-]*\) .*/\1/p' out); do
        check has "$root/docs/commands.md" "$option"
        check has man "$option"
    done
done

check says 2 'needs a case file' solve
check says 2 absent.case solve absent.case
check says 2 "unexpected 'two'" solve plane.case two
check says 2 'did you mean --json' solve plane.case --jsno
check says 2 'solve --help' solve plane.case --unheard-of
check says 2 'takes no value' solve plane.case --json=1
check says 2 'needs a value' solve plane.case --threads
check says 2 'needs a value' solve plane.case --field --json
check says 2 'given twice' solve plane.case --threads 1 --threads=2
for count in 0 -1 1.5 two 99999999999999999999999; do
    check says 2 'whole number' solve plane.case --threads $count
done
for size in 0 -1M 2X M nan inf 1MM; do
    check says 2 'not a size' solve plane.case --memory-limit $size
done
check says 2 portable solve plane.case --kernel abacus
check says 2 KEY=VALUE solve plane.case --set angle
check says 2 "did you mean 'angle'" solve plane.case --set angel=3
echo 'tolerence = 1e-3' | cat mirror.case - >slip.case
check says 2 slip.case:8 solve slip.case
check not test -s out

check says 2 '.png, .npy, .vtu or .csv' solve plane.case --field a.jpg
check says 2 .svg solve plane.case --plot a.png
check says 2 .vtu solve plane.case --mesh a.png
check says 2 'both name' solve plane.case --mesh a.vtu --field a.vtu
check says 2 'needs --field' solve plane.case --part defect
check says 2 'needs --field FILE.png' solve plane.case --field a.npy --show real
check says 2 'total, scattered, defect' solve plane.case --field a.npy --part all
for window in 0:1 0:1,2 0:1,2:3,4 1:0,0:1 0:1,1:1 0:one,0:1 0:1/0,0:1 -1e308:1e308,0:1; do
    check says 2 --window solve plane.case --field a.npy --window $window
done
for resolution in 1 5x 5x0 x5 5x5x5 20001x2 6000x6000; do
    check says 2 --resolution solve plane.case --field a.npy --resolution $resolution
done
check not test -e a.npy

cp mirror.case ./-odd.case
check exits 0 solve --print-case -- -odd.case
finish
