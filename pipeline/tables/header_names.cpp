#include "pipeline/tables/header_names.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <optional>

#include "osm_import/io/errors.h"
#include "osm_import/io/text.h"
#include "pipeline/support/numbers.h"

namespace roadcut {
namespace {

struct EndWords {
    enum Alone : std::uint8_t { kMeanNodes, kMeanPlaces, kMeanNothing };

    std::string_view from;
    std::string_view to;
    /// What they say without a further word such as "node".
    Alone alone = kMeanPlaces;
};

constexpr auto kEndWords = std::to_array<EndWords>({
    {"from", "to", EndWords::kMeanNodes},
    {"source", "target", EndWords::kMeanNodes},
    {"src", "dst", EndWords::kMeanNodes},
    {"tail", "head", EndWords::kMeanNodes},
    {"u", "v", EndWords::kMeanNodes},
    {"source", "destination"},
    {"source", "dest"},
    {"source", "sink"},
    {"src", "dest"},
    {"src", "tgt"},
    {"start", "end"},
    {"begin", "end"},
    {"init", "term"},
    {"von", "nach"},
    {"origin", "destination"},
    {"origin", "dest"},
    {"orig", "dest"},
    {"o", "d"},
    {"pickup", "dropoff"},
    {"pu", "do"},
    {"departure", "arrival"},
    {"residence", "workplace"},
    {"home", "work"},
    {"a", "b", EndWords::kMeanNothing},
    {"i", "j", EndWords::kMeanNothing},
    {"f", "t", EndWords::kMeanNothing},
    {"1", "2", EndWords::kMeanNothing},
});

/// A word comes before those that begin it.
constexpr auto kIdWords = std::to_array<std::string_view>(
    {"node",     "vertex", "junction", "jnct", "intersection", "osm",    "stop", "station", "zone", "taz",  "tract",
     "location", "place",  "index",    "idx",  "id",           "number", "num",  "no",      "nr",   "code", "name"});

/// The rest of a plain name that begins or ends with the word, if that rest is made of kIdWords.
std::optional<std::string_view> id_words_beside(std::string_view word, std::string_view name) {
    if (!name.starts_with(word) && !name.ends_with(word)) return std::nullopt;
    const std::string_view rest = name.substr(name.starts_with(word) ? word.size() : 0, name.size() - word.size());
    for (std::string_view left = rest; !left.empty();) {
        const auto* next = std::ranges::find_if(kIdWords, [&](std::string_view id) { return left.starts_with(id); });
        if (next == kIdWords.end()) return std::nullopt;
        left.remove_prefix(next->size());
    }
    return rest;
}

}  // namespace

NameWords words_of_name(std::string_view name) {
    enum class Kind : std::uint8_t { kOther, kDigit, kUpper, kLower };
    name = name.substr(0, kLongestColumnName);
    NameWords words;
    Kind previous = Kind::kOther;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const char c = name[i];
        Kind kind = Kind::kOther;
        if (c >= '0' && c <= '9') kind = Kind::kDigit;
        if (c >= 'A' && c <= 'Z') kind = Kind::kUpper;
        if ((c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80) kind = Kind::kLower;
        // In UTF-8, this byte begins signs such as the degree and the no-break space.
        if (c == '\xc2') {
            kind = Kind::kOther;
            ++i;
        }
        if (kind != Kind::kOther) {
            // Capitals stay together, as in "OSMid", except in the likes of "GPSLat" and "PULocation".
            const bool follows_capitals = c == 'L' && i + 1 < name.size() && name[i + 1] >= 'a' && name[i + 1] <= 'z';
            if (follows_capitals || (kind != previous && !(previous == Kind::kUpper && kind == Kind::kLower)))
                words.emplace_back();
            words.back() += kind == Kind::kUpper ? static_cast<char>(c - 'A' + 'a') : c;
        }
        previous = kind;
    }
    return words;
}

std::string plain_column_name(std::string_view name) { return fmt::format("{}", fmt::join(words_of_name(name), "")); }

bool is_column_number(std::string_view given) { return parse_whole_number(given).value_or(0) > 0; }

bool counts_from_zero(std::span<const std::string> given) {
    return std::ranges::count(given, "0") > 0 && std::ranges::any_of(given, is_column_number);
}

bool is_numbered_header(std::span<const std::string> row) {
    if (!row.empty() && row.front().empty()) row = row.subspan(1);
    for (std::size_t column = 0; column < row.size(); ++column) {
        if (row[column] != std::to_string(column)) return false;
    }
    return row.size() > 1;
}

std::vector<std::size_t> columns_given_by(std::string_view given, std::span<const std::string> names) {
    if (const std::uint64_t number = parse_whole_number(given).value_or(0); number > 0)
        return number <= names.size() ? std::vector<std::size_t>{number - 1} : std::vector<std::size_t>();
    const bool is_spelt_so = std::ranges::find(names, given) != names.end();
    const std::string plain = plain_column_name(given);
    std::vector<std::size_t> found;
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (is_spelt_so ? names[column] == given : plain_column_name(names[column]) == plain) found.push_back(column);
    }
    return found;
}

