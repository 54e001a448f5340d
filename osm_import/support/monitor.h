#pragma once

#include <algorithm>
#include <string>

#include "osm_import/import.h"

namespace roadcut::osm {

/// Reports the progress and the warnings of one part of an import, and stops it when it is cancelled.
class Monitor {
  public:
    /// Reports nothing, and never stops.
    Monitor() = default;
    explicit Monitor(const ImportOptions& options) : options_(&options) {}

    /// The monitor of the work between two shares of this one's.
    [[nodiscard]] Monitor part(double from, double to) const {
        Monitor part = *this;
        part.start_ = start_ + from * width_;
        part.width_ = (to - from) * width_;
        return part;
    }

    /// The monitor of one of `count` equal steps.
    [[nodiscard]] Monitor step(std::size_t index, std::size_t count) const {
        const double width = 1 / static_cast<double>(count);
        return part(static_cast<double>(index) * width, static_cast<double>(index + 1) * width);
    }

    void reached(double share) const {
        if (options_ == nullptr) return;
        if (options_->cancel != nullptr && *options_->cancel) throw ImportCancelled();
        if (options_->progress) options_->progress(start_ + std::min(share, 1.0) * width_);
    }

    void warn(const std::string& warning) const {
        if (options_ != nullptr && options_->warn) options_->warn(warning);
    }

  private:
    const ImportOptions* options_ = nullptr;
    double start_ = 0;
    double width_ = 1;
};

}  // namespace roadcut::osm
