#include "radialis/numeric/threads.hpp"

#include "radialis/numeric/memory.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(ParallelFor, VisitsEachIndexOnceEvenWhenNested) {
  std::vector<int> visits(1003);
  parallel_for(1003, 100, [&](Index begin, Index end) {
    parallel_for(end - begin, 7, [&](Index first, Index last) {
      for (Index i = first; i < last; ++i) ++visits[begin + i];
    });
  });
  EXPECT_EQ(visits, std::vector<int>(1003, 1));
}

TEST(ParallelFor, RethrowsTheFirstChunksError) {
  const auto body = [](Index begin, Index) { require(begin < 30, "chunk {}.", begin); };
  for (int repeat = 0; repeat < 20; ++repeat) {
    EXPECT_ERROR(InvalidInput, "chunk 30.", parallel_for(1000, 10, body));
  }
}

TEST(Memory, RefusesWhatCannotFit) {
  EXPECT_NO_THROW(require_memory(1e6, "a table", "shrink it"));
  EXPECT_ERROR(InvalidInput, "a table needs 1000000.0 GB",
               require_memory(1e15, "a table", "shrink it"));
}

}  // namespace
}  // namespace radialis
