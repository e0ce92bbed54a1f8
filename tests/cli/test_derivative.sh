# furrow solve --derivative, against closed forms.
. tests/cli/common.sh

# slope FILE NAME LIST MEMBER: a number from the first row of a list of derivatives.
slope() {
    sed -n "/^    \"$2\": {/s/.*\"$3\": \\[\\({[^}]*}\\).*/\\1/p" "$1" >row
    member row '{' "$4"
}

# Glass of index n transmits 4n / (n + 1)^2, and raising it by h turns r by exp(-2ikh).
cat >glass.case <<END
param n = 1.5
param h = 0
wavelength = 2*pi
surface = h
substrate = n
polarisation = te
incident = plane
angle = 0
END
check exits 0 solve glass.case --derivative 'n, H' --derivative wavelength --json
check near "$(slope out n transmitted efficiency)" -0.128 1e-5
check near "$(slope out n orders re)" -0.32 1e-5
check near "$(slope out n orders magnitude)" 0.32 1e-5
check near "$(slope out h orders im)" 0.4 1e-5
check near "$(slope out wavelength orders efficiency)" 0 1e-5
check has out '"n": {"converged": true, "error_estimate": '
check exits 0 solve glass.case --derivative n
check has out 'Transmitted orders: derivatives by n'
check has out -1.2800
check exits 0 solve glass.case --json
check not has out derivatives

# On a Wood anomaly there is none, and the results are still given.
wood='solve mirror.case --set surface=0.1*cos(2*pi*x) --set boundary=neumann --set wavelength=1'
check exits 3 $wood --derivative angle --json
check has out '  "converged": true,'
check has out '"angle": {"converged": false'
check exits 3 $wood --derivative angle
check has out 'DERIVATIVES by angle'

check says 2 "did you mean 'depth'" solve plane.case --derivative dpeth
check not test -s out
check says 2 'given twice' solve plane.case --derivative depth,DEPTH
check says 2 'not a parameter' solve plane.case --derivative depth,
check says 2 probe solve mirror.case --derivative probe
finish
