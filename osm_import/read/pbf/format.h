#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <iterator>
#include <protozero/pbf_reader.hpp>
#include <protozero/varint.hpp>
#include <string>
#include <string_view>

#include "osm_import/io/errors.h"
#include "osm_import/read/values.h"

// The field numbers of OSM's fileformat.proto and osmformat.proto, and strict ways to read a field.
namespace roadcut::osm::pbf {

using FieldNumber = protozero::pbf_tag_type;

inline constexpr std::string_view kHeaderType = "OSMHeader";
inline constexpr std::string_view kDataType = "OSMData";

// clang-format off
struct BlobHeader { enum : FieldNumber { kType = 1, kDataSize = 3 }; };
struct Blob { enum : FieldNumber { kRaw = 1, kRawSize = 2, kZlib = 3, kLzma = 4, kBzip2 = 5, kLz4 = 6, kZstd = 7 }; };
struct HeaderBlock {
    enum : FieldNumber { kRequiredFeature = 4, kWritingProgram = 16, kTimestamp = 32, kSequence = 33, kBaseUrl = 34 };
};
struct PrimitiveBlock {
    enum : FieldNumber {
        kStrings = 1, kGroup = 2, kGranularity = 17, kDateGranularity = 18, kLatitudeOffset = 19, kLongitudeOffset = 20
    };
};
struct Strings { enum : FieldNumber { kString = 1 }; };
struct Group { enum : FieldNumber { kNode = 1, kDenseNodes = 2, kWay = 3, kRelation = 4 }; };
/// What Node, Way and Relation have in common.
struct Primitive { enum : FieldNumber { kId = 1, kKeys = 2, kValues = 3, kInfo = 4 }; };
struct Node { enum : FieldNumber { kLatitude = 8, kLongitude = 9 }; };
struct Way { enum : FieldNumber { kRefs = 8, kLatitudes = 9, kLongitudes = 10 }; };
struct Relation { enum : FieldNumber { kRoles = 8, kMembers = 9, kTypes = 10 }; };
struct DenseNodes { enum : FieldNumber { kIds = 1, kInfo = 5, kLatitudes = 8, kLongitudes = 9, kTags = 10 }; };
/// Also DenseInfo.
struct Info { enum : FieldNumber { kVersion = 1, kTimestamp = 2, kVisible = 6 }; };
// clang-format on

[[noreturn]] inline void refuse_block(const std::string& fault) { throw DamagedFile("a PBF block " + fault); }

inline protozero::pbf_reader fields_of(std::string_view message) { return {message.data(), message.size()}; }

// A known field of another wire type is damage. To skip it, as Protobuf's own parsers do, would lose roads in silence.

inline std::string_view bytes_in(protozero::pbf_reader& field) {
    if (field.wire_type() != protozero::pbf_wire_type::length_delimited) refuse_block("has a field of the wrong type");
    const protozero::data_view bytes = field.get_view();
    return {bytes.data(), bytes.size()};
}

inline std::uint64_t number_in(protozero::pbf_reader& field) {
    if (field.wire_type() != protozero::pbf_wire_type::varint) refuse_block("has a field of the wrong type");
    return field.get_uint64();
}

/// The same as protozero::decode_varint(), but without a branch on the length, which for coordinates is a toss-up.
[[gnu::always_inline]] inline std::uint64_t take_varint(const char*& next, const char* end) {
    static_assert(std::endian::native == std::endian::little);
    if (static_cast<signed char>(*next) >= 0) return static_cast<unsigned char>(*next++);
    std::uint64_t bytes = ~std::uint64_t{0};
    if (end - next >= 8) std::memcpy(&bytes, next, 8);
    const std::uint64_t last_bytes = ~bytes & 0x8080'8080'8080'8080;
    if (last_bytes == 0) return protozero::decode_varint(&next, end);
    next += std::countr_zero(last_bytes) / 8 + 1;
    // Cuts off what follows the number, and closes the gaps between its groups of 7 bits, then of 14, then of 28.
    bytes &= last_bytes ^ (last_bytes - 1);
    bytes = (bytes & 0x007f'007f'007f'007f) | (bytes & 0x7f00'7f00'7f00'7f00) >> 1U;
    bytes = (bytes & 0x0000'3fff'0000'3fff) | (bytes & 0x3fff'0000'3fff'0000) >> 2U;
    return (bytes & 0x0000'0000'0fff'ffff) | (bytes & 0x0fff'ffff'0000'0000) >> 4U;
}

/// A repeated field may come packed, in several packed parts, or one number at a time.
template <typename Use>
void for_each_number_in(protozero::pbf_reader& field, const Use& use) {
    if (field.wire_type() == protozero::pbf_wire_type::varint) return use(field.get_uint64());
    const std::string_view packed = bytes_in(field);
    const char* const end = packed.data() + packed.size();
    for (const char* next = packed.data(); next != end;) use(take_varint(next, end));
}

inline void require_equal_lengths(bool are_equal) {
    if (!are_equal) refuse_block("has lists of unequal length");
}

/// The numbers of a repeated field, which are decoded only as they are taken: a byte would become eight.
class Column {
  public:
    void clear() { next_ = end_ = nullptr; }

