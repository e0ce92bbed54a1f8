# Against release 1.0.0, which is built from git unless RELEASE names its program.

release_commit=8c6d213

have_release() {
    [ -z "${RELEASE:-}" ] || return 0
    git cat-file -e "$release_commit^{commit}" 2>/dev/null || return
    folder=$BUILD/bench/$release_commit
    if [ ! -x "$folder/build/furrow" ]; then
        mkdir -p "$folder"
        git archive "$release_commit" | tar -x -f - -C "$folder"
        (cd "$folder" && MAKEFLAGS='' "${MAKE:-make}" -s -j 2 program BUILD=build CC="$CC") \
            >"$work/errors" 2>&1 || failed 'cannot build the release' || return
    fi
    RELEASE=$folder/build/furrow
}

release_heading() {
    heading "$1" 1.0.0 now ratio
    have_release && return
    echo "  Skipping: this is no git checkout with commit $release_commit."
    return 1
}

# Solve a case with both programs, the release first.
solve_both() {
    solve_with "$RELEASE" "$1" || return
    old_seconds=$seconds old_megabytes=$megabytes
    cp "$work/output" "$work/old.json"
    solve "$1"
}

section_release() {
    release_heading 'The impenetrable reference cases' || return 0
    product=1 count=0
    for file in $(git ls-tree --name-only "$release_commit" "$cases/" | grep '\.case$'); do
        solve_both "$file" || continue
        speedup "$(basename "$file" .case)" "$old_seconds" "$seconds"
        product=$(calculate "$product * $old_seconds / $seconds") count=$((count + 1))
    done
    [ "$count" -eq 0 ] || row 'geometric mean' '' '' "$product ^ (1 / $count)"
}

# hard CASE GROUP
hard() {
    solve_both "$here/cases/$1.case" && difference "$2" "$work/old.json" || return 0
    speedup "$1, time" "$old_seconds" "$seconds"
    row '    peak memory in MB' "$old_megabytes" "$megabytes" "$old_megabytes / $megabytes"
    remark '    difference of the results' '' "$error"
}

section_hard() {
    release_heading 'Expensive cases' || return 0
    hard fine-grating-bump far_field
    hard tall-defect far_field
    hard coarse-grating-pit far_field
    hard deep-coarse-grating orders
    solve "$here/cases/soft-x-ray.case" || return 0
    remark 'soft-x-ray, time' refused "$(duration "$seconds")"
    remark '    peak memory in MB' '' "$megabytes"
}
