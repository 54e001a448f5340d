# cppRouting's times on a published build, for run.py. Usage: Rscript cpprouting.R BUILD ROUNDS
# Prints the median seconds of a query and of a customization: a line for roadcut's order, and one for its own.
library(cppRoutingCCH)
RcppParallel::setThreadOptions(numThreads = 1)
set.seed(1)
arguments <- commandArgs(TRUE)
queries <- 2000
customizations <- 3  # R counts whole milliseconds.

u32 <- function(name) {
  file <- file.path(arguments[1], name)
  readBin(file, "integer", file.size(file) / 4)
}
processor_seconds <- function(work) sum(system.time(work)[c("user.self", "sys.self")])

nodes <- seq_along(u32("cch_perm")) - 1L
graph <- makegraph(data.frame(rep(nodes, diff(u32("first_out"))), u32("head"), u32("route_weight")))
hierarchies <- list(cpp_cch_prepare(graph, u32("cch_perm")), cpp_cch_prepare(graph))

seconds <- sapply(seq_len(as.integer(arguments[2])), simplify = "array", function(round) {
  from <- sample(nodes, queries, replace = TRUE)
  to <- sample(nodes, queries, replace = TRUE)
  times <- matrix(0, 2, 2)
  distances <- list()
  for (turn in if (round %% 2 == 0) 1:2 else 2:1) {
    times[turn, 2] <- processor_seconds(
      for (i in seq_len(customizations)) metric <- cpp_cch_customize(hierarchies[[turn]])
    ) / customizations
    times[turn, 1] <- processor_seconds(distances[[turn]] <- get_distance_pair(metric, from, to)) / queries
  }
  stopifnot(identical(distances[[1]], distances[[2]]))
  times
})
write.table(apply(seconds, 1:2, median), row.names = FALSE, col.names = FALSE)
