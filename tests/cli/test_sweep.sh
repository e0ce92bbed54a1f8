# Sweeps: their values, order, failed points, resuming, shards and merging.
. tests/cli/common.sh

sweep='sweep plane.case --vary aim=10:30:3 --vary depth=0.05,0.1'
check exits 0 $sweep --out all.csv --plot all.svg --threads 1
check has all.csv 'point,aim,depth,status,quantity,order,direction,x,z,efficiency,re,im,magnitude,'
check has all.svg 'order -1, depth = 0.05'
check not test -s out

# Stored files can be taken up only as long as this stays the same.
check has all.csv ,v1-8a92bd241de89463-6-1of1

# The key that bears only on the incident field runs fastest, although it was named first.
check test "$(column all.csv 2)" = '10 20 30 10 20 30'
check test "$(column all.csv 3)" = '0.05 0.05 0.05 0.1 0.1 0.1'
check not has err ' 0 with factorisations reused'

# A point has the very bits of a single solve.
check exits 0 solve plane.case --json
check near "$(awk -F, '$1 == 5 && $5 == "probe" { print $11 }' all.csv)" "$(member out '"x"' re)" 0

check exits 0 sweep mirror.case --vary ' Angle = -0.1:0.3:5' --out round.csv
check test "$(column round.csv 2)" = '-0.1 0 0.1 0.2 0.3'
check test "$("$FURROW" sweep mirror.case --vary angle=-0.1:0.3:5 --out /dev/stdout --quiet)" = \
    "$(cat round.csv)"
check exits 0 sweep mirror.case --set 'param status=0' --set angle=status --vary status=1,2 \
    --out clash.csv
check has clash.csv 'point,param.status,status,'
check exits 0 merge clash.csv --out copy.csv
check cmp -s clash.csv copy.csv

# A failed point is recorded, whatever the case file is called, and the sweep goes on.
mkdir odd
cp mirror.case 'odd/=1+1, "a".case'
check says 3 '2 failed' sweep mirror.case --vary wavelength=-1,2,0,3 --out failed.csv --plot failed.svg
check test "$(column failed.csv 3)" = 'failed converged failed converged'
check has failed.csv 'wavelength: '
check exits 3 sweep 'odd/=1+1, "a".case' --vary wavelength=-1,2,0,3 --out elsewhere.csv
check cmp -s failed.csv elsewhere.csv
check says 3 '2 failed' sweep mirror.case --vary wavelength=-1,2,0,3 --out failed.csv
check says 1 '2 ran out of memory' sweep plane.case --vary aim=1,2 --memory-limit 200k --out small.csv
check test "$(column small.csv 3)" = 'no_memory no_memory'

check says 2 'needs --out' sweep plane.case --vary aim=0:1:2
check says 2 'needs --vary' sweep plane.case --out no.csv
for vary in aim =1 '@sum(1)=0:1:2' aim=0:1 aim=0:1:0 aim=0:1:2.5 aim=0:1:1 aim=1:1:2 aim=1,,2 \
    aim=0:1:1000001 aim=0:1e308:5; do
    check says 2 --vary sweep plane.case --vary "$vary" --out no.csv
done
check says 2 "did you mean 'depth'" sweep plane.case --vary dpeth=0:1:200 --out no.csv
check says 2 probe sweep plane.case --vary probe=1,2 --out no.csv
check says 2 'the limit is 1000000' sweep plane.case --vary aim=0:1:1001 --vary depth=0:1:1000 \
    --out no.csv
check says 2 'given twice' sweep plane.case --vary aim=1 --vary AIM=2 --out no.csv
check says 2 'exclude each other' sweep plane.case --vary wavelength=1,2 --vary wavenumber=1,2 \
    --out no.csv
for shard in 0/2 3/2 1 1/0 1/2x; do
    check says 2 --shard $sweep --shard $shard --out no.csv
done
check says 2 'both name' $sweep --out no.svg --plot no.svg
check not test -e no.csv

# Wherever a kill cuts the file, the same command completes it.
first=$(head -n 1 all.csv | wc -c)
for bytes in 0 20 $first $((first + 30)) $(head -n 8 all.csv | wc -c) $(($(wc -c <all.csv) - 2)); do
    dd if=all.csv of=cut.csv bs=1 count=$bytes 2>/dev/null
    check exits 0 $sweep --out cut.csv
    check cmp -s cut.csv all.csv
done
check has err '1 point added'
check says 0 '0 points added' $sweep --out cut.csv

# Other files are refused and left as they are.
check says 2 'another case' $sweep --set wavelength=0.8 --out cut.csv
check says 2 'another case' sweep plane.case --vary aim=10:31:3 --vary depth=0.05,0.1 --out cut.csv
check says 2 'another case' sweep plane.case --vary aim=10:30:3 --out cut.csv
check says 2 'holds shard 1/1, not 1/2' $sweep --shard 1/2 --out cut.csv
check cmp -s cut.csv all.csv
printf 'my notes' >notes.csv
check says 2 'not a sweep file' $sweep --out notes.csv
check test "$(cat notes.csv)" = 'my notes'
check says 2 'mirror.case:1' $sweep --out mirror.case
sed 3d all.csv >gap.csv
check says 2 'rows are missing' $sweep --out gap.csv

# Shards, also more of them than there are points.
for shard in 1/4 2/4 3/4 4/4 1/7 2/7 3/7 4/7 5/7 6/7 7/7; do
    check exits 0 $sweep --shard $shard --out "${shard%/*}of${shard#*/}.csv"
done
check exits 0 merge 3of4.csv 1of4.csv 4of4.csv 2of4.csv --out merged.csv --plot merged.svg
check cmp -s merged.csv all.csv
check cmp -s merged.svg all.svg
check exits 0 merge ?of7.csv --out merged.csv
check cmp -s merged.csv all.csv

check says 2 'shard 2/4 is missing' merge 1of4.csv 3of4.csv --out no.csv
check has err 'shard 4/4 is missing'
check says 2 'cannot read absent.csv' merge ?of4.csv absent.csv --out no.csv
check says 2 'round.csv is foreign' merge round.csv ?of4.csv --out no.csv
check says 2 '2of7.csv is foreign' merge ?of4.csv 2of7.csv --out no.csv
check exits 0 $sweep --set wavelength=0.8 --shard 1/4 --out other.csv
check says 2 'other.csv is foreign' merge other.csv [234]of4.csv --out no.csv
check says 2 'both shard 1/4' merge ?of4.csv 1of4.csv --out no.csv
sed '$d' 4of4.csv >short.csv
check says 2 'short.csv, shard 4/4, is unfinished' merge [123]of4.csv short.csv --out no.csv
check says 2 'notes.csv is not a sweep file' merge notes.csv --out no.csv
check says 2 'one of the parts' merge ?of4.csv --out 1of4.csv
check says 2 'no part holds a point' merge 1of7.csv --out no.csv
check says 2 'needs --out' merge all.csv
check not test -e no.csv

# A stored file of format 1 stays readable, and its points that missed the tolerance are marked.
check says 0 '1 missed the tolerance' merge "$root/tests/fuzz/seeds/sweep/whole.csv" --out old.csv \
    --plot old.svg
check has old.svg 'not converged'
check no_temporary_files
finish
