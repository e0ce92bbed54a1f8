# awk -v group=GROUP -f difference.awk REFERENCE RESULT: the largest difference in a group, such as
# probes or orders, over its largest reference value. Each file is Furrow's JSON or has lines
# "probe x z re im". Fails unless all values are there.

function keep(file, real, imaginary) {
    if (real !~ /^[-+.0-9eE]+$/ || imaginary !~ /^[-+.0-9eE]+$/)
        bad = 1
    count[file]++
    re[file, count[file]] = real
    im[file, count[file]] = imaginary
}

function member(object, name) {
    sub(".*\"" name "\": *", "", object)
    sub(/[ ,].*/, "", object)
    return object
}

function read_json(file,    list, objects, n, i) {
    list = text[file]
    if (!sub(".*\"" group "\": *\\[", "", list))
        return
    sub(/\].*/, "", list)
    n = split(list, objects, "}")
    for (i = 1; i < n; i++)
        keep(file, member(objects[i], "re"), member(objects[i], "im"))
}

function larger(most, x, y) {
    return x * x + y * y > most * most ? sqrt(x * x + y * y) : most
}

FNR == 1 { files++ }
$1 == "probe" { keep(files, $4, $5) }
{ text[files] = text[files] " " $0 }

END {
    read_json(1)
    read_json(2)
    if (bad || !count[1] || count[1] != count[2])
        exit 1
    for (i = 1; i <= count[1]; i++) {
        size = larger(size, re[1, i], im[1, i])
        error = larger(error, re[1, i] - re[2, i], im[1, i] - im[2, i])
    }
    printf "%.1e\n", error / size
}
