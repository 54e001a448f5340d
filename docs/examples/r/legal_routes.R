# Legal routes in cppRouting, on a build that roadcut published with `split_junctions: true`.
#
#     source("legal_routes.R")
#     roads <- load_build("out/malta/car/current")
#     route_weights(roads, from = c(0, 17), to = c(250, 3))
library(cppRoutingCCH)

load_build <- function(folder) {
  # The link `current` may move on while we read, so it is followed only once.
  folder <- normalizePath(folder, mustWork = TRUE)
  if (!file.exists(file.path(folder, "arrival_node"))) stop(folder, " has no arrival_node; set split_junctions: true")

  # R has no u32, but these vectors stay below 2^31, so its integers hold them.
  read_vector <- function(name) {
    file <- file.path(folder, name)
    readBin(file, "integer", n = file.size(file) / 4, size = 4, endian = "little")
  }
  degree <- diff(read_vector("first_out"))
  # The links within a junction weigh 0, and must stay. Ids must stay integers: R spells a double 100000 as 1e+05.
  graph <- makegraph(data.frame(from = rep(seq_along(degree) - 1L, degree), to = read_vector("head"),
                                cost = read_vector("route_weight")))
  # cppRouting knows only the nodes that have an arc.
  order <- intersect(as.character(read_vector("cch_perm")), graph$dict$ref)
  list(metric = cpp_cch_customize(cpp_cch_prepare(graph, order)), arrival_node = read_vector("arrival_node"))
}

# In milliseconds, with the profile's penalties; NA where no legal route exists. Junctions count from 0.
route_weights <- function(roads, from, to) {
  get_distance_pair(roads$metric, as.integer(from), roads$arrival_node[to + 1])
}
