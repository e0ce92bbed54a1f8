# What furrow solve prints and writes.
. tests/cli/common.sh

# A quarter of a wavelength above a mirror, the field is -2i.
check exits 0 solve mirror.case --json
check near "$(member out '"x"' im)" -2 2e-3
check near "$(member out '"order"' efficiency)" 1 2e-3
check has out '"format": 1,'
check has out '"converged": true,'
check has out '"far_field": []'
check has err 'peak memory'
check exits 0 solve mirror.case --quiet
check has out Converged
check has out 'Energy balance'
check not test -s err

check exits 0 solve plane.case
check has out 'Far field'
check exits 0 solve plane.case --json
mv out plain.json
check exits 0 solve plane.case --json --threads 3 --kernel portable --memory-limit 1.5GiB
check cmp -s out plain.json
check says 1 limit solve plane.case --memory-limit 100k
check says 1 'the field map needs at least' solve plane.case --memory-limit 50M --field a.npy \
    --resolution 4000x4000

# The record repeats the run.
check exits 0 solve plane.case --set depth=0.05 --set angle=-10 --json
mv out changed.json
check not cmp -s changed.json plain.json
check exits 0 solve plane.case --set depth=0.05 --set angle=-10 --print-case
check has out 'boundary = dirichlet'
mv out record.case
check exits 0 solve record.case --json
check cmp -s out changed.json
check exits 0 solve plane.case --json --print-case
check has out '"case": "param depth = 0.1\nparam'

# Files do not change the numbers, and the map agrees with the probe.
check exits 0 solve plane.case --json --field a.csv --field a.npy --field a.vtu --field a.PNG \
    --window '-period/4:0.75,-0.5:max(1, 1.5)' --resolution 3x5 --plot a.svg --mesh mesh.vtu
check cmp -s out plain.json
check has err 'false patterns'
check test "$(wc -l <a.csv)" -eq 16
check has a.csv '0.25,-0.5,,'
check near "$(awk -F, '$1 == 0.25 && $2 == 0.5 { print $3 }' a.csv)" "$(member out '"x"' re)" 1e-6
check test "$(wc -c <a.npy)" -eq $((128 + 8 * 8 + 15 * 16))
check has a.vtu 'NumberOfPoints="15"'
check has mesh.vtu '</VTKFile>'
check test "$(tail -c 8 a.PNG | od -An -tx1 | tr -d ' \n')" = 49454e44ae426082
check has a.svg 'Far field that the defect adds'
check has a.svg 'Orders of the grating'

check exits 0 solve mirror.case --field a.csv --window 0:1,0.5:1 --resolution 2 --part scattered
check near "$(awk -F, 'NR == 2 { print $4 }' a.csv)" -1 2e-3
check exits 0 solve mirror.case --field a.csv --window 0:1,0.5:1 --resolution 2 --part defect
check near "$(awk -F, 'NR == 2 { print $4 }' a.csv)" 0 1e-9

check exits 0 solve mirror.case --field a.npy --resolution 4 --print-case
check has out 'check_field = no'
check exits 0 solve mirror.case --field a.npy --resolution 4 --print-case --set probe=
check has out 'check_field = yes'

# The default window holds the source, and a picture of it is small.
check exits 0 solve plane.case --set incident=point --set source=4,6 --field a.png --field a.csv \
    --resolution 90 --part total --show magnitude --plot a.svg
check awk -F, 'END { exit !($1 > 4 && $2 > 6) }' a.csv
check test "$(wc -c <a.png)" -lt 400000
check has a.svg 'Far field of the total field'

paper='solve plane.case --set incident=point --set source=0,1 --set method=paper --set mesh_size=0.1
    --set bloch_points=2'
check exits 0 $paper --set probe= --set far_field= --field paper.npy --resolution 4
check has out 'not by tolerance'
check has out 'asks for no numbers'

# A result that misses its tolerance is still printed and written.
check says 3 stalled solve "$root/tests/reference/point-k10.case" --set method=paper --json \
    --set mesh_size=0.3 --set bloch_points=2 --set preconditioner=ilu0 --mesh stalled.vtu
check has out '"converged": false,'
check has out '"error_estimate": null,'
check has out '"re": '
check test -s stalled.vtu

# What was read from a profile is said, and the profile is never written over.
mkdir data
printf '0,0\n0.25,0.1\n0.5,0\n0.75,-0.1\n1,0\n' >data/scan.csv
sed 's/^surface = .*/surface_file = scan.csv/' mirror.case >data/scan.case
check says 0 scan.csv solve data/scan.case --print-case
check says 2 'a file that the case reads' solve data/scan.case --field ./data/scan.csv
check no_temporary_files
finish
