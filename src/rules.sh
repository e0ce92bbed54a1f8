#!/bin/sh
# Write $BUILD/rules.mk for the Makefile, which passes its variables in the environment.
set -eu
export LC_ALL=C

version=$(sed -n 's/^#define FURROW_VERSION "\(.*\)"/\1/p' include/furrow.h)
major=${version%%.*}
empty_program='int main(void) { return 0; }'

# Store standard input as $BUILD/$1. Succeeds if that changed the file.
changed() {
    cat >"$BUILD/$1.new"
    if cmp -s "$BUILD/$1.new" "$BUILD/$1"; then
        rm "$BUILD/$1.new"
        return 1
    fi
    mv "$BUILD/$1.new" "$BUILD/$1"
}

# Whether the C text $1 compiles and links with the flags $2.
links() {
    printf '%b\n' "$1" >"$BUILD/probe.c"
    eval "$CC $CFLAGS $LDFLAGS $2 -o $BUILD/probe $BUILD/probe.c" >>"$BUILD/probe.log" 2>&1
}

# Print the flags $1 if the C text $2, by default an empty program, builds with them.
if_accepted() {
    if links "${2:-$empty_program}" "$1"; then
        printf '%s' "$1"
    fi
}

# Whether there are POSIX threads and C11 atomics, with the flags $1.
has_threads() {
    links '#include <pthread.h>\n#include <stdatomic.h>\nstatic atomic_size_t n;
static void *count(void *p) { n++; return p; }
int main(void) { pthread_t t; return pthread_create(&t, 0, count, 0) || pthread_join(t, 0); }' "$1"
}

# Print what the compiler and linker can do, as variables of make.
probe() {
    # A bare-metal linker accepts -shared too, but there -fPIC would only cost memory.
    library='#if !defined(__unix__) && !defined(__APPLE__)\n#error\n#endif
int furrow_probe(void);\nint furrow_probe(void) { return 0; }'
    pthread=$(if_accepted -pthread)
    threads=
    if [ "$OPENMP" != no ] && has_threads "$pthread"; then
        threads="-DFW_THREADS $pthread"
    elif [ "$OPENMP" = yes ]; then
        echo "OPENMP=yes, but $CC cannot build with threads: see $BUILD/probe.log" >&2
        exit 1
    fi
    echo '{ global: furrow_*; local: *; };' >"$BUILD/exports"
    name=libfurrow.so.$version
    flags=$(if_accepted "-shared -Wl,-soname,libfurrow.so.$major \
-Wl,--version-script=$BUILD/exports" "$library")
    if [ -n "$flags" ]; then
        # The threads of a context that was never freed must not lose their code to dlclose.
        flags="$flags $(if_accepted -Wl,-z,nodelete)"
    else
        name=libfurrow.$version.dylib
        flags=$(if_accepted "-dynamiclib -Wl,-exported_symbol,'_furrow_*' \
-install_name @rpath/libfurrow.$major.dylib" "$library")
    fi
    case " $LDFLAGS " in *" -static "*) flags= ;; esac
    echo "FW_THREADS = $threads"
    echo "FW_THREAD_LIBS = ${threads:+$pthread}"
    echo "FW_PIC = ${flags:+-fPIC $(if_accepted '-Werror -fno-semantic-interposition' | cut -c9-)}"
    echo "FW_PTHREAD = $pthread"
    echo "FW_SHARED = ${flags:+$BUILD/$name}"
    echo "FW_SHARED_FLAGS = $flags"
    rm -f "$BUILD/probe" "$BUILD/probe.c"
}

# The objects of the C files on standard input, on one line.
objects() {
    sed "s|^|$BUILD/objects/|; s|\\.c\$|.o|" | tr '\n' ' '
}

# A rule for each C file on standard input, with every header that it reaches.
compile_rules() {
    awk -v build="$BUILD" '
        function locate(name, folder,    roots, i, path, line) {
            split(folder " src/ include/ tests/", roots, " ")
            for (i = 1; i <= 4; i++) {
                path = roots[i] name
                if ((getline line <path) >= 0) {
                    close(path)
                    return path
                }
            }
            return ""
        }
        function scan(file,    line, part, names, count, i, folder) {
            while ((getline line <file) > 0)
                if (line ~ /^ *# *include *("|<furrow)/ && split(line, part, /["<>]/))
                    names[++count] = part[2]
            close(file)
            folder = file
            sub(/[^\/]*$/, "", folder)
            includes[file] = ""
            for (i = 1; i <= count; i++)
                includes[file] = includes[file] " " locate(names[i], folder)
        }
        function reach(file,    list, count, i) {
            if (seen[file] == NR)
                return
            seen[file] = NR
            printf " %s", file
            if (!(file in includes))
                scan(file)
            count = split(includes[file], list, " ")
            for (i = 1; i <= count; i++)
                reach(list[i])
        }
        {
            printf "%s/objects/%so:", build, substr($0, 1, length($0) - 1)
            reach($0)
            printf "\n\t$(FW_COMPILE) %s-c -o $@ %s\n", /^tests/ ? "-Itests " : "", $0
        }'
}

# A rule that links the C file $1 as the program $2.
program_rule() {
    object=$BUILD/objects/${1%.c}.o
    printf '%s: %s $(FW_STATIC)\n' "$2" "$object"
    printf '\t$(FW_LINK) $(FW_PTHREAD) -o $@ %s $(FW_STATIC) $(FW_LIBS)\n' "$object"
}

# The tests at any depth whose names end in $1 and whose paths contain a word of $TESTS.
# In reverse order, which starts the long ones of tests/solve early.
chosen_tests() {
    for file in $(find tests -name "test_*$1" 2>/dev/null | sort -r); do
        for word in ${TESTS:-tests/}; do
            case $file in *"$word"*) echo "$file" && break ;; esac
        done
    done
}

