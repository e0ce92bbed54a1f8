# The dense routines against OpenBLAS.

# OpenBLAS falls back on a slow kernel for a processor that it does not know. So it also runs those
# that suit Furrow's kernel $1, and each row takes its best.
time_openblas() {
    "$work/kernels" openblas >"$work/openblas-own" || return
    case $1 in
    avx512) cores=SkylakeX ;;
    avx2) cores='Haswell Zen' ;;
    *) cores= ;;
    esac
    for core in $cores; do
        OPENBLAS_CORETYPE=$core "$work/kernels" openblas >"$work/openblas-$core" || return
    done
}

section_kernels() {
    heading 'Dense routines on one core, in Gflop/s' OpenBLAS Furrow ratio
    echo 'int main(void) { return 0; }' >"$work/empty.c"
    if ! $CC -o "$work/empty" "$work/empty.c" -lopenblas 2>/dev/null; then
        echo '  Skipping OpenBLAS: it is not installed.'
        return 0
    fi
    compile_with_library kernels -lopenblas || failed 'cannot build kernels.c' || return 0
    "$work/kernels" furrow ${KERNEL:+"$KERNEL"} >"$work/ours" 2>"$work/errors" &&
        time_openblas "$(sed 1q "$work/ours")" 2>"$work/errors" ||
        failed 'the dense routines' || return 0
    awk 'FNR == 1 { core = $1; next }
         FILENAME ~ /ours$/ { print best[FNR], by[FNR], $0; next }
         $1 > best[FNR] { best[FNR] = $1; by[FNR] = core }' "$work"/openblas-* "$work/ours" \
        >"$work/rates"
    while read -r theirs core ours label; do
        row "$label" "$theirs" "$ours" "$ours / $theirs"
    done <"$work/rates"
    echo "  Furrow's kernel: $(sed 1q "$work/ours"). OpenBLAS's best:" \
        "$(cut -d ' ' -f 2 "$work/rates" | sort -u | paste -s -d ' ' -)."
}
