#include "pipeline/formats/graph/edge_layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "osm_import/io/errors.h"
#include "osm_import/io/text.h"
#include "pipeline/support/numbers.h"
#include "pipeline/tables/header_names.h"

namespace roadcut {
namespace {

constexpr std::string_view kHowToNameEnds = "name the two ends of an edge with --edge-columns FROM,TO";
constexpr std::size_t kLinesThatTellAnEdgeList = 200;

/// Empty unless the line has nothing but whole numbers.
std::vector<std::uint64_t> whole_numbers_of(std::string_view line) {
    constexpr std::string_view kBlanks = " \t\f";
    std::vector<std::uint64_t> numbers;
    for (std::size_t at = 0; (at = line.find_first_not_of(kBlanks, at)) != std::string_view::npos;) {
        const std::string_view word = line.substr(at, line.find_first_of(kBlanks, at) - at);
        if (word.find_first_not_of("+0123456789") != std::string_view::npos) return {};
        numbers.push_back(parse_whole_number(word).value_or(UINT64_MAX));
        at += word.size();
    }
    return numbers;
}

/// Lines of two numbers are METIS too, but only while they name nodes that its header has counted.
GraphText kind_of_numbers(const std::vector<std::uint64_t>& header, std::string_view body) {
    const std::uint64_t nodes = header.front();
    std::size_t rows = 0;
    bool may_be_metis = true;
    while (!body.empty() && rows < kLinesThatTellAnEdgeList) {
        const std::string_view line = take_item(body, '\n');
        if (line.empty() || line.starts_with('%')) continue;
        const std::vector<std::uint64_t> row = whole_numbers_of(line);
        if (row.size() != header.size()) return GraphText::kCounted;
        may_be_metis = ++rows <= nodes && may_be_metis && std::ranges::min(row) > 0 && std::ranges::max(row) <= nodes;
    }
    if (rows == 0) return GraphText::kCounted;
    return header.size() == 2 && !may_be_metis ? GraphText::kTable : GraphText::kRowsOfNumbers;
}

bool names_ends_above(std::string_view line, std::string_view below) {
    below = take_item(below, '\n');
    return std::ranges::any_of(kTableSeparators, [&](char separator) {
        const RowFields names = fields_of_line(line.substr(0, kMaxCsvColumns / 2), separator);
        return !find_end_columns(names).empty() &&
               (below.empty() ? separator != ' '
                              : fields_of_line(below.substr(0, kMaxCsvColumns / 2), separator).size() == names.size());
    });
}

EndColumns guess_ends(const RowFields& names) {
    std::vector<EndColumns> found = find_end_columns(names);
    if (std::ranges::any_of(found, &EndColumns::name_nodes))
        std::erase_if(found, [](const EndColumns& ends) { return !ends.name_nodes; });
    // OSMnx may repeat its ends as "from" and "to".
    for (const EndColumns& ends : found) {
        const bool has_key = ends.to + 1 < names.size() && names[ends.to + 1] == "key";
        if (names[ends.from] == "u" && has_key) return ends;
    }
    if (found.size() == 1) return found.front();
    const auto both = [&](const EndColumns& ends) {
        return quoted_field(names[ends.from]) + "/" + quoted_field(names[ends.to]);
    };
    throw UnusableFile(fmt::format("both {} and {} may be the ends of an edge. The columns are {}; {}",
                                   both(found.at(0)), both(found.at(1)), listed_columns(names), kHowToNameEnds));
}

/// What a row has in the columns of the ends, beside the rows below it.
struct EndsOfRow {
    bool are_numbers = false;
    bool recur_below = false;
    bool have_numbers_below = false;
};

EndsOfRow study_ends(const TableTop& top, const TopRow& first, std::size_t from, std::size_t to) {
    const auto end = [](const RowFields& row, std::size_t column) {
        return column < row.size() ? std::string_view(row[column]) : std::string_view();
    };
    const auto has_numbers = [&](const RowFields& row) {
        return (std::string(end(row, from)) += end(row, to)).find_first_not_of("-0123456789") == std::string::npos;
    };
    const std::vector<RowFields> below = top.rows_from(first.next_line, first.separator);
    const auto shares_an_end = [&](const RowFields& row) {
        const auto is_shared = [&](std::string_view id) {
            return is_one_of(id, {end(first.fields, from), end(first.fields, to)});
        };
        return row != first.fields && (is_shared(end(row, from)) || is_shared(end(row, to)));
    };
    return {has_numbers(first.fields), std::ranges::any_of(below, shares_an_end),
            !below.empty() && has_numbers(below.front())};
}

/// Two columns, whose first row is plainly an edge.
bool is_bare_edge_list(const TableTop& top, const TopRow& first) {
    if (first.fields.size() > 2) return false;
    const EndsOfRow ends = study_ends(top, first, 0, 1);
    if (ends.are_numbers) return first.fields.size() == 2 || top.fields(top.size() - 1, first.separator).size() == 2;
    // Any text has lines of two words, so these must begin right below the comments.
    const bool has_title = first.line > 0 && !is_comment_mark(top.text(first.line - 1).substr(0, 1));
    return first.fields.size() == 2 && ends.recur_below && !has_title;
}

}  // namespace

GraphText kind_of_graph_text(std::string_view start) {
    while (!start.empty()) {
        std::string_view line = take_item(start, '\n');
        line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t\f")));
        if (line.empty() || line.starts_with('%')) continue;
        const std::string_view word = line.substr(0, line.find_first_of(" \t\f"));
        if (word == "p") break;
        // A comment begins with "c", and so does "cost,source,target".
        if (line.starts_with('c')) {
            if (word != "c" && names_ends_above(line, start)) return GraphText::kTable;
            continue;
        }
        if (const auto numbers = whole_numbers_of(line); numbers.size() > 1) return kind_of_numbers(numbers, start);
        const bool is_table = !trimmed(start).empty() || contains(line, ",") || names_ends_above(line, "");
        return is_table ? GraphText::kTable : GraphText::kCounted;
    }
    return GraphText::kCounted;
}

EdgeLayout find_edge_layout(const TableTop& top, std::span<const std::string> given) {
    if (top.empty()) throw UnusableFile("the table is empty; it needs a row for each edge");
    const bool by_names = !std::ranges::all_of(given, is_column_number);
    std::optional<TopRow> header = top.find_header([&](const RowFields& names) {
        return by_names ? has_columns_given_by(given, names) : !find_end_columns(names).empty();
    });
    const TopRow first = top.first_row();
    const bool is_bare = !by_names && is_bare_edge_list(top, first);
    if (header && !by_names) {
        // Among nodes that are named so, "node1,node2" or "u,v" is one more edge.
        const EndColumns ends = find_end_columns(header->fields).front();
        const std::string& name = header->fields[ends.from];
        const bool is_edge = name.ends_with('1') ? study_ends(top, *header, ends.from, ends.to).recur_below
                                                 : name.size() == 1 && is_bare && header->line > first.line;
        if (is_edge) header.reset();
    }

    const TopRow& row = header ? *header : first;
    EdgeLayout layout{row.separator, row.fields, 0, 1, row.fields.size(), row.next_line};
    bool has_header = header.has_value();
    if (!given.empty()) {
        layout.from = column_given_by(given.front(), row.fields, kHowToNameEnds);
        layout.to = column_given_by(given.back(), row.fields, kHowToNameEnds);
        if (layout.from == layout.to) throw UnusableFile(fmt::format("both ends are one column; {}", kHowToNameEnds));
        const EndsOfRow ends = study_ends(top, row, layout.from, layout.to);
        has_header = has_header || by_names ||
                     (ends.have_numbers_below && !ends.are_numbers && !ends.recur_below &&
                      !parse_number(row.fields[layout.from]));
    } else if (header) {
        const EndColumns ends = guess_ends(row.fields);
        layout.from = ends.from;
        layout.to = ends.to;
    } else if (!is_bare) {
        throw UnusableFile(
            fmt::format("found neither the header of a METIS, DIMACS or PACE graph, nor that of a table with columns "
                        "such as 'from' "
                        "and 'to'. The columns are {}; {}, or by number as in 1,2 if there is no header",
                        listed_columns(row.fields), kHowToNameEnds));
    }
    if (has_header) return layout;
    return {row.separator, {}, layout.from, layout.to, given.empty() ? 2U : 0U, row.line};
}

}  // namespace roadcut
