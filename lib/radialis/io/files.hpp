#pragma once

#include <filesystem>
#include <fstream>
#include <memory>
#include <string>
#include <string_view>

namespace radialis {

namespace detail {
class PendingFile;
}

/// Writes a file whole or not at all. The bytes go to a temporary file beside it, which `commit`
/// flushes to the disk and renames; without `commit` the old file stays as it was. A file keeps its
/// permissions. A device, a pipe or an open descriptor such as `/dev/stdout` is appended to.
class AtomicFile {
 public:
  /// Throws `InvalidInput` if `path` cannot be written, or is read-only.
  explicit AtomicFile(std::filesystem::path path);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  [[nodiscard]] std::ostream& stream() { return stream_; }

  /// Throws `Error` if any write failed, as on a full disk.
  void commit();

 private:
  std::filesystem::path path_;
  std::unique_ptr<detail::PendingFile> pending_;  ///< Null for what is written directly.
  std::ofstream stream_;
};

/// Replaces the file at `path` through an `AtomicFile`.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// The bytes of a file. Throws `InvalidInput` if it cannot be read.
std::string read_file(const std::filesystem::path& path);

/// Creates `folder` if need be, and throws `InvalidInput` unless a file can be made in it.
void prepare_folder(const std::filesystem::path& folder);

/// A new private folder, removed with its contents on destruction.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace radialis
