#!/usr/bin/env bash
# Records what a user of a release has stored and written, as the archive that the tests here open.
# Needs osmium-tool. Usage: record_release.sh COMPILED_CHECKOUT_OF_THE_RELEASE ARCHIVE.tar.xz
set -euo pipefail

release=$(realpath "$1")
archive=$(realpath "$2")
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
roadcut() { "$release/build/roadcut" "$@"; }

mkdir configs help json maps
cp -r "$release"/configs/{*.yaml,examples,profiles} configs
cp -r "$release/docs/examples/library" .

# Four nights of one map, each with a street less than the night before.
roadcut generate -o maps/1.osm.pbf --size 1500 --quiet
for night in 2 3 4; do
    street=$(osmium cat maps/1.osm.pbf -f opl | awk -v n="$night" '/highway=residential/ && ++seen == 40 * n {print $1}')
    osmium removeid "maps/$((night - 1)).osm.pbf" "$street" -o "maps/$night.osm.pbf"
done

cp configs/profiles/car.yaml copied-car.yaml
cat >regions.yaml <<'END'
defaults: {profiles: [copied-car.yaml], warm_start: true, keep: 5}
regions:
  town:
    extract: town.osm.pbf
    turns: true
    shapes: true
    formats: [rank, text, sep-bin]
  tuned:
    extract: maps/1.osm.pbf
    preset: fast
    separator: {imbalance: 0.3}
    seed: 1
END

# The town's third map is rolled back, and so is the other region's second seed.
for night in 1 2 3; do
    cp "maps/$night.osm.pbf" town.osm.pbf
    if ((night == 3)); then sed -i 's/seed: 1/seed: 2/' regions.yaml; fi
    roadcut build regions.yaml --quiet --json >json/build.json
done
roadcut rollback regions.yaml --region tuned --quiet >/dev/null
roadcut rollback regions.yaml --region town --quiet --json >json/rollback.json

current=out/town/copied-car/current
roadcut build regions.yaml --list --json >json/list.json
roadcut check regions.yaml --quiet --json >json/check.json
roadcut evaluate $current $current/cch_perm --quiet --json >json/evaluate.json
roadcut verify $current $current/cch_perm --queries 10 --quiet --json >json/verify.json
roadcut order $current -o result --evaluate --quiet --json >json/order.json
roadcut separate $current -o result --quiet --json >json/separate.json
rm result
for profile in configs/profiles/*.yaml; do
    roadcut import maps/1.osm.pbf -o "imported/$(basename "$profile" .yaml)" --profile "$profile" --quiet --json \
        >json/import.json
done
for command in $(roadcut --help | awk '/^  [a-z]/ {print $1}'); do roadcut "$command" --help >"help/$command"; done

mkdir download
cp copied-car.yaml download
(cd download && PYTHONPATH=$here/../nights python3 -B "$here/record_download.py" "$release/build/roadcut" >/dev/null)

sed -i "s|$work/||" json/*
tar --create --sort=name --owner=0 --group=0 --numeric-owner -- * | xz >"$archive"
