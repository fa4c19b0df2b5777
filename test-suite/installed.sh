#!/bin/sh
# Try the installed package, from outside the source and build trees.
# `make installcheck' runs this with the settings that the install printed.

set -eu
source=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
unset GUILE_CONDITIONS_LIBDIR LD_LIBRARY_PATH
export XDG_CACHE_HOME="$scratch/cache"

check() {
    if "$1" >log 2>&1; then
        echo "PASS: $1"
    else
        cat log
        echo "FAIL: $1"
        exit 1
    fi
}

loads_without_compiling() {
    output=$("$GUILE" -c '(use-modules (conditions) (srfi srfi-123))
        (display (condition->string (make-condition (quote (ready)))))' 2>&1)
    echo "$output"
    [ "$output" = ready ] && [ ! -e cache ]
}

loads_without_the_development_link() {
    mkdir runtime &&
        cp "$(pkg-config --variable=libdir guile-conditions)"/libguile-conditions.so.* runtime &&
        GUILE_CONDITIONS_LIBDIR=$scratch/runtime "$GUILE" -c '(use-modules (conditions))'
}

tour_runs() {
    "$GUILE" --no-auto-compile "$source/examples/tour.scm" >tour.out &&
        diff "$source/test-suite/support/tour.out" tour.out
}

exports_only_the_api() {
    library=$(pkg-config --variable=libdir guile-conditions)/libguile-conditions.so
    nm -D --defined-only "$library" | awk '{ print $3 }' >symbols &&
        grep -q gcond_raise symbols && ! grep -v '^gcond_' symbols
}

manual_example_works() {
    # shellcheck disable=SC2046 # the flags are a list of words
    cc "$source/examples/catch.c" -o catch \
        $(pkg-config --cflags --libs guile-conditions) &&
        [ "$(./catch)" = "no settings.conf (errno 2)" ]
}

host_outlives_its_plug_in() {
    # shellcheck disable=SC2046 # the flags are a list of words
    cp "$source"/examples/host/* . &&
        cc host.c -o host $(pkg-config --cflags --libs guile-conditions) &&
        env -u GUILE_LOAD_PATH -u GUILE_LOAD_COMPILED_PATH GUILE_AUTO_COMPILE=1 \
            ./host broken.scm greeter.scm >host.out 2>host.err
    status=$?
    cat host.out host.err
    [ "$status" = 0 ] && grep -q '^  at: broken.scm:4:' host.err &&
        grep -q "^  hint: did you mean 'string-append'?" host.err &&
        [ "$(cat host.out)" = "disabled broken.scm: Unbound variable: string-apend
hello
1 of 2 plug-ins loaded" ]
}

explain_is_installed() {
    echo '(car 5)' >script.scm
    GUILE_AUTO_COMPILE=0 "$GUILD" explain script.scm 2>&1 | grep '^script.scm:1:0: error: car'
}

header_works_in_cxx() {
    # shellcheck disable=SC2046 # the flags are a list of words
    c++ -Wall -Wextra -Werror "$source/examples/catch-cxx.cc" -o main \
        $(pkg-config --cflags --libs guile-conditions) && [ "$(./main)" = 80 ]
}

sqlite_example_works() {
    mkdir sqlite &&
        for file in Makefile sqlite-binding.c sqlite.scm check.scm; do
            cp "$source/examples/sqlite/$file" sqlite
        done &&
        make -C sqlite check
}

check loads_without_compiling
if "$GUILE" -c '(exit (>= (string->number (micro-version)) 6))'; then
    check loads_without_the_development_link
else
    echo "SKIP: loads_without_the_development_link (no way before Guile 3.0.6)"
fi
check tour_runs
check exports_only_the_api
check manual_example_works
check host_outlives_its_plug_in
check explain_is_installed
if command -v c++ >/dev/null; then
    check header_works_in_cxx
else
    echo "SKIP: header_works_in_cxx (no C++ compiler)"
fi
if pkg-config --exists sqlite3; then
    check sqlite_example_works
else
    echo "SKIP: sqlite_example_works (no libsqlite3)"
fi
