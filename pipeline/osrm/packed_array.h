#pragma once

#include <cassert>
#include <cstdint>
#include <string>
#include <vector>

#include "pipeline/osrm/archive.h"

namespace roadcut::osrm {

/// Numbers of fewer than 64 bits, end to end in words of 64, lowest bit first.
class PackedArray {
  public:
    PackedArray() = default;

    PackedArray(const ArchiveReader& archive, const std::string& name, unsigned bits)
        : words_(archive.array<std::uint64_t>(name + "/packed")),
          size_(archive.value<std::uint64_t>(name + "/number_of_elements.meta")),
          bits_(bits) {
        if (size_ > words_.size() * kWordBits / bits_) archive.refuse_as_damaged("the entry " + name + " is too short");
    }

    void write(ArchiveWriter& archive, const std::string& name) const {
        archive.add_value(name + "/number_of_elements.meta", size_);
        archive.add_array(name + "/packed", words_);
    }

    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] const std::vector<std::uint64_t>& words() const { return words_; }

    std::uint64_t operator[](std::uint64_t index) const {
        assert(index < size_);
        const std::uint64_t word = index * bits_ / kWordBits;
        const std::uint64_t shift = index * bits_ % kWordBits;
        std::uint64_t value = words_[word] >> shift;
        if (shift + bits_ > kWordBits) value |= words_[word + 1] << (kWordBits - shift);
        return value & mask();
    }

    void prefetch(std::uint64_t index) const { __builtin_prefetch(&words_[index * bits_ / kWordBits]); }

    /// Neighbours share a word, so only one thread may set values.
    void set(std::uint64_t index, std::uint64_t value) {
        assert(value <= mask());
        const std::uint64_t word = index * bits_ / kWordBits;
        const std::uint64_t shift = index * bits_ % kWordBits;
        const std::uint64_t flipped = (*this)[index] ^ value;
        words_[word] ^= flipped << shift;
        if (shift + bits_ > kWordBits) words_[word + 1] ^= flipped >> (kWordBits - shift);
    }

  private:
    static constexpr unsigned kWordBits = 64;

    [[nodiscard]] std::uint64_t mask() const { return (std::uint64_t{1} << bits_) - 1; }

    std::vector<std::uint64_t> words_;
    std::uint64_t size_ = 0;
    unsigned bits_ = 0;
};

}  // namespace roadcut::osrm
