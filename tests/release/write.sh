#!/bin/sh
# write.sh PROGRAM FOLDER: write into the folder what stored/ holds from release 1.0.0.
set -u
program=$1
mkdir -p "$2" && out=$(cd "$2" && pwd) && cd tests/release/cases || exit 1
status=0

run() {
    "$program" "$@" --quiet || status=1
}

for file in *.case; do
    run solve "$file" --json >"$out/${file%.case}.json"
    run solve "$file" --print-case >"$out/${file%.case}.record"
done
run solve words.case --set speed=300 --set layer=0.02 --set i=2 --set 'param width=0.3' \
    --set 'probe=width, 1' --json --print-case >"$out/set.json"
run paper --example 3 --bloch-points 4 --mesh-size 0.6 --json >"$out/example.json"

plane='sweep plane.case --set tolerance=1e-3 --vary angle=10:30:3 --vary depth=0.05,0.1'
run $plane --out "$out/plane.csv"
for shard in 1 2 3; do
    run $plane --shard $shard/3 --out "$out/plane-$shard.csv"
done
run sweep words.case --set tolerance=1e-3 --vary speed=300,343 --vary layer=0.03 --vary i=2 \
    --vary unit=2 --vary polarisation=0:10:2 --vary power=1 --vary magnitude=0 --out "$out/words.csv"
"$program" sweep files.case --set tolerance=1e-2 --vary wavelength=-1,2 --out "$out/failed.csv" \
    2>/dev/null
[ $? -eq 3 ] && exit $status
