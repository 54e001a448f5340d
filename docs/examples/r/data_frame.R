# From a data frame of edges to a customized CCH in cppRouting, with roadcut's order. roadcut must be on the PATH.
#
#     source("data_frame.R")
#     edges <- data.frame(from = c(7, 100000), to = c(100000, 9), cost = c(2.5, 4))
#     cch <- prepare_cch(edges)
#     metric <- cpp_cch_customize(cch)  # or with weights = c(3, 8)
#     get_distance_pair(metric, as_id(7), as_id(9))
library(cppRoutingCCH)

# Ids are text to cppRouting and to roadcut, and R would spell the number 100000 as 1e+05.
as_id <- function(x) {
  if (inherits(x, c("numeric", "integer"))) sprintf("%.17g", as.numeric(x)) else as.character(x)
}

# `edges` has the columns from, to and cost. The result suits any costs, so it is worth keeping with saveRDS().
prepare_cch <- function(edges) {
  ends <- data.frame(from = as_id(edges$from), to = as_id(edges$to))
  table_file <- tempfile(fileext = ".csv")
  order_file <- tempfile()
  on.exit(unlink(c(table_file, order_file)))

  write.csv(ends, table_file, row.names = FALSE, fileEncoding = "UTF-8")
  status <- system2("roadcut", shQuote(c("order", table_file, "-o", order_file, "--format", "ids", "--quiet")))
  if (status != 0) stop("roadcut could not order the edges")
  cpp_cch_prepare(makegraph(cbind(ends, edges$cost)), readLines(order_file, encoding = "UTF-8"))
}
