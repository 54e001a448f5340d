#include "pipeline/demand/log/log_columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "pipeline/demand/log/column_names.h"
#include "pipeline/support/numbers.h"
#include "pipeline/tables/header_names.h"

namespace roadcut {
namespace {

using PlaceKind = PlaceColumns::Kind;

class ColumnMatcher {
  public:
    ColumnMatcher(CsvFields header, const LogOptions& options) : options_(options) {
        result_.names.assign(header.begin(), header.end());
        for (const std::string_view name : header) meanings_.push_back(meaning_of_column(name));
        find_printable_names();
    }

    LogColumns match(bool prefer_nodes) && {
        if (options_.names_places()) {
            take_named_places();
        } else {
            guess_places(prefer_nodes);
        }
        choose_weight();
        if (!result_.problem.empty()) result_.places.clear();
        const auto is_zone = [&](std::size_t column) { return column < meanings_.size() && meanings_[column].is_zone; };
        result_.names_zones = result_.places.empty()
                                  ? std::ranges::any_of(meanings_, &ColumnMeaning::is_zone)
                                  : std::ranges::any_of(result_.places, is_zone, &PlaceColumns::first);
        return std::move(result_);
    }

  private:
    /// No test tells every trip from a header: a first row may have words where the others have coordinates. So a name
    /// is printed only if all its words are known, and if the rest of the row leaves no doubt either.
    void find_printable_names() {
        constexpr std::size_t kNamesThatProveAHeader = 3;
        const auto usual = columns_where([](const ColumnMeaning& meaning) { return meaning.is_usual; });
        const auto filled = std::ranges::count_if(result_.names, [](const std::string& name) { return !name.empty(); });
        std::set<std::string_view> telling;
        for (const std::size_t column : usual) {
            if (meanings_[column].plain_name.size() > 2) telling.insert(meanings_[column].plain_name);
        }
        result_.is_evident_header = !usual.empty() && std::ranges::none_of(result_.names, looks_like_data) &&
                                    (std::ssize(usual) == filled || telling.size() >= kNamesThatProveAHeader);
        result_.printable_names.resize(meanings_.size());
        if (!result_.is_evident_header) return;
        for (const std::size_t column : usual) allow_printing(column);
    }

    void allow_printing(std::size_t column) { result_.printable_names[column] = result_.names[column]; }

    void fail(std::string problem) {
        if (result_.problem.empty()) result_.problem = std::move(problem);
    }

    template <typename Test>
    [[nodiscard]] std::vector<std::size_t> columns_where(const Test& test) const {
        std::vector<std::size_t> found;
        for (std::size_t column = 0; column < meanings_.size(); ++column) {
            if (test(meanings_[column])) found.push_back(column);
        }
        return found;
    }

    [[nodiscard]] std::vector<std::size_t> columns_called(std::string_view plain_name) const {
        return columns_where([&](const ColumnMeaning& meaning) { return meaning.plain_name == plain_name; });
    }

    std::size_t named_column(const std::string& name) {
        if (const auto number = parse_whole_number(name); number && *number > 0) {
            if (!meanings_.empty() && *number > meanings_.size()) fail(fmt::format("there is no column {}", name));
            return *number - 1;
        }
        const std::vector<std::size_t> found = columns_given_by(name, result_.names);
        if (found.size() == 1) {
            result_.printable_names[found.front()] = name;
            return found.front();
        }
        fail(fmt::format("{} named '{}'", found.empty() ? "no column is" : "several columns are", name));
        return 0;
    }

    void add_point(std::size_t column) {
        const Axis first_axis = column < meanings_.size() ? meanings_[column].first_axis : Axis::kNone;
        result_.places.push_back({PlaceKind::kPoint, column, column, first_axis});
    }

    void add_pair(std::size_t latitude, std::size_t longitude) {
        result_.places.push_back({PlaceKind::kLatLon, latitude, longitude});
        // No trip has two values that differ only in the words for latitude and longitude.
        for (const std::size_t column : {latitude, longitude}) {
            if (meanings_[latitude].axis_is_certain && !looks_like_data(result_.names[column])) allow_printing(column);
        }
    }

    void add_node(std::size_t column) {
        const bool is_osm = options_.ids == NodeNumbering::kAuto ? column < meanings_.size() && meanings_[column].is_osm
                                                                 : options_.ids == NodeNumbering::kOsm;
        result_.places.push_back({is_osm ? PlaceKind::kOsmNode : PlaceKind::kNode, column, column});
    }

    void take_named_places() {
        result_.is_certain = true;
        for (std::size_t i = 0; i + 1 < options_.columns.size(); i += 2) {
            result_.places.push_back(
                {PlaceKind::kLatLon, named_column(options_.columns[i]), named_column(options_.columns[i + 1])});
        }
        for (const std::string& name : options_.points) add_point(named_column(name));
        for (const std::string& name : options_.nodes) add_node(named_column(name));
    }

