#include "cch_order/library/include/roadcut/roadcut_c.h"

#include <algorithm>
#include <cstdio>
#include <new>
#include <string>

#include "cch_order/library/include/roadcut/roadcut.h"

struct roadcut_options {
    /// All that can be stored unchecked.
    roadcut::CchOrderOptions plain;
    const float* demand = nullptr;
    std::size_t demand_count = 0;
    roadcut_progress_function progress = nullptr;
    void* user_data = nullptr;
    std::atomic<bool> cancelled{false};
};

namespace roadcut {
namespace {

static_assert(ROADCUT_PRESET_FAST == static_cast<int>(CchOrderOptions::Preset::kFast) &&
              ROADCUT_PRESET_LSFLOW == static_cast<int>(CchOrderOptions::Preset::kLsflow) &&
              ROADCUT_PRESET_BEST == static_cast<int>(CchOrderOptions::Preset::kBest) &&
              ROADCUT_PRESET_PAPER == static_cast<int>(CchOrderOptions::Preset::kPaper));
static_assert(std::atomic<bool>::is_always_lock_free, "a signal handler may cancel");

template <typename Element>
std::span<Element> callers_array(const char* name, Element* first, std::size_t count) {
    if (first == nullptr && count > 0) {
        throw std::invalid_argument(std::string(name) + " is NULL, but needs " + std::to_string(count) + " elements");
    }
    return {first, count};
}

CchOrderOptions cpp_options(const roadcut_options* options) {
    if (options == nullptr) return {};
    CchOrderOptions result = options->plain;
    result.demand = callers_array("demand", options->demand, options->demand_count);
    result.cancel = &options->cancelled;
    if (options->progress != nullptr) {
        result.progress = [options](double share) { options->progress(share, options->user_data); };
    }
    return result;
}

/// Allocates nothing, since memory may have run out.
roadcut_status with_message(roadcut_status status, const char* message, roadcut_error* error) {
    if (error != nullptr) std::snprintf(error->message, sizeof error->message, "%s", message);
    return status;
}

}  // namespace
}  // namespace roadcut

roadcut_options* roadcut_options_new() { return new (std::nothrow) roadcut_options; }

void roadcut_options_free(roadcut_options* options) { delete options; }

void roadcut_options_set_preset(roadcut_options* options, int preset) {
    if (options != nullptr) options->plain.preset = static_cast<roadcut::CchOrderOptions::Preset>(preset);
}

void roadcut_options_set_seed(roadcut_options* options, uint64_t seed) {
    if (options != nullptr) options->plain.seed = seed;
}

void roadcut_options_set_threads(roadcut_options* options, unsigned threads) {
    if (options != nullptr) options->plain.threads = threads;
}

void roadcut_options_set_demand(roadcut_options* options, const float* weights, size_t count) {
    if (options == nullptr) return;
    options->demand = weights;
    options->demand_count = count;
}

void roadcut_options_set_demand_share(roadcut_options* options, double share) {
    if (options != nullptr) options->plain.demand_share = share;
}

void roadcut_options_set_progress(roadcut_options* options, roadcut_progress_function progress, void* user_data) {
    if (options == nullptr) return;
    options->progress = progress;
    options->user_data = user_data;
}

void roadcut_cancel(roadcut_options* options) {
    if (options != nullptr) options->cancelled = true;
}

roadcut_status roadcut_cch_order(uint32_t node_count, size_t arc_count, const uint32_t* tail, const uint32_t* head,
                                 const roadcut_options* options, uint32_t* order, roadcut_error* error) {
    using roadcut::callers_array;
    using roadcut::with_message;
    try {
        const auto result = callers_array("order", order, node_count);
        std::ranges::copy(roadcut::cch_order(node_count, callers_array("tail", tail, arc_count),
                                             callers_array("head", head, arc_count), roadcut::cpp_options(options)),
                          result.begin());
        return with_message(ROADCUT_OK, "", error);
    } catch (const std::invalid_argument& cause) {
        return with_message(ROADCUT_INVALID_ARGUMENT, cause.what(), error);
    } catch (const std::length_error& cause) {
        return with_message(ROADCUT_TOO_LARGE, cause.what(), error);
    } catch (const std::bad_alloc&) {
        return with_message(ROADCUT_OUT_OF_MEMORY, "there is not enough memory to order this graph", error);
    } catch (const roadcut::CchOrderCancelled& cause) {
        return with_message(ROADCUT_CANCELLED, cause.what(), error);
    } catch (const std::exception& cause) {
        return with_message(ROADCUT_FAILED, cause.what(), error);
    } catch (...) {
        return with_message(ROADCUT_FAILED, "the progress function threw an exception", error);
    }
}