    /// Comes before any take(). The usual single packed part stays in the block, and others are copied together.
    void append(protozero::pbf_reader& field) {
        const bool is_packed = field.wire_type() != protozero::pbf_wire_type::varint;
        std::string_view bytes = is_packed ? bytes_in(field) : std::string_view();
        if (!bytes.empty() && !kEndsNumber(bytes.back())) refuse_block("has a list that ends within a number");
        if (!is_packed || !empty()) {
            if (next_ != joined_.data()) joined_.assign(next_, end_);
            joined_ += bytes;
            if (!is_packed) protozero::write_varint(std::back_inserter(joined_), field.get_uint64());
            bytes = joined_;
        }
        next_ = bytes.data();
        end_ = next_ + bytes.size();
    }

    [[nodiscard]] bool empty() const { return next_ == end_; }
    [[nodiscard]] std::size_t bytes() const { return static_cast<std::size_t>(end_ - next_); }
    [[nodiscard]] std::size_t count() const {
        return static_cast<std::size_t>(std::count_if(next_, end_, kEndsNumber));
    }

    /// Leaves the numbers in the column.
    template <typename Use>
    void for_each(const Use& use) const {
        for (const char *next = next_, *const end = end_; next != end;) use(take_varint(next, end));
    }

    /// An empty column is damage, since another one that is read in step has promised a number.
    [[gnu::always_inline]] std::uint64_t take() {
        require_equal_lengths(!empty());
        return take_varint(next_, end_);
    }

  private:
    static constexpr auto kEndsNumber = [](char byte) { return static_cast<signed char>(byte) >= 0; };

    const char* next_ = nullptr;
    const char* end_ = nullptr;
    std::string joined_;
};

/// Some writers put a negative int32 into five bytes instead of ten.
inline Version version_in(std::uint64_t number) { return plausible_version(static_cast<std::int32_t>(number)); }

/// How a block scales its numbers, in nanodegrees and milliseconds.
struct Grid {
    std::int64_t granularity = 100;
    std::int64_t longitude_offset = 0;
    std::int64_t latitude_offset = 0;
    std::int64_t date_granularity = 1000;

    [[nodiscard]] Position position_at(std::int64_t x, std::int64_t y) const {
        constexpr std::int64_t kNanodegreesPerUnit = 100;
        if (__builtin_mul_overflow(x, granularity, &x) || __builtin_add_overflow(x, longitude_offset, &x) ||
            __builtin_mul_overflow(y, granularity, &y) || __builtin_add_overflow(y, latitude_offset, &y)) {
            return kNoPosition;
        }
        return position_on_earth(x / kNanodegreesPerUnit, y / kNanodegreesPerUnit);
    }

    [[nodiscard]] Timestamp timestamp_at(std::int64_t units) const {
        return __builtin_mul_overflow(units, date_granularity, &units) ? 0 : plausible_timestamp(units / 1000);
    }
};

/// Undoes the delta coding of a column. Sums wrap around, as the differences did.
class DeltaSum {
  public:
    std::int64_t add(std::uint64_t zigzag_delta) {
        sum_ += static_cast<std::uint64_t>(protozero::decode_zigzag64(zigzag_delta));
        return static_cast<std::int64_t>(sum_);
    }

  private:
    std::uint64_t sum_ = 0;
};

/// The reverse.
class DeltaCoder {
  public:
    std::uint64_t code(std::int64_t value) {
        const std::uint64_t delta = static_cast<std::uint64_t>(value) - last_;
        last_ += delta;
        return protozero::encode_zigzag64(static_cast<std::int64_t>(delta));
    }

  private:
    std::uint64_t last_ = 0;
};

}  // namespace roadcut::osm::pbf
