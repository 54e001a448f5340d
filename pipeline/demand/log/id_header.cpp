#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "osm_import/io/errors.h"
#include "pipeline/demand/log/column_names.h"
#include "pipeline/demand/log/log_columns.h"
#include "pipeline/tables/header_names.h"
#include "pipeline/tables/table_top.h"

namespace roadcut {
namespace {

using ColumnList = std::vector<std::size_t>;

bool is_name_of_ids(const std::string& name) {
    const ColumnMeaning meaning = meaning_of_column(name);
    return (meaning.is_zone || meaning.is_node) && meaning.axis == Axis::kNone;
}

/// Names alone cannot tell whether a station is listed by its number or by its name, and values alone would take a
/// count of passengers for a zone. So names choose first, and the values choose among them.
class IdHeaderSearch {
  public:
    IdHeaderSearch(TableTop top, const LogOptions& options, const IdIndex& ids)
        : top_(std::move(top)), options_(options), ids_(ids) {}

    LogLayout find(std::string_view ids_name) && {
        if (top_.empty()) throw UnusableFile(std::string(kLogIsEmpty));
        const TopRow header = find_header();
        LogColumns columns = top_.naming_limit([&] { return find_columns(header, ids_name); });
        return {header.separator, std::move(columns), std::move(top_).lines_from(header.next_line)};
    }

  private:
    LogColumns find_columns(const TopRow& header, std::string_view ids_name) {
        rows_ = top_.rows_from(header.next_line, header.separator);
        const auto match = [&](const LogOptions& options) {
            return match_columns(std::vector<std::string_view>(header.fields.begin(), header.fields.end()), options,
                                 true);
        };
        LogOptions options = options_;
        if (options.nodes.empty()) {
            for (const std::size_t column : guess_columns(header.fields))
                options.nodes.push_back(std::to_string(column + 1));
        }
        LogColumns columns = match(options);
        if (options.nodes.empty())
            columns.problem = fmt::format("it is not clear which columns hold ids from {}", ids_name);
        if (!columns.problem.empty()) {
            throw UnusableFile(fmt::format(
                "{}{}; name them with --demand-nodes FROM,TO or --demand-weight, or with these words under 'demand:'",
                columns.problem, columns.listing()));
        }
        columns.doubt = doubt_about_counts(columns);
        columns.doubt_about_header = header.doubt;
        return columns;
    }

    [[nodiscard]] bool has_id(const RowFields& row) const {
        return std::ranges::any_of(row, [&](const std::string& field) { return ids_.find_plainly(field).has_value(); });
    }

    /// Without a header, it has no fields and takes no line.
    [[nodiscard]] TopRow find_header() const {
        const bool by_names = !std::ranges::all_of(options_.nodes, is_column_number);
        const auto may_be_header = [&](const RowFields& row) {
            return !has_id(row) && std::ranges::none_of(row, looks_like_data);
        };
        const std::optional<TopRow> named = top_.find_header([&](const RowFields& row) {
            if (by_names) return has_columns_given_by(options_.nodes, row);
            const bool has_ends = !find_end_columns(row).empty();
            return std::ranges::none_of(row, looks_like_data) &&
                   (has_ends || (!has_id(row) && std::ranges::any_of(row, is_name_of_ids)));
        });
        TopRow first = top_.first_row();
        // A trip between unknown places may be worded like a header, as "North Station" is.
        const bool is_among_trips =
            named && !by_names && named->line > first.line && named->fields.size() == first.fields.size() &&
            find_end_columns(named->fields).empty() && has_id(top_.fields(named->line - 1, first.separator));
        if (named && !is_among_trips) return *named;
        if (by_names || may_be_header(first.fields) || is_numbered_header_with_index(first.fields)) return first;
        return {first.separator, {}, first.line, first.line};
    }

    struct KnownValues {
        std::size_t rows = 0;
        std::set<std::uint32_t> ids;
    };

    [[nodiscard]] KnownValues known_in(const ColumnList& columns) const {
        KnownValues known;
        for (const RowFields& row : rows_) {
            for (const std::size_t column : columns) {
                const auto id = column < row.size() ? ids_.find_plainly(row[column]) : std::nullopt;
                if (!id) continue;
                ++known.rows;
                known.ids.insert(*id);
            }
        }
        return known;
    }

