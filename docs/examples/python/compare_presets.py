"""Orders the graph of a published build with two presets, and says what a CCH would cost with each order.

    python3 compare_presets.py out/demo/car/current
"""
import sys

import roadcut

build = roadcut.open_build(sys.argv[1])
print(f"{build.manifest['region']}: {build.node_count} nodes, {len(build.head)} arcs")

for preset in ("fast", "lsflow"):
    order = roadcut.cch_order(build.node_count, build.tail, build.head, preset=preset)
    figures = roadcut.evaluate_order(build, order)
    print(f"{preset}: {figures['search_arcs_avg']:.1f} arcs in a search, {figures['triangles']} triangles")

separator = roadcut.find_separator(build).separator
print("These OSM nodes split the map:", *build.osm_node_id[separator])
