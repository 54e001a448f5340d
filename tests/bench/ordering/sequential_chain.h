#pragma once

#include <functional>

namespace roadcut::bench {

/// The longest chain of steps that must follow one another, as a share of all the work. No number of cores makes
/// the work faster than that. A program that uses this runs all its tasks on one thread.
double sequential_share(const std::function<void()>& work);

}  // namespace roadcut::bench
