#pragma once

#include <filesystem>

namespace radialis::detail {

/// A new file that will take the place of a `target`. Where the file system allows, it has no name
/// until then, so that even a kill leaves nothing behind.
class PendingFile {
 public:
  /// Throws `InvalidInput` if the folder cannot be written.
  explicit PendingFile(std::filesystem::path target);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;

  /// To open it for writing.
  [[nodiscard]] std::filesystem::path path() const;

  /// Gives it the target's permissions and owner, flushes it to the disk, and renames it. Throws
  /// `Error`.
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path name_;
  bool is_named_ = false;
  int descriptor_ = -1;
};

}  // namespace radialis::detail
