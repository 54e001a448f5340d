# The nodes and arcs of RoutingKit's own car graph, in its numbering, for an engine that runs RoutingKit's importer.
# Speeds and turn restrictions are those of `car`, but for restrictions with via ways.
version: 1
extends: car
rules: routingkit
yard_penalty: 0
