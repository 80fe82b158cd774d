#include "radialis/io/files.hpp"
#include "radialis/io/detail/pending_file.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <optional>
#include <sstream>

#include "radialis/numeric/error.hpp"

namespace radialis {

namespace fs = std::filesystem;

namespace {

/// Where the symbolic links from `path` end, whether or not a file is there. Nothing if they pass
/// through the descriptors of a process, whose file is open already.
std::optional<fs::path> end_of_links(fs::path path) {
  constexpr int kMostLinks = 40;  // As in Linux.
  std::error_code absent;
  for (int links = 0; links < kMostLinks; ++links) {
    const fs::path folder = fs::weakly_canonical(fs::absolute(path).parent_path(), absent);
    if (folder == "/dev/fd" ||
        (folder.string().starts_with("/proc/") && folder.filename() == "fd")) {
      return std::nullopt;
    }
    if (!fs::is_symlink(path, absent)) return path;
    path = folder / fs::read_symlink(path);
  }
  throw InvalidInput(fmt::format("cannot write {}: {}", path.string(), std::strerror(ELOOP)));
}

}  // namespace

AtomicFile::AtomicFile(fs::path path) : path_(std::move(path)) {
  require(!path_.empty(), "cannot write a file without a name");
  std::error_code ignored;
  const fs::file_status status = fs::status(path_, ignored);
  require(!fs::is_directory(status), "cannot write {}: it is a folder", path_.string());
  // Renaming onto a symbolic link would replace the link and not the file.
  const std::optional<fs::path> target = end_of_links(path_);
  if (target && (!fs::exists(status) || fs::is_regular_file(status))) {
    // A rename asks only the folder, and root may write any file.
    const auto writable = fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
    require(!fs::exists(status) || ((status.permissions() & writable) != fs::perms::none &&
                                    access(target->c_str(), W_OK) == 0),
            "cannot write {}: it is read-only", path_.string());
    pending_ = std::make_unique<detail::PendingFile>(*target);
  }
  stream_.imbue(std::locale::classic());
  stream_.open(pending_ ? pending_->path() : path_, std::ios::binary | std::ios::app);
  require(stream_.is_open(), "cannot write {}: {}", path_.string(), std::strerror(errno));
}

AtomicFile::~AtomicFile() = default;

void AtomicFile::commit() {
  stream_.close();
  require<Error>(!stream_.fail(), "cannot write {}: {}", path_.string(), std::strerror(errno));
  if (pending_) return pending_->commit();
  // The file was opened anew, so a descriptor that the shell shares must be moved past what was
  // written.
  struct stat written {};
  if (stat(path_.c_str(), &written) != 0) return;
  constexpr int kShellDescriptors = 10;
  for (int descriptor = STDOUT_FILENO; descriptor < kShellDescriptors; ++descriptor) {
    struct stat open {};
    const bool same = fstat(descriptor, &open) == 0 && open.st_dev == written.st_dev &&
                      open.st_ino == written.st_ino;
    if (same && S_ISREG(open.st_mode)) lseek(descriptor, 0, SEEK_END);
  }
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
