# Sweeps over words and in equal ratios, on several threads, and their plots.
. tests/cli/common.sh

sweep='sweep mirror.case --vary boundary=dirichlet,neumann --vary wavelength=3:3000:4:log'
check exits 0 $sweep --out words.csv --plot words.svg
check test "$(column words.csv 2 | tr -s ' ' '\n' | uniq | tr '\n' ' ')" = 'dirichlet neumann '
check test "$(column words.csv 3)" = '3 30 300 3000 3 30 300 3000'
check near "$(awk -F, '$1 == 1 && $5 == "order" { print $11 }' words.csv)" -1 2e-3
check near "$(awk -F, '$1 == 5 && $5 == "order" { print $11 }' words.csv)" 1 2e-3
check has words.svg 'order 0, neumann'
check has words.svg '>10<'
check exits 0 $sweep --out words.csv --plot linear.svg --log none
check not has linear.svg '>10<'
check exits 0 $sweep --shard 1/2 --out 1.csv
check exits 0 $sweep --shard 2/2 --out 2.csv
check exits 0 merge 2.csv 1.csv --out merged.csv --plot merged.svg
check cmp -s merged.csv words.csv
check cmp -s merged.svg words.svg
check says 2 'another case' sweep mirror.case --vary boundary=neumann,dirichlet \
    --vary wavelength=3:3000:4:log --out words.csv

# A word may hold commas in brackets, or name a file, whose samples the fingerprint then covers.
check exits 0 sweep mirror.case --vary 'surface=0, max(0, 0.1*cos(2*pi*x))' --out shapes.csv \
    --plot shapes.svg
check has shapes.csv '2,"max(0, 0.1*cos(2*pi*x))",converged'
check has shapes.svg '>max(0, 0.1*cos(2*pi*x))<'
printf '0 0\n0.25 0.1\n0.5 0\n0.75 -0.1\n1 0\n' | tee a.txt >b.txt
check exits 0 sweep mirror.case --vary surface_file=a.txt,b.txt --out files.csv
printf '0 0\n0.25 0.2\n0.5 0\n0.75 -0.2\n1 0\n' >a.txt
check says 2 'another case' sweep mirror.case --vary surface_file=a.txt,b.txt --out files.csv

check says 2 'boundary = nuemann' sweep mirror.case --vary boundary=dirichlet,nuemann --out no.csv
check says 2 'angle = 2o' sweep mirror.case --vary angle=10,2o --out no.csv
for vary in 0:1:3:log -1:1:3:log 1:2:3:lin 1:2:log 1e-300:1e300:3:log; do
    check says 2 --vary sweep mirror.case --vary angle=$vary --out no.csv
done
check says 2 'x, y, colour' $sweep --out no.csv --plot no.svg --log x,z
check says 2 'needs --plot' $sweep --out no.csv --log x
check not test -e no.csv

# Threads change no byte, with failed points too.
sweep='sweep mirror.case --set surface=0.1*cos(2*pi*x) --vary wavelength=2,-1,1.5,0.9 --vary angle=-30:30:5'
check exits 3 $sweep --threads 1 --out one.csv --plot map.svg
for threads in 2 7; do
    rm -f many.csv
    check exits 3 $sweep --threads $threads --out many.csv
    check cmp -s many.csv one.csv
done

# Two keys make a map, with the failed points marked.
check has map.svg '>Order 0<'
check has map.svg 'data:image/png'
check has map.svg '>none<'
check says 0 'stays linear' merge one.csv --out copy.csv --plot curves.svg --plot-as curves --log x,y
check not has curves.svg 'data:image/png'
check has curves.svg 'order 0, angle = 15'
check says 2 'two keys' merge words.csv --out merged.csv --plot no.svg --plot-as map

# Warnings reach standard error once, the file at each point, and JSON.
mkdir data
awk 'BEGIN { for (i = 0; i <= 20; i++) print i / 20, i == 7 ? "NaN" : cos(i * 0.314159265359) / 10 }' \
    >data/lost.txt
sed 's/^surface = .*/surface_file = lost.txt/' mirror.case >data/lost.case
check exits 0 sweep data/lost.case --vary angle=0,10 --out lost.csv --quiet
check test "$(grep -c 'furrow: warning: .*lost.txt' err)" -eq 1
check test "$(grep -c 'warning: .*lost.txt' lost.csv)" -eq 4
check not has lost.csv data/
check says 0 'furrow: warning: ' solve data/lost.case --json --quiet
check test "$(sed -n '/"warnings": \[$/{n;p;}' out | grep -c lost.txt)" -eq 1
finish
