#include "osm_import/read/pbf/block_strings.h"

namespace roadcut::osm::pbf {
namespace {

/// `use` gets the text, and the address of its length.
template <typename Use>
void for_each_string_in(std::string_view block, const Use& use) {
    for (protozero::pbf_reader table = fields_of(block); table.next(PrimitiveBlock::kStrings);) {
        for (protozero::pbf_reader field = fields_of(bytes_in(table)); field.next(Strings::kString);) {
            const char* const length = field.data().data();
            use(bytes_in(field), length);
        }
    }
}

bool has_zero_byte(std::string_view text) { return text.find('\0') != std::string_view::npos; }

}  // namespace

void BlockStrings::read(std::string_view block, SortedKeys way_keys) {
    block_ = block;
    count_ = checked_tags_ = 0;
    has_zero_byte_.reset();
    strings_.clear();
    places_.clear();
    used_.clear();
    is_way_key_.clear();
    for_each_string_in(block, [&](std::string_view text, const char* /*length*/) {
        if (++count_ <= kMostInBatch) strings_.push_back(text);
    });
    if (!is_large()) {
        way_keys_ = KeyMatcher(way_keys, strings_);
        return;
    }
    strings_.clear();
    places_.reserve(count_);
    for_each_string_in(block, [&](std::string_view text, const char* length) {
        places_.push_back(static_cast<std::uint32_t>(length - block.data()));
        is_way_key_.push_back(is_among(text, way_keys));
    });
}

StringIndex BlockStrings::add_to_batch(std::size_t number) {
    std::uint32_t& place = places_[number];
    if (place < kInBatch) {
        const char* text = block_.data() + place;
        const std::uint64_t size = take_varint(text, block_.data() + block_.size());
        used_.push_back({static_cast<std::uint32_t>(number), place});
        place = kInBatch + static_cast<StringIndex>(strings_.size());
        // Protozero has read the length as 32 bits, and checked it.
        strings_.emplace_back(text, static_cast<std::uint32_t>(size));
    }
    return place - kInBatch;
}

void BlockStrings::start_next_batch() {
    if (!is_large()) return;
    for (const auto [number, place] : used_) places_[number] = place;
    used_.clear();
    strings_.clear();
}

// OSM cannot hold a zero byte, and a block that is not packed has no checksum to show that it took a hit.
void BlockStrings::refuse_zero_bytes(std::span<const IndexedTag> tags) {
    // Once the tags outnumber the strings, one look at the whole table is cheaper.
    checked_tags_ += tags.size();
    if (!has_zero_byte_ && checked_tags_ > count_) {
        bool found = false;
        for_each_string_in(block_,
                           [&](std::string_view text, const char* /*length*/) { found |= has_zero_byte(text); });
        has_zero_byte_ = found;
    }
    if (!has_zero_byte_.value_or(true)) return;
    for (const IndexedTag tag : tags) {
        if (has_zero_byte(strings_[tag.key]) || has_zero_byte(strings_[tag.value])) {
            throw DamagedFile("a tag has a zero byte");
        }
    }
}

}  // namespace roadcut::osm::pbf
