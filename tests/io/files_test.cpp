#include "radialis/io/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(AtomicFile, LeavesTheOldFileUnlessCommitted) {
  const TemporaryFolder folder;
  const auto path = folder.path() / "table.csv";
  write_file(path, "old");
  AtomicFile(path).stream() << "new";
  EXPECT_EQ(read_file(path), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
}

TEST(AtomicFile, WritesThroughASymbolicLink) {
  const TemporaryFolder folder;
  write_file(folder.path() / "real", "old");
  std::filesystem::create_symlink("real", folder.path() / "link");
  write_file(folder.path() / "link", "new");
  EXPECT_EQ(read_file(folder.path() / "real"), "new");
}

TEST(AtomicFile, KeepsThePermissionsAndRefusesAReadOnlyFile) {
  namespace fs = std::filesystem;
  const TemporaryFolder folder;
  const auto path = folder.path() / "table.csv";
  write_file(path, "old");
  for (const int mode : {0600, 0640, 0755, 0666}) {
    fs::permissions(path, fs::perms(mode));
    write_file(path, "new");
    EXPECT_EQ(fs::status(path).permissions(), fs::perms(mode));
  }
  fs::permissions(path, fs::perms(0444));
  EXPECT_ERROR(InvalidInput, "read-only", write_file(path, "newer"));
  EXPECT_EQ(read_file(path), "new");
}

TEST(AtomicFile, AppendsToAnOpenDescriptorUnderAnyOfItsNames) {
  const TemporaryFolder folder;
  const auto log = folder.path() / "log";
  write_file(log, "0");
  const int descriptor = open(log.c_str(), O_WRONLY | O_APPEND);
  std::filesystem::create_symlink(fmt::format("/dev/fd/{}", descriptor), folder.path() / "link");
  write_file(fmt::format("/dev/fd/{}", descriptor), "1");
  write_file(fmt::format("/proc/self/fd/{}", descriptor), "2");
  write_file(folder.path() / "link", "3");
  close(descriptor);
  EXPECT_EQ(read_file(log), "0123");
}

TEST(AtomicFile, ShowsNothingWhileItIsWritten) {
  const TemporaryFolder folder;
  const int nameless = open(folder.path().c_str(), O_TMPFILE | O_WRONLY, 0600);
  if (nameless < 0) GTEST_SKIP() << "this file system has no files without a name";
  close(nameless);
  AtomicFile file(folder.path() / "table.csv");
  file.stream() << "new" << std::flush;
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  file.commit();
  EXPECT_EQ(read_file(folder.path() / "table.csv"), "new");
}

TEST(AtomicFile, NamesWhatCannotBeWritten) {
  const TemporaryFolder folder;
  EXPECT_ERROR(InvalidInput, "No such file", write_file(folder.path() / "a" / "b", ""));
  EXPECT_ERROR(InvalidInput, "it is a folder", write_file(folder.path(), ""));
  EXPECT_ERROR(Error, "No space left", write_file("/dev/full", "x"));
}

}  // namespace
}  // namespace radialis
