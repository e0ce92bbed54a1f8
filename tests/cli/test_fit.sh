# furrow fit, on files that furrow sweep has written.
. tests/cli/common.sh

mkdir cases saved
printf 'wavelength (um), n, k\n0.3, 3, 0.5\n2, 2, 0.1\n' >'cases/a metal.csv'
cat >cases/line.case <<END
param width = 0.4
param extra = 0
param spare = 1
unit = um
period = 1
wavelength = 1.5
material metal = file(a metal.csv)
surface = (0.05 + extra)*cos(2*pi*x)
layer = 1.5, -width
substrate = metal
polarisation = te
incident = plane
angle = 10
probe = 0, 0.5
tolerance = 1e-3
END
check exits 0 sweep cases/line.case --set width=0.43 --vary polarisation=te,tm \
    --vary wavelength=1.4,1.8 --vary angle=10,20 --out all.csv
set -- fit cases/line.case --data all.csv

check exits 0 "$@" --free width --json --plot fit.svg --save saved/line.case
check near "$(member out '"width": {"value' value)" 0.43 1e-4
check has out '"converged": true'
check has fit.svg 'Residuals'
check has fit.svg 'absorbed'
check has saved/line.case 'file("../cases/a metal.csv")'
check exits 0 fit saved/line.case --data all.csv --free width --json
check near "$(member out '"steps' steps)" 0 1
check says 0 'width ends on its upper bound, 0.42' "$@" --free 'width=:0.21*2' --json
check has out '"bound": "upper"'
check says 0 'do not determine spare' "$@" --free width,spare
check has out unknown
check says 0 'cannot tell width and extra apart' "$@" --free width --free extra \
    --set 'surface=0.05*cos(2*pi*x)' --set 'layer=1.5, -width - extra'

printf 'wavelength [nm];order;efficiency [%%];deviation\n1400;0;90;1\n1600;0;5;1\n1800;0;90;1\n' >odd.csv
check says 3 'the model does not fit' fit cases/line.case --data odd.csv --free width --json
check has out '"converged": false'

check says 2 'needs --free' "$@"
check says 2 "'width=1' is not NAME or NAME=LOW:HIGH" "$@" --free width=1
check says 2 'must be below' "$@" --free width=1:0
check says 2 'takes no bounds' "$@" --free defect=0:1
check says 2 'all.csv:1: the column angle' "$@" --free angle
check says 2 'none.csv' fit cases/line.case --data none.csv --free width
cp all.csv copy.csv
check exits 2 "$@" --free width --save all.csv
check exits 2 "$@" --free width --save 'cases/a metal.csv'
check cmp -s all.csv copy.csv

# The pit of plane.case is -0.1 deep at its middle.
check exits 0 sweep plane.case --set far_field=-75:75:7 --vary aim=-30,30 --out pit.csv
check exits 0 fit plane.case --set defect= --set defect_range=-0.5,0.5 --data pit.csv \
    --free defect --json --plot pit.svg --save pit.case
check near "$(member out '"x": 0,' height)" -0.1 0.002
check near "$(member out '"x": 0.25,' height)" -0.025 0.002
check has pit.svg 'recovered'
check exits 0 solve pit.case

check no_temporary_files
finish
