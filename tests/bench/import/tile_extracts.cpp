// Writes one large, sorted PBF from copies of some extracts, each copy with ids and places of its own.
//
// In the planet, only the ids of one edit lie together, and a way's nodes are spread over many blocks. So the copies'
// ids alternate in short runs. Copies that followed one another would flatter the import.

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>
#include <osmium/io/any_input.hpp>
#include <osmium/io/pbf_output.hpp>
#include <random>
#include <string>
#include <tuple>
#include <vector>

namespace {

/// In units of 10^-7 degrees.
constexpr std::int64_t kShiftPerCopy = 30'000'000;
constexpr std::int64_t kHalfTurn = 1'800'000'000;

constexpr unsigned kRunBits = 8;

/// One copy of one extract.
struct Tile {
    std::int64_t number = 0;
    std::int64_t count = 1;
    std::int64_t eastwards = 0;

    [[nodiscard]] std::int64_t id_for(std::int64_t id) const {
        return (((id >> kRunBits) * count + number) << kRunBits) + (id & ((1 << kRunBits) - 1));
    }
};

void shift(osmium::OSMObject& object, const Tile& tile, std::minstd_rand& random) {
    object.set_id(tile.id_for(object.id()));
    if (object.type() == osmium::item_type::node) {
        auto& node = static_cast<osmium::Node&>(object);
        // Up to a metre of noise, or else neighbouring copies would pack into nothing.
        const auto noise = [&] { return static_cast<std::int32_t>(random() % 100); };
        const std::int64_t x =
            (node.location().x() + tile.eastwards + noise() + kHalfTurn) % (2 * kHalfTurn) - kHalfTurn;
        node.set_location({static_cast<std::int32_t>(x), node.location().y() + noise()});
    } else if (object.type() == osmium::item_type::way) {
        for (osmium::NodeRef& node : static_cast<osmium::Way&>(object).nodes()) node.set_ref(tile.id_for(node.ref()));
    } else {
        for (osmium::RelationMember& member : static_cast<osmium::Relation&>(object).members())
            member.set_ref(tile.id_for(member.ref()));
    }
}

void write_tiles(const std::vector<osmium::memory::Buffer>& extracts, int copies, osmium::io::Writer& writer) {
    // By type, run of ids and extract, which is the order of the new ids.
    std::map<std::tuple<osmium::item_type, std::int64_t, std::int64_t>, std::vector<const osmium::OSMObject*>> runs;
    for (std::int64_t extract = 0; extract < std::ssize(extracts); ++extract) {
        for (const osmium::OSMObject& object : extracts[extract].select<osmium::OSMObject>())
            runs[{object.type(), object.id() >> kRunBits, extract}].push_back(&object);
    }
    osmium::memory::Buffer scratch(std::size_t{1} << 20U);
    std::minstd_rand random;
    for (auto& [key, objects] : runs) {
        std::ranges::sort(objects, {}, &osmium::OSMObject::id);
        for (int copy = 0; copy < copies; ++copy) {
            const Tile tile{std::get<2>(key) * copies + copy, std::ssize(extracts) * copies, copy * kShiftPerCopy};
            for (const osmium::OSMObject* original : objects) {
                osmium::OSMObject& object = scratch.add_item(*original);
                shift(object, tile, random);
                writer(object);
                scratch.clear();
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
