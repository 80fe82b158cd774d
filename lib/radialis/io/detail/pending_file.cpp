#include "radialis/io/detail/pending_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <random>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {

PendingFile::PendingFile(std::filesystem::path target) : target_(std::move(target)) {
  const std::filesystem::path folder = target_.has_parent_path() ? target_.parent_path() : ".";
  name_ = folder / fmt::format(".radialis-{}-{:x}.tmp", getpid(), std::random_device()());
  // What replaces a private file must not be readable meanwhile.
  const mode_t mode = access(target_.c_str(), F_OK) == 0 ? 0600 : 0666;
#ifdef O_TMPFILE
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  }
#endif
  if (descriptor_ >= 0) return;
  descriptor_ = open(name_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode);
  const char* cause = std::strerror(errno);
  require(descriptor_ >= 0, "cannot write {}: {}", target_.string(), cause);
  is_named_ = true;
}

PendingFile::~PendingFile() {
  close(descriptor_);
  if (is_named_) unlink(name_.c_str());
}

std::filesystem::path PendingFile::path() const {
  return is_named_ ? name_ : std::filesystem::path(fmt::format("/proc/self/fd/{}", descriptor_));
}

void PendingFile::commit() {
  const auto check = [&](int status) {
    const char* cause = std::strerror(errno);
    require<Error>(status == 0, "cannot write {}: {}", target_.string(), cause);
  };
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
    // Only root may give a file away, and some file systems have neither owners nor modes.
    [[maybe_unused]] const bool owned = fchown(descriptor_, old.st_uid, old.st_gid) == 0 ||
                                        fchown(descriptor_, geteuid(), old.st_gid) == 0;
    fchmod(descriptor_, old.st_mode & 0777U);
  }
  check(fsync(descriptor_) == 0 || errno == EINVAL ? 0 : -1);
  if (!is_named_) {
    check(linkat(AT_FDCWD, path().c_str(), AT_FDCWD, name_.c_str(), AT_SYMLINK_FOLLOW));
    is_named_ = true;
  }
  check(rename(name_.c_str(), target_.c_str()));
  is_named_ = false;
}

}  // namespace radialis::detail
