#pragma once

#include <algorithm>

#include "osm_import/import.h"

namespace roadcut::osm {

/// Reports the progress of one part of an import, and stops it when it is cancelled.
class Monitor {
  public:
    explicit Monitor(const ImportOptions& options) : options_(&options) {}

    /// The monitor of the work between two shares of this one's.
    [[nodiscard]] Monitor part(double from, double to) const {
        Monitor part = *this;
        part.start_ = start_ + from * width_;
        part.width_ = (to - from) * width_;
        return part;
    }

    void reached(double share) const {
        if (options_->cancel != nullptr && *options_->cancel) throw ImportCancelled();
        if (options_->progress) options_->progress(start_ + std::min(share, 1.0) * width_);
    }

  private:
    const ImportOptions* options_;
    double start_ = 0;
    double width_ = 1;
};

}  // namespace roadcut::osm
