#!/usr/bin/env bash
# Uses roadcut as others get it, outside the checkout: from its Debian package, and as a library through find_package
# and FetchContent. The last takes the checkout's latest commit. Usage: check.sh FINISHED_BUILD_FOLDER
set -euo pipefail

checkout=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

# build_example FOLDER [CMAKE_OPTION]...
build_example() {
    cmake -S "$prefix/share/doc/roadcut/docs/examples/library" -B "$1" -G Ninja --log-level=WARNING "${@:2}" >/dev/null
    cmake --build "$1" >"$1.log" || fail "the example does not compile: $(cat "$1.log")"
    "$1/order_grid" >"$1.order" 2>/dev/null
    cmp <(sort -n "$1.order") <(seq 0 1599) || fail "the example's order is no permutation"
}

echo "The package holds the program, its manual and one header"
cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
dpkg-deb --extract package/roadcut_*.deb unpacked
prefix=$work/unpacked/usr
roadcut=$prefix/bin/roadcut
[[ $(dpkg-deb --field package/roadcut_*.deb Depends) == *libtbb12* ]] || fail "the package names no libraries"
[[ $(cd "$prefix/include" && find . -type f) == ./roadcut/roadcut.h ]] || fail "private headers are installed"
! grep -rlF -e "$checkout/" -e "$build/" unpacked || fail "these files refer to the checkout"

echo "The manual page is well-formed and has every option"
groff -man -ww -Tascii -P-cbou "$prefix/share/man/man1/roadcut.1" >manual.txt 2>manual.warnings
[[ ! -s manual.warnings ]] || fail "$(cat manual.warnings)"
for command in build import order separate evaluate verify; do
    grep -qF "roadcut $command [OPTIONS]" manual.txt || fail "the manual lacks $command"
    options=$("$roadcut" "$command" --help | grep -oE -- '--[a-z][a-z-]+')
    for option in $options; do grep -qF -- "$option" manual.txt || fail "the manual lacks $command $option"; done
done

echo "The packaged program builds a region, with a built-in profile and an installed one"
extract=$checkout/../shared/data/osm/harrisburg.osm.pbf
if [[ -f $extract ]]; then cp "$extract" map.osm.pbf; else "$roadcut" generate -o map.osm.pbf --quiet; fi
cp "$prefix/share/roadcut/profiles/bike.yaml" own.yaml
echo "regions: {map: {extract: map.osm.pbf, profiles: [car, own.yaml]}}" >regions.yaml
"$roadcut" build regions.yaml --quiet
for profile in car own; do
    "$roadcut" verify "out/map/$profile/current" "out/map/$profile/current/cch_perm" --queries 100 --quiet >/dev/null
done

echo "A project orders a graph through find_package"
build_example found -DCMAKE_PREFIX_PATH="$prefix"

echo "A project gets the same order through FetchContent, without the program's dependencies"
build_example fetched -DROADCUT_GIT_URL="file://$checkout" -DROADCUT_COMMIT="$(git -C "$checkout" rev-parse HEAD)" \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
! grep -iE '^[a-z_-]*(osmium|yaml|cli11|fmt|json)[a-z_-]*:' fetched/CMakeCache.txt || fail "it looked for these"
! grep -E -- '-src .*order_grid' fetched/compile_commands.json || fail "private headers are on its include path"
if git -C "$checkout" diff --quiet HEAD -- separator cch_order; then
    cmp found.order fetched.order || fail "the two orders differ"
fi