    /// Empty if that is not clear.
    [[nodiscard]] ColumnList guess_columns(const RowFields& names) const {
        const std::vector<EndColumns> pairs = find_end_columns(names);
        ColumnList best;
        std::size_t most_ids = 0;
        for (const EndColumns& ends : pairs) {
            const ColumnList pair{std::min(ends.from, ends.to), std::max(ends.from, ends.to)};
            const KnownValues known = known_in(pair);
            if (known.ids.size() < most_ids) continue;
            best = known.ids.size() > most_ids ? pair : ColumnList();
            most_ids = known.ids.size();
        }
        if (most_ids > 0) return best;

        ColumnList named;
        ColumnList named_and_known;
        ColumnList mostly_known;
        const std::size_t width = names.empty() && !rows_.empty() ? rows_.front().size() : names.size();
        for (std::size_t column = 0; column < width; ++column) {
            const std::size_t known = known_in({column}).rows;
            const bool is_named = !names.empty() && is_name_of_ids(names[column]);
            if (is_named) named.push_back(column);
            if (is_named && known > 0) named_and_known.push_back(column);
            const bool is_other =
                !names.empty() && (names[column].empty() || meaning_of_column(names[column]).is_weight ||
                                   names[column] == options_.weight);
            if (!is_other && 2 * known > rows_.size()) mostly_known.push_back(column);
        }
        // The reading will then show the ids that are unknown.
        if (!pairs.empty() && named_and_known.empty()) return {pairs.front().from, pairs.front().to};
        if (named.size() == 1 || named.size() == 2) return named;
        if (!named_and_known.empty()) return named_and_known.size() <= 2 ? named_and_known : ColumnList();
        return mostly_known.size() == 2 || (mostly_known.size() == 1 && width <= 2) ? mostly_known : ColumnList();
    }

    /// A list of flows whose counts go unnoticed would give a poor order without any sign.
    [[nodiscard]] std::string doubt_about_counts(const LogColumns& columns) const {
        if (columns.weight || !options_.weight.empty() || rows_.empty()) return "";
        ColumnList others;
        for (std::size_t column = 0; column < rows_.front().size(); ++column) {
            const bool is_index = column < columns.names.size() && columns.names[column].empty();
            if (!is_index && std::ranges::count(columns.places, column, &PlaceColumns::first) == 0)
                others.push_back(column);
        }
        if (others.size() != 1 || others.front() < columns.places.back().first ||
            !parse_amount(rows_.front()[others.front()], '.')) {
            return "";
        }
        return fmt::format(
            "each row counts as one trip; if column {0} has counts, say --demand-weight {0}, and else 'none'",
            others.front() + 1);
    }

    TableTop top_;
    const LogOptions& options_;
    const IdIndex& ids_;
    /// Those of the top below the header.
    std::vector<RowFields> rows_;
};

}  // namespace

IdKind kind_of_logged_ids(const TableTop& top, const LogOptions& options) {
    std::vector<std::string> names = options.nodes;
    if (std::ranges::all_of(names, is_column_number)) {
        const std::optional<TopRow> header = top.find_header([](const RowFields& row) {
            return std::ranges::none_of(row, looks_like_data) && std::ranges::any_of(row, is_name_of_ids);
        });
        if (!header) return IdKind::kUnknown;
        if (names.empty()) names = header->fields;
        for (std::size_t i = 0; i < options.nodes.size(); ++i) {
            for (const std::size_t column : columns_given_by(names[i], header->fields))
                names[i] = header->fields[column];
        }
    }
    const bool has_nodes = std::ranges::any_of(names, &ColumnMeaning::is_node, meaning_of_column);
    const bool has_zones = std::ranges::any_of(names, &ColumnMeaning::is_zone, meaning_of_column);
    if (has_nodes == has_zones) return IdKind::kUnknown;
    return has_nodes ? IdKind::kNodes : IdKind::kZones;
}

LogLayout find_id_layout(TableTop top, const LogOptions& options, const IdIndex& ids, std::string_view ids_name) {
    return IdHeaderSearch(std::move(top), options, ids).find(ids_name);
}

}  // namespace roadcut
