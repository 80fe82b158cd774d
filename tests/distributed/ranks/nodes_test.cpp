#include <numeric>

#include "radialis/distributed/detail/curve.hpp"
#include "radialis/distributed/vtk.hpp"
#include "support.hpp"

namespace radialis::distributed {
namespace {

TEST(HilbertCurve, StepsFromEachCellToANeighbour) {
  for (int d = 1; d <= 4; ++d) {
    const auto centres = grid_nodes(Box<double>::cube(d, 0.5, 7.5), std::vector(d, 8));
    const auto keys = detail::hilbert_keys(centres, Box<double>::cube(d, 0, 8));
    std::vector<int> order(keys.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int i, int j) { return keys[i] < keys[j]; });
    double longest = 0;
    for (std::size_t k = 1; k < order.size(); ++k) {
      longest = std::max(longest, (centres[order[k]] - centres[order[k - 1]]).lpNorm<1>());
    }
    EXPECT_NEAR(longest, 1, 1e-12) << d;
  }
}

TEST(SplitNodes, AreBalancedAndKeepTheirIndices) {
  for (int d = 1; d <= 4; ++d) {
    const auto whole = random_nodes(Box<double>::cube(d, -3, 2), 500 + d, d);
    // All of them start on the last rank.
    const Index start = rank() == rank_count() - 1 ? 0 : whole.size();
    const Nodes nodes(whole.slice(start, whole.size()));
    EXPECT_EQ(nodes.size(), whole.size());
    EXPECT_LT(std::abs(nodes.own().size() * rank_count() - whole.size()), rank_count());
    EXPECT_EQ(nodes.bounding_box().upper, whole.bounding_box().upper);
    const std::vector<int> indices(nodes.indices().begin(), nodes.indices().end());
    EXPECT_EQ(nodes.own().coordinates(), whole.subset(indices).coordinates());

    const Matrix<double> given = whole.slice(start, whole.size()).coordinates().transpose();
    const Matrix<double> arrived = nodes.from_share(given);
    EXPECT_EQ(arrived.transpose(), nodes.own().coordinates());
    EXPECT_EQ(nodes.to_share(arrived), given);
  }
}

TEST(SplitNodes, RefuseAnEmptyWholeAndMixedDimensions) {
  EXPECT_ERROR(InvalidInput, "no nodes on any rank", Nodes(jittered_square(3).slice(0, 0)));
  if (rank_count() == 1) return;
  EXPECT_ERROR(InvalidInput, "rank 0 have 1 coordinates",
               Nodes(random_nodes(Box<double>::cube(1 + rank()), 5)));
}

TEST(Shares, OfAGridAreThoseOfTheSerialGrid) {
  const Box<double> box{point({-1.0, 0.1, 2.0}), point({0.3, 0.7, 5.0})};
  EXPECT_EQ(grid_share(box, {7, 1, 4}).coordinates(),
            share_of(grid_nodes(box, {7, 1, 4})).coordinates());
}

TEST(Shares, OfABoxHaveTheCountAskedForAndOutwardNormals) {
  const Box<double> box{point({0.0, 0.0}), point({3.0, 1.0})};
  for (const Index count : {50, 301, 1000, 1234}) {
    const DomainShare share = box_share(box, count, {"left", "right", "bottom", "top"});
    EXPECT_EQ(sum_over_ranks(share.interior.size() + share.boundary.size()), count);
    for (Index i = 0; i < share.interior.size(); ++i) {
      EXPECT_TRUE(box.contains(share.interior[i], -0.01));
    }
    for (Index k = 0; k < share.boundary.size(); ++k) {
      EXPECT_TRUE(box.contains(share.boundary[k]));
      EXPECT_FALSE(box.contains(share.boundary[k] + 1e-9 * share.normals.col(k)));
      EXPECT_EQ(share.labels[k] == "right", share.boundary[k][0] == 3);
    }
  }
  EXPECT_ERROR(InvalidInput, "none inside", box_share(Box<double>::cube(3), 20));
}

TEST(Together, ThrowsOneRanksErrorOnAll) {
  const auto fail_on_last = [] {
    require<SingularMatrix>(rank() < rank_count() - 1, "from rank {}", rank());
  };
  EXPECT_ERROR(SingularMatrix, fmt::format("from rank {}", rank_count() - 1),
               together(fail_on_last));
}

TEST(Together, KeepsTheRemediesOfAnError) {
  const Remedy remedy{Setting::kPrecision, "quad"};
  const Message message("try ", remedy, " now");
  try {
    together([&] {
      if (rank() == rank_count() - 1) throw SingularMatrix(message);
    });
    ADD_FAILURE() << "nothing was thrown";
  } catch (const SingularMatrix& error) {
    EXPECT_EQ(error.message().parts(), message.parts());
  }
}

TEST(ParallelVtk, RefusesWhatItCannotWriteOnEveryRank) {
  const SharedFolder folder;
  const Nodes nodes(share_of(jittered_square(6)));
  const Vector<double> u = Vector<double>::Zero(nodes.own().size() + (rank() == 0 ? 1 : 0));
  EXPECT_ERROR(InvalidInput, "must end in .pvtu", write_pvtu(folder / "u.vtu", nodes, {}));
  EXPECT_ERROR(InvalidInput, "the field 'u' has", write_pvtu(folder / "u.pvtu", nodes, {{"u", u}}));
  EXPECT_FALSE(exists(folder / "u.pvtu"));
}

}  // namespace
}  // namespace radialis::distributed
