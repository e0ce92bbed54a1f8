# Sweep files that a spreadsheet has saved again resume and merge.
. tests/cli/common.sh

cp "$root"/tests/cli/resaved/* .
for file in resume-*.csv; do
    check exits 0 sweep sweep.case --vary angle=10:40:4 --out $file
    check has err '2 points added'
    case $file in
    *digits* | *rounded*) check has err "warning: $file has lost digits" ;;
    *) check not has err warning ;;
    esac
    check exits 0 merge $file --out merged.csv
    check cmp -s merged.csv $file
done

sweep='sweep plane.case --vary aim=10.125,95,30.5 --set defect= --set defect_range= --set far_field='
check exits 3 $sweep --out whole.csv
sed '$d' whole.csv >begun.csv

# Rows with a message, which may hold commas, stand apart.
by_fields() {
    awk -F, -v OFS="$1" -v quote="$2" -v mark="$3" '{
        message = match($0, /,".*",/) ? substr($0, RSTART + 1, RLENGTH - 2) : ""
        sub(/,".*",/, ",@,")
        for (i = 1; i <= NF; i++) {
            if ($i ~ /^[-0-9][-+.e0-9]*$/)
                sub(/\./, mark, $i)
            $i = $i == "@" ? message : quote $i quote
        }
        print }'
}

resave() {
    case $1 in
    mark) printf '\357\273\277' && cat ;;
    crlf) awk '{ printf "%s\r\n", $0 }' ;;
    cr) tr '\n' '\r' ;;
    unended) awk '{ printf "%s%s", (NR > 1 ? "\n" : ""), $0 }' ;;
    blank) awk 'NR == 1 { print "" } { print; print NR % 2 ? "" : ",,,,,,,,,,,,,,,,," }' ;;
    wide) sed 's/$/,,/' ;;
    quotes) by_fields , '"' . ;;
    quoted-commas) by_fields , '"' , ;;
    semicolons) echo 'sep=;' && by_fields ';' '' , ;;
    tabs) by_fields "$(printf '\t')" '' . ;;
    utf-16) printf '\377\376' && resave tabs | resave crlf | sed 's/./&@/g; s/$/%/' |
        tr -d '\n' | sed 's/%/%@/g' | tr '@%' '\000\n' ;;
    keys) sed 's/,10\.125,/,10.13,/' ;;
    esac
}

for way in mark crlf cr unended blank wide quotes quoted-commas semicolons tabs utf-16 keys; do
    resave $way <begun.csv >$way.csv
    check says 3 '1 point added' $sweep --out $way.csv
    check not has err warning
    check cmp -s $way.csv whole.csv
    [ $way != keys ] || continue
    resave $way <whole.csv >$way.csv
    check exits 0 merge $way.csv --out merged-$way.csv
    check cmp -s merged-$way.csv whole.csv
done

# Rounding shows also where only the efficiencies have suffered.
awk -F, -v OFS=, '$4 == "order" { $9 = sprintf("%.4f", $9) } { print }' whole.csv >rounded.csv
check says 0 'has lost digits' merge rounded.csv --out merged-rounded.csv

# What cannot be undone is refused with its cause, and left alone.
sed '1s/$/,notes/' whole.csv >added.csv
check says 2 "'notes' stands where sweep belongs" $sweep --out added.csv
check has added.csv notes
sed '2s/,converged,probe,,,0.25,/,converged,probe,,,1-Jan,/' whole.csv >date.csv
check says 2 "date.csv:2: the field x is damaged: it holds '1-Jan'" merge date.csv --out no.csv
finish