bool has_columns_given_by(std::span<const std::string> given, std::span<const std::string> names) {
    return !std::ranges::all_of(given, is_column_number) &&
           std::ranges::none_of(given, [&](const std::string& one) { return columns_given_by(one, names).empty(); });
}

std::size_t column_given_by(std::string_view given, std::span<const std::string> names, std::string_view remedy) {
    const std::vector<std::size_t> found = columns_given_by(given, names);
    if (found.size() == 1) return found.front();
    throw UnusableFile(fmt::format("there is {} column {}. The columns are {}; {}",
                                   found.empty() ? "no" : "more than one", quoted_field(given), listed_columns(names),
                                   remedy));
}

std::vector<EndColumns> find_end_columns(std::span<const std::string> names) {
    // For each pair of words and rest of the name, the columns of either end.
    std::map<std::pair<const EndWords*, std::string>, std::array<std::vector<std::size_t>, 2>> columns_of;
    for (std::size_t column = 0; column < names.size(); ++column) {
        const std::string name = plain_column_name(names[column]);
        for (const EndWords& ends : kEndWords) {
            for (const std::size_t end : {0U, 1U}) {
                const std::optional<std::string_view> rest = id_words_beside(end == 0 ? ends.from : ends.to, name);
                if (rest && (!rest->empty() || ends.alone != EndWords::kMeanNothing))
                    columns_of[{&ends, std::string(*rest)}][end].push_back(column);
            }
        }
    }
    std::vector<EndColumns> found;
    for (const auto& [key, columns] : columns_of) {
        const auto& [ends, rest] = key;
        const auto& [from, to] = columns;
        if (from.empty() || to.empty()) continue;
        const bool name_nodes = (ends->alone == EndWords::kMeanNodes && is_one_of(rest, {"", "id"})) ||
                                ((contains(rest, "node") || contains(rest, "vertex")) && !contains(rest, "osm"));
        found.push_back({from.front(), to.front(), name_nodes});
        if (from.size() + to.size() > 2) found.push_back({from.back(), to.back(), name_nodes});
    }
    return found;
}

std::string quoted_field(std::string_view text) {
    constexpr std::size_t kLongestQuotedField = 60;
    std::string quoted = "'";
    for (const char c : text) {
        const auto byte = static_cast<unsigned char>(c);
        const bool begins_character = (byte & 0xc0U) != 0x80;
        if (quoted.size() > kLongestQuotedField && begins_character) return quoted + "...'";
        quoted += byte < ' ' || byte == 0x7f ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
    }
    return quoted + "'";
}

std::string listed_columns(std::span<const std::string> names) {
    std::vector<std::string> listed;
    for (const std::string& name : names.first(std::min(names.size(), kMostListedColumns)))
        listed.push_back(quoted_field(name));
    return fmt::format("{}{}", fmt::join(listed, ", "), listed.size() < names.size() ? " and more" : "");
}

}  // namespace roadcut