mkdir -p "$BUILD"
library_sources=$(find src -name '*.c' ! -path 'src/cli/*' | sort)
program_sources=$(find src -name '*.c' -path 'src/cli/*' | sort)
example_sources=$(find examples/c -name '*.c' 2>/dev/null | sort)
test_sources=$(chosen_tests .c)
test_scripts=$(chosen_tests .sh | tr '\n' ' ')
sources=$(printf '%s\n' $library_sources $program_sources $example_sources $test_sources)

if echo "$version|$BUILD|$CC|$AR|$CPPFLAGS|$CFLAGS|$LDFLAGS|$LDLIBS|$OPENMP|$(cksum <"$0")" |
    changed settings || [ ! -f "$BUILD/compiler.mk" ]; then
    rm -rf "$BUILD/objects" "$BUILD/compiler.mk" "$BUILD/probe.log" "$BUILD/sources"
    probe >"$BUILD/compiler.new"
    mv "$BUILD/compiler.new" "$BUILD/compiler.mk"
fi
if echo $library_sources $program_sources | changed sources; then
    rm -f "$BUILD/furrow" "$BUILD"/libfurrow.*
fi
mkdir -p "$BUILD/examples" $(echo "$sources" | sed "s|/[^/]*\$||; s|^|$BUILD/objects/|" | uniq) \
    $(echo "$test_sources" | sed "s|/[^/]*\$||; s|^|$BUILD/|" | uniq)

{
    cat "$BUILD/compiler.mk"
    # The flags that the same bits need come after the user's, so that they win.
    cat <<END
FW_COMPILE = $CC -Iinclude -Isrc $CPPFLAGS -O2 $CFLAGS -std=c11 -ffp-contract=off \$(FW_THREADS) \$(FW_PIC)
FW_LINK = $CC $CFLAGS \$(FW_THREAD_LIBS) $LDFLAGS
FW_LIBS = $LDLIBS -lm
FW_STATIC = $BUILD/libfurrow.a
FW_LIBRARY_OBJECTS = $(echo "$library_sources" | objects)
FW_PROGRAM_OBJECTS = $(printf '%s' "$program_sources" | objects)
FW_TESTS = $(for file in $test_sources; do printf '%s ' "$BUILD/${file%.c}"; done)
FW_EXAMPLES = $(for file in $example_sources; do printf '%s ' "$BUILD/examples/$(basename "$file" .c)"; done)

.SUFFIXES:
.PHONY: all program static shared examples test-programs test
all: program static shared
	@:
program: $BUILD/furrow
	@:
static: \$(FW_STATIC)
	@:
shared: \$(FW_SHARED)
	@test -n '\$(FW_SHARED)' || echo 'No shared library: this linker cannot make one that hides the internal names.'
examples: \$(FW_EXAMPLES)
	@:
test-programs: \$(FW_TESTS) ${test_scripts:+$BUILD/furrow}
	@:
test: test-programs
	@BUILD='$BUILD' sh tests/run.sh \$(FW_TESTS) $test_scripts

\$(FW_STATIC): \$(FW_LIBRARY_OBJECTS)
	@rm -f \$@
	$AR rcs \$@ \$(FW_LIBRARY_OBJECTS)
$BUILD/furrow: \$(FW_PROGRAM_OBJECTS) \$(FW_STATIC)
	\$(FW_LINK) -o \$@ \$(FW_PROGRAM_OBJECTS) \$(FW_STATIC) \$(FW_LIBS)
$BUILD/libfurrow.so.$version: \$(FW_LIBRARY_OBJECTS)
	\$(FW_LINK) \$(FW_SHARED_FLAGS) -o \$@ \$(FW_LIBRARY_OBJECTS) \$(FW_LIBS)
	@ln -sf libfurrow.so.$version $BUILD/libfurrow.so.$major
	@ln -sf libfurrow.so.$major $BUILD/libfurrow.so
$BUILD/libfurrow.$version.dylib: \$(FW_LIBRARY_OBJECTS)
	\$(FW_LINK) \$(FW_SHARED_FLAGS) -o \$@ \$(FW_LIBRARY_OBJECTS) \$(FW_LIBS)
	@ln -sf libfurrow.$version.dylib $BUILD/libfurrow.$major.dylib
	@ln -sf libfurrow.$major.dylib $BUILD/libfurrow.dylib
END
    echo "$sources" | compile_rules
    for file in $test_sources; do
        program_rule "$file" "$BUILD/${file%.c}"
    done
    for file in $example_sources; do
        program_rule "$file" "$BUILD/examples/$(basename "$file" .c)"
    done
} >"$BUILD/rules.mk"
