#include "osm_import/collect/collector.h"

#include <stdexcept>
#include <tuple>

#include "osm_import/support/parallel.h"
#include "osm_import/support/text.h"

namespace roadcut::osm {
namespace {

Revision revision_of(const osmium::OSMObject& object) { return 2 * object.version() + (object.visible() ? 0U : 1U); }

std::vector<Member> members_of(const osmium::Relation& relation) {
    std::vector<Member> members;
    for (const osmium::RelationMember& member : relation.members()) {
        const MemberType type = member.type() == osmium::item_type::node  ? MemberType::kNode
                                : member.type() == osmium::item_type::way ? MemberType::kWay
                                                                          : MemberType::kRelation;
        members.push_back({type, member.ref(), member.role()});
    }
    return members;
}

}  // namespace

void Collector::take_in_first_pass(const osmium::OSMObject& object) {
    if (object.type() == osmium::item_type::way) {
        roads_.note(object.id());
        if (object.visible()) add_way(static_cast<const osmium::Way&>(object));
    } else {
        restrictions_.note(object.id());
        ferry_routes_.note(object.id());
        if (object.visible()) add_relation(static_cast<const osmium::Relation&>(object));
    }
}

bool Collector::prepare_ferry_pass() {
    ferry_routes_.keep_newest(std::less<>());
    for (const FerryRoute& route : ferry_routes_.records()) ferry_members_.insert(route.ways.begin(), route.ways.end());
    if (!roads_.ids_may_repeat()) {
        for (const Road& road : roads_.records()) ferry_members_.erase(road.id);
    }
    return !ferry_members_.empty();
}

void Collector::take_in_ferry_pass(const osmium::OSMObject& object) {
    if (!object.visible() || !ferry_members_.contains(object.id())) return;
    const Tags& tags = tags_of(object);
    if (way_rules_.use_of(tags)) return;
    roads_.note(object.id());
    add_road(static_cast<const osmium::Way&>(object), way_rules_.use_of_ferry_member(tags));
}

ObjectKinds Collector::prepare_second_pass(unsigned threads) {
    // Some tools cut a way at the border of an extract and keep its version, so the longer copy is the better one.
    roads_.keep_newest([&](const Road& a, const Road& b) {
        if (a.point_count != b.point_count) return a.point_count > b.point_count;
        const auto nodes = [&](const Road& road) {
            return std::span(node_ids_for(road.use)).subspan(road.first_point, road.point_count);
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
        ferry_routes_.compare(object.id(), revision_of(object));
    }
}

RoadMap Collector::finish() {
    map_.roads = roads_.take();
    map_.restrictions = restrictions_.take();
    map_.ferry_routes = ferry_routes_.take();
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

std::vector<OsmId>& Collector::node_ids_for(const WayUse& use) {
    return use.rejection == Rejection::kNone ? road_node_ids_ : map_.closed_way_nodes;
}

void Collector::add_way(const osmium::Way& way) {
    if (const std::optional<WayUse> use = way_rules_.use_of(tags_of(way))) add_road(way, *use);
}

void Collector::add_road(const osmium::Way& way, const WayUse& use) {
    std::vector<OsmId>& node_ids = node_ids_for(use);
    Road road{way.id(), revision_of(way), 0, node_ids.size(), use};
    for (const osmium::NodeRef& node : way.nodes()) {
        const bool repeated = road.point_count > 0 && node.ref() == node_ids.back();
        road.repeats_node |= repeated;
        // RoutingKit makes a loop of no length there.
        if (repeated && profile_.rules != Rules::kRoutingKit) continue;
        node_ids.push_back(node.ref());
        ++road.point_count;
        ways_have_locations_ |= node.location().valid();
    }
    if (use.rejection == Rejection::kNone && road.point_count < 2) {
        road.use.rejection = Rejection::kTooFewNodes;
        road.first_point = road.point_count = 0;
    }
    roads_.add(road);
}

void Collector::add_relation(const osmium::Relation& relation) {
    const Tags& tags = tags_of(relation);
    if (is_restriction(tags)) {
        Restriction restriction{relation.id(), revision_of(relation), turn_rule_of(tags, profile_), {}};
        restriction.members = read_restriction_members(members_of(relation), restriction.rule);
        restrictions_.add(std::move(restriction));
    } else if (const std::optional<FerryTerms> terms = way_rules_.ferry_route_of(tags)) {
        ferry_routes_.add({relation.id(), revision_of(relation), *terms, read_ferry_members(members_of(relation))});
    }
}

void Collector::add_node(const osmium::Node& node) {
    const std::optional<PointId> point = map_.point_ids.find(node.id(), last_search_);
    if (!point) return;
    PointState state = PointState::kAbsent;
    if (node.visible() && node.location().valid())
        state = node.tags().empty() ? PointState::kOpen : node_rules_.state_of(tags_of(node));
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
