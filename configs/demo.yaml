# The demo that ./run builds. Its map comes from: roadcut generate -o out/demo.osm.pbf
output: ../out
regions:
  demo:
    extract: ../out/demo.osm.pbf
    split_junctions: true
    warm_start: true
