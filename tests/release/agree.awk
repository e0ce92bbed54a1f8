# awk -f agree.awk STORED NEW: whether a JSON or sweep file says what the stored one does.
# Each result lies within the tolerance of the truth, so two may differ by twice the tolerance, in
# units of their group's largest value. A sweep file needs -v tolerance=T. JSON may gain members.

function size(v) {
    return v < 0 ? -v : v
}

function is_number(v) {
    return v ~ /^-?[0-9][-+.e0-9]*$/
}

function keep(place, group, name, v) {
    value[side, place] = v
    if (side == 2)
        return
    group_of[place] = group
    name_of[place] = name
    if (name ~ /^(re|im)$/ && size(v) > largest[group])
        largest[group] = size(v)
}

function allowed(name, group, stored) {
    if (name ~ /^(re|im|magnitude)$/)
        return 2 * tolerance * largest[group]
    if (name ~ /^(efficiency|guided_share|error)$/)
        return 4 * tolerance
    return 1e-12 * size(stored)
}

function agrees(place,    old, new, name) {
    if (!((2, place) in value))
        return 0
    old = value[1, place]
    new = value[2, place]
    name = name_of[place]
    if (is_number(old) != is_number(new))
        return 0
    if (name == "message")
        return (old == "") == (new == "")
    # These describe the discretisation, which is free to change.
    if (name ~ /^(error_estimate|energy_balance|residual|unknowns|degree|bloch_points|iterations)$/)
        return 1
    return is_number(old) ? size(new - old) <= allowed(name, group_of[place], old) : old "" == new ""
}

FNR == 1 {
    side++
    is_json = $0 == "{"
}

is_json && /^  "/ {
    split($0, part, "\"")
    member = part[2]
    row = 0
    text = substr($0, length(member) + 7)
    sub(/,$/, "", text)
    keep(member, member, member, text)
    # The published scheme has no tolerance, and solves its system to 1e-6.
    if (side == 1 && (member == "tolerance" || member == "format"))
        tolerance = member == "tolerance" && is_number(text) ? text : 1e-5
}

is_json && /^    \{/ {
    row++
    gsub(/[ {}"]/, "")
    for (i = split($0, pairs, ","); i > 0; i--)
        if (split(pairs[i], pair, ":") == 2)
            keep(member " " row " " pair[1], member " rows", pair[1], pair[2])
    rows[side, member] = row
}

!is_json {
    gsub(/"[^"]*"/, "text")
    columns = split($0, cell, ",")
    for (i = 1; i <= columns; i++) {
        if (FNR == 1) {
            heading[i] = cell[i]
            quantity = cell[i] == "quantity" ? i : quantity
        }
        keep("line " FNR " " heading[i], cell[1] " " cell[quantity], heading[i], cell[i])
    }
    rows[side, "lines"] = FNR
    rows[side, "columns"] = columns
}

END {
    for (place in name_of)
        if (!agrees(place))
            faults = faults place ": " value[1, place] " became " value[2, place] "\n"
    for (key in rows) {
        split(key, part, SUBSEP)
        if (part[1] == 1 && rows[key] != rows[2, part[2]])
            faults = faults "the number of " part[2] " has changed\n"
    }
    printf "%s", faults
    exit side != 2 || faults != ""
}
