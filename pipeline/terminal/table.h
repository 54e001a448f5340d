#pragma once

#include <optional>
#include <string>
#include <vector>

#include "pipeline/terminal/terminal.h"

namespace roadcut {

enum class Align { kLeft, kRight };

struct TableColumn {
    std::string title;
    Align align = Align::kLeft;
};

struct TableCell {
    std::string text;
    std::optional<Colour> colour = std::nullopt;
};

/// One cell for each column.
using TableRow = std::vector<TableCell>;

/// Aligned columns for stdout, one line for each row.
class Table {
  public:
    explicit Table(std::vector<TableColumn> columns);

    void add(TableRow row);

    [[nodiscard]] std::string text(const Terminal& terminal) const;

  private:
    std::vector<TableColumn> columns_;
    std::vector<TableRow> rows_;
};

}  // namespace roadcut
