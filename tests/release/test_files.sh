# The files that users of release 1.0.0 have: case files, records, JSON and sweep files.
. tests/cli/common.sh

release=$root/tests/release
stored=$release/stored

# agrees STORED NEW
agrees() {
    awk -v tolerance="${tolerance:-1e-3}" -f "$release/agree.awk" "$stored/$1" "$2"
}

rewrite() (
    cd "$root" && sh tests/release/write.sh "$FURROW" "$scratch/new"
)

check rewrite
for file in "$stored"/*.json "$stored"/plane*.csv "$stored/words.csv"; do
    check agrees "${file##*/}" "new/${file##*/}"
done
tolerance=1e-2
check agrees failed.csv new/failed.csv
tolerance=

# A record is written as it was, and read as what it stands for.
for file in "$stored"/*.record; do
    name=$(basename "$file" .record)
    check cmp "$file" "new/$name.record"
    check exits 0 solve "$file" --json
    check cmp out "new/$name.json"
done

# The comparison itself sees a wrong digit, a NaN and a lost row.
for change in 's/"re": 0\.\([0-9][0-9]\)/"re": 0.\10/' 's/"re": [^,]*/"re": nan/' '/"order": 0/d'; do
    sed "$change" new/plane.json >changed.json
    check not agrees plane.json changed.json >out
done

# A finished sweep is left as it is.
cp "$release"/cases/* "$stored"/*.csv .
plane='sweep plane.case --set tolerance=1e-3 --vary angle=10:30:3 --vary depth=0.05,0.1'
check exits 0 $plane --out plane.csv --plot plane.svg
check cmp plane.csv "$stored/plane.csv"
check has plane.svg 'order -1, depth = 0.05'

# One that was cut off inside its fourth point keeps the first three, and gains the rest.
check exits 0 $plane --out cut-off.csv
check agrees plane.csv cut-off.csv
check test "$(grep '^[123],' cut-off.csv)" = "$(grep '^[123],' "$stored/plane.csv")"

# Shards merge, also with one that is solved today.
check exits 0 merge plane-3.csv plane-1.csv plane-2.csv --out merged.csv
check cmp merged.csv "$stored/plane.csv"
check exits 0 merge plane-1.csv new/plane-2.csv plane-3.csv --out mixed.csv
check agrees plane.csv mixed.csv
check exits 0 merge words.csv --out merged-words.csv
check cmp merged-words.csv "$stored/words.csv"

finish
