#!/usr/bin/env bash
# Installs the Python package of the checkout's latest commit with Debian's packages alone, from git and from a wheel.
# Usage: check_python.sh ROADCUT
set -euo pipefail

roadcut=$(realpath "$1")
# shellcheck source=tests/packaging/elsewhere.sh
source "$(dirname "${BASH_SOURCE[0]}")/elsewhere.sh"

offline=(--quiet --no-index --no-build-isolation --cache-dir "$work/cache")

check_installation() {
    "$1/bin/python" "$checkout/docs/examples/python/compare_presets.py" out/map/car/current
    "$1/bin/python" -c 'import roadcut; roadcut.cch_order(roadcut.open_build("out/map/car")).tofile("order")'
    if ordering_is_committed; then cmp order out/map/car/current/cch_perm || fail "the order is not the program's"; fi
}

"$roadcut" generate -o map.osm.pbf --quiet
echo "regions: {map: {extract: map.osm.pbf}}" >regions.yaml
"$roadcut" build regions.yaml --quiet >/dev/null

echo "pip installs the package from git"
/usr/bin/python3 -m venv --system-site-packages from_git
from_git/bin/pip install "${offline[@]}" "git+file://$checkout@$commit"
check_installation from_git

# pip keeps the wheel that it has built for a fixed commit, which saves compiling the core again.
echo "pip installs it from a wheel"
rm -r from_git
/usr/bin/python3 -m venv --system-site-packages from_wheel
from_wheel/bin/pip install "${offline[@]}" "$(find cache -name 'roadcut-*.whl')"
check_installation from_wheel

echo "It has its types, and needs no library but oneTBB and the compiler's own"
package=$(echo from_wheel/lib/python3*/site-packages/roadcut)
[[ -f $package/py.typed && -f $package/_core.pyi ]] || fail "the types are not installed"
readelf --dynamic "$package"/_core.*.so | grep NEEDED >needed
! grep -vE '\[(libtbb|libstdc\+\+|libgcc_s|libm|libc|ld-linux.*)\.so' needed || fail "it needs these"
