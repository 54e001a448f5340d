#!/usr/bin/env bash
# Installs the Python package of the checkout's latest commit with Debian's packages alone, from git and from a wheel.
# Then runs its tests under Debian's NumPy 1 and, if micromamba is there, under NumPy 2.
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

# A test that lacks a package ends with status 77, which fails this check too.
run_tests() {
    local python=$1 numpy=$2 test
    [[ $("$python" -c 'import numpy; print(numpy.__version__)') == "$numpy".* ]] || fail "this is not NumPy $numpy"
    for test in "$checkout"/tests/python/*_test.py; do
        PYTHONPATH=$checkout/tests/support "$python" -B "$test" "$roadcut" >test.log 2>&1 ||
            { cat test.log && fail "${test##*/} under NumPy $numpy"; }
    done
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
wheel=$(find cache -name 'roadcut-*.whl')
from_wheel/bin/pip install "${offline[@]}" "$wheel"
check_installation from_wheel

echo "It has its types, and needs no library but oneTBB and the compiler's own"
package=$(echo from_wheel/lib/python3*/site-packages/roadcut)
[[ -f $package/py.typed && -f $package/_core.pyi ]] || fail "the types are not installed"
readelf --dynamic "$package"/_core.*.so | grep NEEDED >needed
! grep -vE '\[(libtbb|libstdc\+\+|libgcc_s|libm|libc|ld-linux.*)\.so' needed || fail "it needs these"

echo "Its tests pass under NumPy 1"
run_tests "$work/from_wheel/bin/python" 1

if ! command -v micromamba >/dev/null; then
    echo "skipped: the tests under NumPy 2, since micromamba is not installed"
    exit
fi
echo "The same wheel passes them under NumPy 2"
python_version=$(/usr/bin/python3 -c 'import sysconfig; print(sysconfig.get_python_version())')
micromamba create --quiet --yes --prefix "$work/numpy2" --channel conda-forge "python=$python_version" "numpy=2" \
    networkx pandas pip scipy xarray
numpy2/bin/python -m pip install "${offline[@]}" "$wheel"
run_tests "$work/numpy2/bin/python" 2
