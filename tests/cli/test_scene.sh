# The drawing of a scene, which needs no solve.
. tests/cli/common.sh

check exits 0 solve plane.case --scene a.svg --set 'probe = 0.25, 0.5; 0, 900'
check not test -s out
for text in 'The scene at wavelength 0.9' 'cover: n = 1' 'substrate: solid' 'without the defect' \
    'plane wave' 'probes (not all shown)'; do
    check has a.svg ">$text<"
done
check not has a.svg scan
check exits 0 solve plane.case --scene a.svg --window 0:6.2,-1:0.5 --json
check has a.svg 'heights drawn 2 times'
check has out '"converged": true'

cat >stack.case <<END
period = 1
wavelength = 0.6
surface = 0
layer = 0.2 + 3i, above - 0.1
substrate = 1.5
defect_body = 2, circle(0, 0.5, 0.2)
polarisation = te
incident = point
source = 1, 1
detector = -1, -0.5, 1, -0.5
END
check exits 0 solve stack.case --scene a.svg
for text in 'layer 1: n = 0.2 + 3i' 'substrate: n = 1.5' 'defect body 1: n = 2' source detectors; do
    check has a.svg ">$text<"
done
check not has a.svg solid

awk 'BEGIN { for (i = 0; i <= 300; i++) print i / 100, 0.1 * cos(i * 0.0628318530718) + i / 1000 }' >scan.txt
check exits 0 solve mirror.case --set surface_file=scan.txt --set surface_level=yes \
    --set surface_fold=yes --scene a.svg
check has a.svg "The surface's scan as read"
check has a.svg 'The period made from it'
check says 2 .svg solve plane.case --scene a.png
finish
