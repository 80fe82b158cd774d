#include "radialis/io/files.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <sstream>

#include "radialis/numeric/error.hpp"

namespace radialis {

namespace fs = std::filesystem;

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  static std::atomic<int> serial = 0;
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  require(!fs::is_directory(status), "cannot write {}: it is a folder", path_.string());
  if (!fs::exists(status) || fs::is_regular_file(status)) {
    // Renaming onto a symbolic link would replace the link and not the file.
    if (fs::is_symlink(path_, ignored) && fs::exists(status)) path_ = fs::canonical(path_);
    temporary_ = path_.parent_path() / fmt::format(".radialis-{}-{}.tmp", getpid(), serial++);
  }
  stream_.open(temporary_.empty() ? path_ : temporary_, std::ios::binary);
  require(stream_.is_open(), "cannot write {}: {}", path_.string(), std::strerror(errno));
}

AtomicFile::~AtomicFile() {
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void AtomicFile::commit() {
  stream_.close();
  require<Error>(!stream_.fail(), "cannot write {}: {}", path_.string(), std::strerror(errno));
  if (temporary_.empty()) return;
  std::error_code error;
  fs::rename(temporary_, path_, error);
  require<Error>(!error, "cannot write {}: {}", path_.string(), error.message());
}

void write_file(const fs::path& path, std::string_view contents) {
  AtomicFile file(path);
  file.stream() << contents;
  file.commit();
}

std::string read_file(const fs::path& path) {
  std::error_code ignored;
  require(!fs::is_directory(path, ignored), "cannot read {}: it is a folder", path.string());
  const std::ifstream file(path, std::ios::binary);
  require(file.is_open(), "cannot read {}: {}", path.string(), std::strerror(errno));
  std::ostringstream contents;
  contents << file.rdbuf();
  return std::move(contents).str();
}

void prepare_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (!error) {
    std::string probe = (folder / ".radialis-XXXXXX").string();
    const int descriptor = mkstemp(probe.data());
    if (descriptor < 0) {
      error.assign(errno, std::generic_category());
    } else {
      close(descriptor);
      unlink(probe.c_str());
    }
  }
  if (!error) return;
  throw InvalidInput(Message(
      fmt::format("cannot write to the output folder {}: {}", folder.string(), error.message()),
      ". Choose another with ", Remedy{Setting::kOutputFolder}));
}

TemporaryFolder::TemporaryFolder() {
  std::error_code error;
  const fs::path parent = fs::temp_directory_path(error);
  require<Error>(!error, "there is no folder for temporary files ({}): check TMPDIR",
                 error.message());
  std::string name = (parent / "radialis-XXXXXX").string();
  const bool made = mkdtemp(name.data()) != nullptr;
  require<Error>(made, "cannot make a folder in {}: {}", parent.string(), std::strerror(errno));
  path_ = fs::absolute(name);
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace radialis
