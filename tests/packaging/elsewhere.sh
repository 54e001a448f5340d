# shellcheck shell=bash disable=SC2034
# Moves a check of the packaging into a temporary folder outside the checkout.

checkout=$(realpath "$(dirname "${BASH_SOURCE[0]}")/../..")
commit=$(git -C "$checkout" rev-parse HEAD)
work=$(realpath "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT
cd "$work" || exit

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

# Only then must what is compiled from the commit give the same orders as the build folder.
ordering_is_committed() {
    git -C "$checkout" diff --quiet HEAD -- separator cch_order
}
