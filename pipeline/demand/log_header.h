#pragma once

#include <deque>

#include "pipeline/demand/log_columns.h"

namespace roadcut {

/// The header must be among so many lines at the top, not counting empty ones.
inline constexpr std::size_t kMaxLinesAboveLogData = 200;

/// How a log's table is laid out.
struct LogLayout {
    char separator = ',';
    LogColumns columns;
    /// The lines below the header that were read to find it.
    std::deque<NumberedLine> first_lines;
};

/// Finds the header below any title, and the separator with it. Throws UnusableFile if the places cannot be
/// told. The message has only LogColumns::printable_names, since all other text may be personal data.
LogLayout find_log_layout(LineReader& lines, const LogOptions& options, bool prefer_nodes);

}  // namespace roadcut
