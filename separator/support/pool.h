#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

namespace roadcut {

/// Lends out workspaces, so that their buffers are reused. One for each thread would not do: a thread that waits
/// for its subtasks runs other tasks meanwhile.
template <typename Workspace>
class Pool {
    struct GiveBack {
        Pool* pool;
        void operator()(Workspace* workspace) const {
            const std::scoped_lock lock(pool->mutex_);
            pool->idle_.push_back(workspace);
        }
    };

  public:
    using Lease = std::unique_ptr<Workspace, GiveBack>;

    Lease borrow() {
        const std::scoped_lock lock(mutex_);
        if (idle_.empty()) {
            idle_.reserve(all_.size() + 1);  // Giving back must not throw.
            idle_.push_back(all_.emplace_back(std::make_unique<Workspace>()).get());
        }
        Lease lease(idle_.back(), GiveBack{this});
        idle_.pop_back();
        return lease;
    }

    /// Frees the workspaces that are not lent out.
    void trim() {
        const std::scoped_lock lock(mutex_);
        std::erase_if(all_, [&](const auto& each) { return std::ranges::find(idle_, each.get()) != idle_.end(); });
        idle_.clear();
    }

  private:
    std::mutex mutex_;
    std::vector<std::unique_ptr<Workspace>> all_;
    std::vector<Workspace*> idle_;
};

}  // namespace roadcut
