// Writes one large, sorted PBF from copies of some extracts, each copy with ids and places of its own.

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <osmium/io/any_input.hpp>
#include <osmium/io/pbf_output.hpp>
#include <string>
#include <vector>

namespace {

/// In units of 10^-7 degrees.
constexpr std::int64_t kShiftPerCopy = 30'000'000;
constexpr std::int64_t kHalfTurn = 1'800'000'000;

void shift(osmium::OSMObject& object, osmium::object_id_type id_offset, std::int64_t eastwards) {
    object.set_id(object.id() + id_offset);
    if (object.type() == osmium::item_type::node) {
        auto& node = static_cast<osmium::Node&>(object);
        const std::int64_t x = (node.location().x() + eastwards + kHalfTurn) % (2 * kHalfTurn) - kHalfTurn;
        node.set_location(node.location().set_x(static_cast<std::int32_t>(x)));
    } else if (object.type() == osmium::item_type::way) {
        for (osmium::NodeRef& node : static_cast<osmium::Way&>(object).nodes()) node.set_ref(node.ref() + id_offset);
    } else {
        for (osmium::RelationMember& member : static_cast<osmium::Relation&>(object).members()) {
            member.set_ref(member.ref() + id_offset);
        }
    }
}

std::vector<const osmium::OSMObject*> sorted_objects(const osmium::memory::Buffer& extract, osmium::item_type type) {
    std::vector<const osmium::OSMObject*> objects;
    for (const osmium::OSMObject& object : extract.select<osmium::OSMObject>()) {
        if (object.type() == type) objects.push_back(&object);
    }
    std::ranges::sort(objects, {}, &osmium::OSMObject::id);
    return objects;
}

/// More than the distance between any two ids of an extract, so that tiles never overlap.
osmium::object_id_type ids_per_tile(const std::vector<osmium::memory::Buffer>& extracts) {
    osmium::object_id_type largest = 0;
    for (const osmium::memory::Buffer& extract : extracts) {
        for (const osmium::OSMObject& object : extract.select<osmium::OSMObject>()) {
            largest = std::max(largest, std::abs(object.id()));
        }
    }
    return 2 * largest + 1;
}

void write_tiles(const std::vector<osmium::memory::Buffer>& extracts, int copies, osmium::io::Writer& writer) {
    const osmium::object_id_type tile_width = ids_per_tile(extracts);
    osmium::memory::Buffer scratch(std::size_t{1} << 20U);
    for (const osmium::item_type type :
         {osmium::item_type::node, osmium::item_type::way, osmium::item_type::relation}) {
        osmium::object_id_type id_offset = 0;
        for (const osmium::memory::Buffer& extract : extracts) {
            const std::vector<const osmium::OSMObject*> objects = sorted_objects(extract, type);
            for (int copy = 0; copy < copies; ++copy) {
                id_offset += tile_width;
                for (const osmium::OSMObject* original : objects) {
                    osmium::OSMObject& object = scratch.add_item(*original);
                    shift(object, id_offset, copy * kShiftPerCopy);
                    writer(object);
                    scratch.clear();
                }
            }
        }
    }
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() < 3) {
        std::cerr << "usage: tile_extracts OUTPUT COPIES EXTRACT...\n";
        return 2;
    }
    try {
        std::vector<osmium::memory::Buffer> extracts;
        for (std::size_t i = 2; i < arguments.size(); ++i) extracts.push_back(osmium::io::read_file(arguments[i]));
        osmium::io::Writer writer(osmium::io::File(arguments[0], "pbf"), osmium::io::overwrite::allow);
        write_tiles(extracts, std::stoi(arguments[1]), writer);
        writer.close();
    } catch (const std::exception& error) {
        std::cerr << "tile_extracts: " << error.what() << '\n';
        return 1;
    }
    return 0;
}
