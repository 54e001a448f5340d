#!/usr/bin/env bash
# Uses roadcut as others get it, outside the checkout: from its Debian package, from `cmake --install`, and through
# FetchContent, which takes the checkout's latest commit. Usage: check.sh FINISHED_BUILD_FOLDER
set -euo pipefail

build=$(realpath "$1")
# shellcheck source=tests/packaging/elsewhere.sh
source "$(dirname "${BASH_SOURCE[0]}")/elsewhere.sh"

# build_example FOLDER SOURCE [CMAKE_OPTION]...
build_example() {
    cmake -S "$2" -B "$1" -G Ninja --log-level=WARNING "${@:3}" >/dev/null
    cmake --build "$1" >"$1.log" || fail "the example does not compile: $(cat "$1.log")"
    "$1/order_grid" >"$1.order" 2>/dev/null
    cmp <(sort -n "$1.order") <(seq 0 1599) || fail "the example's order is no permutation"
}

# check_c_example PREFIX
check_c_example() {
    local flags
    read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs roadcut)
    cc -std=c99 -pedantic -Wall -Wextra -Werror "$examples/c/order_grid.c" "${flags[@]}" -o from_c
    [[ $(ldd from_c) == *"libroadcut.so.0 => $1/"* ]] || fail "the C example does not load the library of $1"
    ./from_c 2>/dev/null | cmp - found.order || fail "C and C++ get different orders"
}

echo "The package holds the program, its manual, its completions and the public headers"
cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
dpkg-deb --extract package/roadcut_*.deb unpacked
prefix=$work/unpacked/usr
roadcut=$prefix/bin/roadcut
examples=$prefix/share/doc/roadcut/docs/examples
[[ $(dpkg-deb --field package/roadcut_*.deb Depends) == *libtbb12* ]] || fail "the package names no libraries"
[[ $(cd "$prefix/include" && echo */*) == "roadcut/roadcut.h roadcut/roadcut_c.h" ]] || fail "the headers are others"
"$roadcut" completion bash | cmp - "$prefix/share/bash-completion/completions/roadcut"
"$roadcut" completion zsh | cmp - "$prefix/share/zsh/vendor-completions/_roadcut"
[[ -f $prefix/share/roadcut/systemd/roadcut-alerts.yml ]] || fail "the alert rules are not installed"
[[ -x $prefix/share/roadcut/snakemake/slurm-status.sh ]] || fail "Snakemake cannot run the status script"
! grep -rlF -e "$checkout/" -e "$build/" unpacked || fail "these files refer to the checkout"

echo "The manual page is well-formed and has every option"
groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/roadcut.1" >manual.txt 2>manual.warnings
[[ ! -s manual.warnings ]] || fail "$(cat manual.warnings)"
for command in $("$roadcut" --help | awk '/^  [a-z]/ {print $1}'); do
    grep -qF "roadcut $command [OPTIONS]" manual.txt || fail "the manual lacks $command"
    options=$("$roadcut" "$command" --help | grep -oE -- '--[a-z][a-z-]+')
    for option in $options; do grep -qF -- "$option" manual.txt || fail "the manual lacks $command $option"; done
done

echo "The packaged program builds a region, with a built-in profile and an installed one"
"$roadcut" generate -o map.osm.pbf --quiet
cp "$prefix/share/roadcut/profiles/bike.yaml" own.yaml
echo "regions: {map: {extract: map.osm.pbf, profiles: [car, own.yaml]}}" >regions.yaml
"$roadcut" build regions.yaml --quiet
for profile in car own; do
    "$roadcut" verify "out/map/$profile/current" "out/map/$profile/current/cch_perm" --queries 100 --quiet >/dev/null
done

echo "A project orders a graph through find_package, and so does one that was written for release e6c9e68"
build_example found "$examples/library" -DCMAKE_PREFIX_PATH="$prefix"
tar --extract --file "$checkout/tests/compatibility/e6c9e68.tar.xz" library
build_example released library -DCMAKE_PREFIX_PATH="$prefix"

echo "The shared library exports the functions of the public headers alone"
nm --dynamic --defined-only --demangle "$prefix/lib/libroadcut.so" >symbols
diff <(sed -nE 's/^\S+ [^A] ([^(@]+).*/\1/p' symbols | sort) \
    <({ echo roadcut::cch_order && grep -oP '\broadcut_\w+(?=\()' "$prefix/include/roadcut/roadcut_c.h"; } | sort -u)

echo "A C program gets the same order through pkg-config, from the package and from an installation that was moved"
check_c_example "$prefix"
cmake --install "$build" --prefix "$work/installed" >/dev/null
mv installed moved
check_c_example "$work/moved"

echo "A project gets the same order through FetchContent, without the program's dependencies"
build_example fetched "$examples/library" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
    -DROADCUT_GIT_URL="file://$checkout" -DROADCUT_COMMIT="$commit"
! grep -iE '^[a-z_-]*(osmium|yaml|cli11|fmt|json)[a-z_-]*:' fetched/CMakeCache.txt || fail "it looked for these"
! grep -E -- '-src .*order_grid' fetched/compile_commands.json || fail "private headers are on its include path"
if ordering_is_committed; then
    cmp found.order fetched.order || fail "the two orders differ"
fi