    /// Pairs the columns whose names differ only in the axis. Repeated names pair up if they take turns.
    void guess_pairs(bool by_letters) {
        std::map<std::string_view, std::vector<std::size_t>> columns_of_place;
        for (const std::size_t column : columns_where([&](const ColumnMeaning& meaning) {
                 return meaning.axis != Axis::kNone && meaning.axis_is_letter == by_letters;
             })) {
            columns_of_place[meanings_[column].place].push_back(column);
        }
        for (const auto& [place, columns] : columns_of_place) {
            for (std::size_t i = 0; i < columns.size(); i += 2) {
                const std::size_t one = columns[i];
                const std::size_t other = columns[std::min(i + 1, columns.size() - 1)];
                if (meanings_[one].axis == Axis::kLatitude && meanings_[other].axis == Axis::kLongitude) {
                    add_pair(one, other);
                } else if (meanings_[one].axis == Axis::kLongitude && meanings_[other].axis == Axis::kLatitude) {
                    add_pair(other, one);
                } else if (meanings_[one].axis_is_certain || columns.size() > 2) {
                    fail(fmt::format("it is not clear which column goes with {}", result_.quoted(one)));
                }
            }
        }
        std::ranges::sort(result_.places, {}, &PlaceColumns::first);
    }

    void guess_nodes() {
        std::vector<std::size_t> columns = columns_where([](const ColumnMeaning& meaning) { return meaning.is_node; });
        // An engine may log each node under both its ids, and OSM's outlast the graph.
        const auto lacks_osm = [&](std::size_t column) { return !meanings_[column].is_osm; };
        if (!std::ranges::all_of(columns, lacks_osm)) std::erase_if(columns, lacks_osm);
        if (columns.empty() && columns_called("source").size() == 1 && columns_called("target").size() == 1) {
            columns = {columns_called("source").front(), columns_called("target").front()};
        }
        for (const std::size_t column : columns) add_node(column);
    }

    void guess_places(bool prefer_nodes) {
        const auto undecided = [&] { return result_.places.empty() && result_.problem.empty(); };
        if (prefer_nodes) guess_nodes();
        if (!undecided()) return;
        guess_pairs(false);
        result_.is_certain = !undecided();
        if (undecided()) guess_nodes();
        if (undecided()) guess_pairs(true);
        if (!undecided()) return;
        for (const std::size_t column : columns_where([](const ColumnMeaning& meaning) { return meaning.is_point; })) {
            add_point(column);
        }
    }

    void choose_weight() {
        if (options_.weight == kNoWeightColumn) return;
        if (!options_.weight.empty()) {
            result_.weight = named_column(options_.weight);
            return;
        }
        const auto found = columns_where([](const ColumnMeaning& meaning) { return meaning.is_weight; });
        if (found.size() == 1) result_.weight = found.front();
        const auto flows = columns_where([](const ColumnMeaning& meaning) { return meaning.may_be_weight; });
        result_.weight_is_doubtful = found.empty() && flows.size() == 1;
        if (result_.weight_is_doubtful) result_.weight = flows.front();
        if (found.size() > 1 && !result_.places.empty()) {
            fail(fmt::format("both {} and {} may be the weight", result_.quoted(found[0]), result_.quoted(found[1])));
        }
    }

    const LogOptions& options_;
    std::vector<ColumnMeaning> meanings_;
    LogColumns result_;
};

}  // namespace

std::string LogColumns::quoted(std::size_t column) const {
    const std::string& name = printable_names.at(column);
    return name.empty() ? fmt::format("column {}", column + 1) : fmt::format("'{}'", name);
}

std::string LogColumns::listing() const {
    if (!is_evident_header) return "";
    std::vector<std::string> listed;
    while (listed.size() < std::min(names.size(), kMostListedColumns)) listed.push_back(quoted(listed.size()));
    return fmt::format(". The columns are {}{}", fmt::join(listed, ", "),
                       listed.size() < names.size() ? " and more" : "");
}

std::string LogColumns::describe() const {
    const auto name = [&](std::size_t column) {
        const bool is_printable = column < printable_names.size() && !printable_names[column].empty();
        return is_printable ? printable_names[column] : std::to_string(column + 1);
    };
    std::vector<std::string> parts;
    for (const PlaceColumns& place : places) {
        parts.push_back(name(place.first) + (place.kind == PlaceKind::kLatLon ? "/" + name(place.longitude) : ""));
    }
    if (weight) parts.push_back("weighted by " + name(*weight));
    return fmt::format("{}", fmt::join(parts, ", "));
}

LogColumns match_columns(CsvFields header, const LogOptions& options, bool prefer_nodes) {
    return ColumnMatcher(header, options).match(prefer_nodes);
}

}  // namespace roadcut
