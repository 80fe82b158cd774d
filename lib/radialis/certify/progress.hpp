#pragma once

#include <functional>
#include <string>

namespace radialis::certify {

/// Told how much of a task is done, from 0 to 1, by one thread at a time. It starts anew if the
/// precision has to rise.
using ProgressObserver = std::function<void(double done)>;

/// The same for a task of several stages.
using StageObserver = std::function<void(const std::string& stage, double done)>;

}  // namespace radialis::certify
