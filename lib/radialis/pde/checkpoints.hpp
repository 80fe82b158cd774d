#pragma once

#include <filesystem>
#include <string>

namespace radialis {

/// Where a time-stepping run keeps its state, so that it can be killed and started again.
///
/// If the file exists, the run resumes from it, on any number of ranks. A file that is truncated,
/// damaged, of another format version, or from a run with other nodes, initial values, times,
/// options or precision is refused with `InvalidInput`. That the flow and the other callables are
/// the same cannot be checked, except through `problem`.
struct Checkpoints {
  /// One file, which all ranks must see. Empty for no checkpoints.
  std::filesystem::path path;
  /// The file is replaced, atomically, after every so many steps and after the last.
  int every = 100;
  /// Any text that stands for the callables. A file that was saved with another is refused.
  std::string problem;
};

}  // namespace radialis
