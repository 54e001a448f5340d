#include "pipeline/support/names.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <climits>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace roadcut {
namespace {

/// Levenshtein's distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string list_of_names(std::span<const std::string_view> names) {
    std::string text;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (i > 0) text += i + 1 == names.size() ? " or " : ", ";
        text += names[i];
    }
    return text;
}

std::optional<std::string_view> nearest_name(std::string_view unknown, std::span<const std::string_view> known) {
    const auto nearest = std::min_element(known.begin(), known.end(), [&](std::string_view a, std::string_view b) {
        return edit_distance(unknown, a) < edit_distance(unknown, b);
    });
    if (nearest != known.end() && 2 * edit_distance(unknown, *nearest) <= std::max(unknown.size(), nearest->size())) {
        return *nearest;
    }
    return std::nullopt;
}

std::string suggest_name(std::string_view unknown, std::span<const std::string_view> known) {
    if (const auto nearest = nearest_name(unknown, known)) return fmt::format("did you mean '{}'?", *nearest);
    return "expected " + list_of_names(known);
}

std::size_t choose_name(std::string_view name, std::span<const std::string_view> known) {
    const auto found = std::find(known.begin(), known.end(), name);
    if (found == known.end()) {
        throw std::invalid_argument(fmt::format("expected {}, found '{}'", list_of_names(known), name));
    }
    return static_cast<std::size_t>(found - known.begin());
}

std::optional<std::string_view> folder_name_fault(std::string_view name) {
    if (name.empty()) return "it is empty";
    if (name.find_first_of("/\\") != std::string_view::npos) return "it holds a slash";
    if (name.starts_with('.')) return "it begins with a dot";
    if (name.starts_with(' ') || name.ends_with(' ')) return "it begins or ends with a space";
    if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == '\x7f'; })) {
        return "it holds a control character";
    }
    if (name.size() > NAME_MAX) return "it is too long";
    return std::nullopt;
}

}  // namespace roadcut
