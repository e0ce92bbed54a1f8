# Results of scenes with materials, as text, as JSON, in sweeps and in plots, against closed forms.
. tests/cli/common.sh

cat >glass.case <<END
wavelength = 1
surface = 0
substrate = 1.5
polarisation = te
incident = plane
angle = 0
probe = 0, -1
detector = 0, -1, 2, -1
tolerance = 1e-4
END

# list FILE NAME MEMBER: a number from the first row of a list.
list() {
    sed -n "/\"$2\": \\[/{n;p;}" "$1" >row
    member row '{' "$3"
}

# cell FILE POINT QUANTITY COLUMN
cell() {
    awk -F, -v point="$2" -v quantity="$3" -v name="$4" '
        NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i }
        $1 == point && $at["quantity"] == quantity { print $at[name]; exit }' "$1"
}

check exits 0 solve glass.case --json --plot a.svg
check near "$(list out transmitted efficiency)" 0.96 1e-4
check near "$(list out transmitted re)" 0.8 1e-4
check near "$(list out detectors power)" 1.92 2e-4
check near "$(member out '"absorbed"' absorbed)" 0 1e-9
check has out '"warnings": []'
check not has out magnitude
check has a.svg 'Transmitted orders'
check exits 0 solve glass.case --field u.csv --resolution 9
check has out 'Transmitted orders'
check has out 'detector 1'
check not has out absorb
check awk -F, 'NR == 2 { exit !($2 < -1 && $3 != "") }' u.csv

# At Brewster's angle TM is not reflected, and TE by ((n^2 - 1) / (n^2 + 1))^2.
brewster='--set angle=atan(1.5)*180/pi'
check exits 0 solve glass.case $brewster --set polarisation=unpolarised --json --field a.png --resolution 9
check near "$(list out orders efficiency)" 0.0739645 1e-4
check near "$(list out orders magnitude)" 0.271964 1e-4
check test "$(list out orders re)" = null
check exits 0 solve glass.case --set polarisation=unpolarised
check not has out nan
check says 2 'no real part' solve glass.case --set polarisation=unpolarised --field a.png --show real
check exits 0 sweep glass.case $brewster --vary polarisation=te,tm,unpolarised --out a.csv --plot a.svg
check near "$(cell a.csv 1 order efficiency)" 0.147929 1e-4
check near "$(cell a.csv 2 transmitted efficiency)" 1 1e-4
check near "$(cell a.csv 2 detector order)" 1 0
check near "$(cell a.csv 3 order magnitude)" 0.271964 1e-4
check test "$(cell a.csv 3 order re)" = ''
check has a.svg Detectors
check not has a.svg Absorption

# A metal of index 1 + 2i reflects a half. A layer of it takes all but exp(-4 pi Im n depth) of the rest.
metal='--set layer=1+2i,-0.05 --set substrate=1+2i --set detector='
check exits 0 solve glass.case $metal --json
check near "$(member out '"absorbed"' absorbed)" 0.5 1e-4
check near "$(sed -n 's/.*"layers": \[\(.*\)\].*/\1/p' out)" 0.357695 1e-4
check near "$(member out '"substrate"' substrate)" 0.142305 1e-4
check has out '"transmitted": []'
check exits 0 solve glass.case $metal
check has out 'absorbed in layer 1'
check not has out walls
check exits 0 sweep glass.case $metal --vary angle=0,10 --out b.csv --plot b.svg
check near "$(cell b.csv 1 absorbed efficiency)" 0.5 1e-4
check near "$(cell b.csv 1 absorbed_layer efficiency)" 0.357695 1e-4
check has b.svg 'absorbed in the substrate'

# A pit scatters to both sides, and a sweep's row has the bits of the solve.
pit='--set defect=-0.1*cos(pi*x)^4 --set defect_range=-0.5,0.5 --set cross_section=yes
    --set far_field_below=20 --set detector= --set tolerance=1e-2'
check exits 0 solve glass.case $pit --json --plot c.svg
mv out pit.json
check has c.svg 'Far field below'
check exits 0 sweep glass.case $pit --vary angle=0 --out c.csv
check near "$(cell c.csv 1 far_field_below im)" "$(list pit.json far_field_below im)" 0
for side in above below; do
    check near "$(cell c.csv 1 cross_section_$side efficiency)" "$(member pit.json "\"$side\"" $side)" 0
    check not near "$(member pit.json "\"$side\"" $side)" 0 1e-5
done
finish
