#include "osm_import/collect/collector.h"

#include <stdexcept>
#include <tuple>

#include "osm_import/support/parallel.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

Revision revision_of(const osmium::OSMObject& object) { return 2 * object.version() + (object.visible() ? 0U : 1U); }

/// Returns why the members make no turn at one node, or nothing if they do.
std::string_view read_members(const osmium::Relation& relation, Restriction& restriction) {
    std::size_t via_nodes = 0;
    for (const osmium::RelationMember& member : relation.members()) {
        const std::string_view role = trimmed(member.role());
        const bool is_way = member.type() == osmium::item_type::way;
        if (role == "via" && is_way) return "via_way";
        if (role == "via" && member.type() == osmium::item_type::node) {
            restriction.via_node = member.ref();
            ++via_nodes;
        } else if (is_one_of(role, {"from", "via", "to"})) {
            if (!is_way) return "malformed";
            (role == "from" ? restriction.from_ways : restriction.to_ways).push_back(member.ref());
        }
    }
    const auto fits = [](const std::vector<OsmId>& ways, bool several) {
        return several ? !ways.empty() : ways.size() == 1;
    };
    const bool complete = via_nodes == 1 && fits(restriction.from_ways, restriction.rule.several_from) &&
                          fits(restriction.to_ways, restriction.rule.several_to);
    return complete ? "" : "malformed";
}

}  // namespace

void Collector::take_in_first_pass(const osmium::OSMObject& object) {
    if (object.type() == osmium::item_type::way) {
        roads_.note(object.id());
        if (object.visible()) add_way(static_cast<const osmium::Way&>(object));
    } else {
        restrictions_.note(object.id());
        if (object.visible()) add_relation(static_cast<const osmium::Relation&>(object));
    }
}

ObjectKinds Collector::prepare_second_pass(unsigned threads) {
    // Some tools cut a way at the border of an extract and keep its version, so the longer copy is the better one.
    roads_.keep_newest([&](const Road& a, const Road& b) {
        if (a.point_count != b.point_count) return a.point_count > b.point_count;
        const auto nodes = [&](const Road& road) {
            return std::span(road_node_ids_).subspan(road.first_point, road.point_count);
        };
        if (std::ranges::equal(nodes(a), nodes(b)))
            return std::tie(a.use, a.repeats_node) < std::tie(b.use, b.repeats_node);
        return std::ranges::lexicographical_compare(nodes(a), nodes(b));
    });
    restrictions_.keep_newest(std::less<>());

    map_.point_ids = IdIndex(road_node_ids_, threads);
    map_.road_points.resize(road_node_ids_.size());
    for_each_slice(road_node_ids_.size(), threads, [&](std::size_t begin, std::size_t end) {
        std::size_t near = 0;
        for (std::size_t i = begin; i < end; ++i) map_.road_points[i] = *map_.point_ids.find(road_node_ids_[i], near);
    });
    road_node_ids_ = std::vector<OsmId>();
    map_.positions.resize(map_.point_ids.size());
    map_.states.resize(map_.point_ids.size(), PointState::kAbsent);
    point_revisions_.resize(map_.point_ids.size());

    ObjectKinds kinds = osmium::osm_entity_bits::node;
    if (roads_.ids_may_repeat() || ways_have_locations_) kinds |= osmium::osm_entity_bits::way;
    if (restrictions_.ids_may_repeat()) kinds |= osmium::osm_entity_bits::relation;
    return kinds;
}

void Collector::take_in_second_pass(const osmium::OSMObject& object) {
    if (object.type() == osmium::item_type::node) {
        add_node(static_cast<const osmium::Node&>(object));
    } else if (object.type() == osmium::item_type::way) {
        revisit_way(static_cast<const osmium::Way&>(object));
    } else {
        restrictions_.compare(object.id(), revision_of(object));
    }
}

RoadMap Collector::finish() {
    map_.roads = roads_.take();
    map_.restrictions = restrictions_.take();
    return std::move(map_);
}

const Tags& Collector::tags_of(const osmium::OSMObject& object) {
    tags_.clear();
    // libosmium's own iterator runs past the end if a damaged file has a zero byte within a key or value.
    const osmium::TagList& list = object.tags();
    std::string_view texts(reinterpret_cast<const char*>(list.data()), list.byte_size());
    texts.remove_prefix(sizeof(osmium::TagList));
    const auto take_text = [&] {
        if (texts.empty())
            throw std::runtime_error("a tag of object " + std::to_string(object.id()) + " has a zero byte");
        const std::string_view text = texts.data();
        texts.remove_prefix(text.size() + 1);
        return profile_.rules == Rules::kRoutingKit ? text : trimmed(text);
    };
    while (!texts.empty()) {
        const std::string_view key = take_text();
        tags_.add(key, take_text());
    }
    return tags_;
}

void Collector::add_way(const osmium::Way& way) {
    const std::optional<WayUse> use = way_rules_.use_of(tags_of(way));
    if (!use) return;
    Road road{way.id(), revision_of(way), 0, road_node_ids_.size(), *use};
    if (use->rejection == Rejection::kNone) {
        for (const osmium::NodeRef& node : way.nodes()) {
            const bool repeated = road.point_count > 0 && node.ref() == road_node_ids_.back();
            road.repeats_node |= repeated;
            // RoutingKit makes a loop of no length there.
            if (repeated && profile_.rules != Rules::kRoutingKit) continue;
            road_node_ids_.push_back(node.ref());
            ++road.point_count;
            ways_have_locations_ |= node.location().valid();
        }
        if (road.point_count < 2) road.use.rejection = Rejection::kTooFewNodes;
    }
    roads_.add(road);
}

void Collector::add_relation(const osmium::Relation& relation) {
    const Tags& tags = tags_of(relation);
    if (!is_restriction(tags)) return;
    Restriction restriction{relation.id(), revision_of(relation), turn_rule_of(tags, profile_), {}, 0, {}};
    if (restriction.rule.skipped.empty()) restriction.rule.skipped = read_members(relation, restriction);
    restrictions_.add(std::move(restriction));
}

void Collector::add_node(const osmium::Node& node) {
    const std::optional<PointId> point = map_.point_ids.find(node.id(), last_search_);
    if (!point) return;
    PointState state = PointState::kAbsent;
    if (node.visible() && node.location().valid()) {
        const bool blocks = !node.tags().empty() && access_rules_.is_blocking_barrier(tags_of(node));
        state = blocks ? PointState::kBarrier : PointState::kOpen;
    }
    // Revision 0 is left for locations on ways, which any node object overrules.
    offer_point(*point, revision_of(node) + 1, state, node.location());
}

void Collector::revisit_way(const osmium::Way& way) {
    if (!roads_.compare(way.id(), revision_of(way)) || !ways_have_locations_) return;
    for (const osmium::NodeRef& node : way.nodes()) {
        const std::optional<PointId> point = map_.point_ids.find(node.ref(), last_search_);
        if (point && node.location().valid()) offer_point(*point, 0, PointState::kOpen, node.location());
    }
}

void Collector::offer_point(PointId point, Revision revision, PointState state, const osmium::Location& location) {
    const Position position{location.x(), location.y()};
    // Among copies of one revision the content decides, so that the order of the file never does.
    auto kept = std::tie(point_revisions_[point], map_.states[point], map_.positions[point]);
    if (const auto offered = std::tuple(revision, state, position); offered > kept) kept = offered;
}

}  // namespace roadcut::osm
