#include "pipeline/support/json.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>
#include <stdexcept>
#include <vector>

namespace roadcut {
namespace {

/// A MultiPolygon in a FeatureCollection nests eight levels deep.
constexpr std::size_t kDeepestJsonNesting = 200;

class JsonChecker : public nlohmann::json::json_sax_t {
  public:
    bool null() override { return true; }
    bool boolean(bool /*value*/) override { return true; }
    bool number_integer(number_integer_t /*value*/) override { return true; }
    bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
    bool string(string_t& /*value*/) override { return true; }
    bool binary(binary_t& /*value*/) override { return true; }

    bool start_object(std::size_t /*size*/) override { return open(); }
    bool start_array(std::size_t /*size*/) override { return open(); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool key(string_t& name) override {
        Level& level = levels_.back();
        if (!level.is_free && !level.keys.insert(name).second) {
            throw std::invalid_argument(fmt::format("the key '{}' is given twice in one object; remove one", name));
        }
        level.key_is_free = name == "properties";
        return true;
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        throw std::invalid_argument(json_fault(error));
    }

  private:
    /// A level is free if it lies within GeoJSON's "properties", which nobody reads.
    struct Level {
        bool is_free = false;
        bool key_is_free = false;
        std::set<std::string> keys;
    };

    bool open() {
        if (levels_.size() == kDeepestJsonNesting) {
            throw std::invalid_argument(fmt::format(
                "it is nested deeper than the limit of {} levels; remove the nested values", kDeepestJsonNesting));
        }
        const bool is_free = !levels_.empty() && (levels_.back().is_free || levels_.back().key_is_free);
        levels_.push_back({is_free, false, {}});
        return true;
    }

    bool close() {
        levels_.pop_back();
        return true;
    }

    std::vector<Level> levels_;
};

}  // namespace

std::string json_text(const Json& value) { return value.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

void check_json(std::string_view text) {
    JsonChecker checker;
    nlohmann::json::sax_parse(text, &checker, nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
}

std::string json_fault(const std::exception& error) {
    const std::string_view message = error.what();
    return std::string(message.substr(message.starts_with('[') ? message.find(' ') + 1 : 0));
}

}  // namespace roadcut
