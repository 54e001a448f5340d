# Two parts of one extract, for a vehicle of one's own.
defaults:
  extract: malta.osm.pbf
  profiles: [delivery-van.yaml]  # Published under the file's name: out/gozo/delivery-van/current/.
  min_component_size: 100        # Clipping leaves stumps of roads along the border.

regions:
  valletta:
    clip: [14.44, 35.86, 14.55, 35.93]  # West, south, east, north.
  gozo:
    clip: gozo.geojson                  # Or an Osmosis .poly file.
