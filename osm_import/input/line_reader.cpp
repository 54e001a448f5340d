#include "osm_import/input/line_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "osm_import/input/input_error.h"

namespace roadcut::osm {

std::optional<std::string_view> LineReader::next() {
    std::size_t end = buffer_.find('\n', next_line_);
    while (end == std::string::npos && buffer_.size() - next_line_ <= max_line_bytes_) {
        buffer_.erase(0, std::exchange(next_line_, 0));
        const std::size_t searched = buffer_.size();
        const std::string piece = text_.read();
        if (piece.empty() && buffer_.empty()) return std::nullopt;
        buffer_ += piece.empty() ? std::string_view("\n") : piece;
        end = buffer_.find('\n', searched);
    }
    ++line_number_;
    if (std::min(end, buffer_.size()) - next_line_ > max_line_bytes_) {
        throw UnusableFile(
            fmt::format("line {} is longer than the limit of {:g} MiB; check that this is the right file", line_number_,
                        static_cast<double>(max_line_bytes_) / kMebibyte));
    }
    std::string_view line(buffer_.data() + next_line_, end - next_line_);
    next_line_ = end + 1;
    if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
    return line;
}

}  // namespace roadcut::osm
