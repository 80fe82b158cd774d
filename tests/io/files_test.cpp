#include "radialis/io/files.hpp"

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

TEST(AtomicFile, NamesWhatCannotBeWritten) {
  const TemporaryFolder folder;
  EXPECT_ERROR(InvalidInput, "No such file", write_file(folder.path() / "a" / "b", ""));
  EXPECT_ERROR(InvalidInput, "it is a folder", write_file(folder.path(), ""));
  EXPECT_ERROR(Error, "No space left", write_file("/dev/full", "x"));
}

}  // namespace
}  // namespace radialis
