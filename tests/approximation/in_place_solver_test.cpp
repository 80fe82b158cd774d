#include <gmp.h>

#include <atomic>

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/geometry/nodes.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <Real T>
std::vector<Matrix<T>> in_place_weights(const Stencils<T>& stencils, const PointSet<T>& targets,
                                        const std::vector<DifferentialOperator<T>>& operators,
                                        const std::vector<Index>& expected_failures = {}) {
  const NeighbourTable table = stencils.search().nearest(targets, stencils.options().neighbours);
  std::vector<Matrix<T>> weights(operators.size(), Matrix<T>(table.rows(), table.cols()));
  EXPECT_EQ(detail::solve_in_place(stencils, table, targets, operators, weights),
            expected_failures);
  return weights;
}

template <class T>
class InPlace : public testing::Test {};
using Multiprecision = testing::Types<Quad, Mpfr>;
TYPED_TEST_SUITE(InPlace, Multiprecision);

TYPED_TEST(InPlace, MatchesTheGenericSolver) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  for (int trial = 0; trial < 15; ++trial) {
    const int d = 1 + trial % 3;
    const auto nodes = halton_nodes(Box<T>::cube(d), 60);
    const Stencils<T> generic(nodes, {polyharmonic<T>(1 + trial % 5).with_scale(3), 2, 7 * d,
                                      T(trial % 2) / 1000, StencilSolver::kGeneric});
    const auto targets = random_nodes(Box<T>::cube(d), 3, trial);
    const std::vector operators{Op::identity(), Op::laplacian(d) - Op::along(d - 1)};
    const auto found = in_place_weights(generic, targets, operators);
    const auto expected = generic.weights_of_each(targets, operators);
    for (int k = 0; k < 6; ++k) {
      const Eigen::Map<const Vector<T>> w(expected[k % 2].row(k / 2).weights.data(), 7 * d);
      EXPECT_LT(in_epsilons<T>(max_norm(found[k % 2].col(k / 2) - w) / max_norm(w)), 1e5) << trial;
    }
  }
}

TYPED_TEST(InPlace, LeavesDegenerateStencilsToTheGenericSolver) {
  using T = TypeParam;
  using Op = DifferentialOperator<T>;
  const PointSet<T> nodes{{0, 0},  {1, 0},  {0, 1},  {1, 1},    // sound
                          {10, 1}, {11, 2}, {12, 3}, {13, 4},   // on a line
                          {20, 0}, {21, 0}, {20, 1}, {20, 1}};  // repeated
  const std::vector<int> firsts{0, 4, 8};
  for (const int power : {2, 3}) {
    const Stencils<T> stencils(nodes, {.kernel = polyharmonic<T>(power), .neighbours = 4});
    in_place_weights(stencils, nodes.subset(firsts), {Op::identity()}, {1, 2});
    in_place_weights(stencils, nodes.slice(0, 1), {Op::along(0, power)}, {0});
  }
}

TEST(InPlaceMpfr, AllocatesNothingForAFurtherStencil) {
  static std::atomic<int> allocations;
  const Stencils<Mpfr> stencils(halton_nodes(Box<Mpfr>::cube(2), 60),
                                {polyharmonic<Mpfr>(3), 2, 20});
  const std::vector operators{DifferentialOperator<Mpfr>::laplacian(2)};
  const auto count_for = [&](Index count) {
    const auto targets = stencils.data().points().slice(0, count);
    const NeighbourTable table = stencils.search().nearest(targets, 20);
    std::vector weights{Matrix<Mpfr>(20, count)};
    allocations = 0;
    mpfr_mp_memory_cleanup();
    mp_set_memory_functions([](std::size_t bytes) { return ++allocations, std::malloc(bytes); },
                            nullptr, nullptr);
    detail::solve_in_place(stencils, table, targets, operators, weights);
    mpfr_mp_memory_cleanup();
    mp_set_memory_functions(nullptr, nullptr, nullptr);
    return allocations.load();
  };
  EXPECT_GT(count_for(1), 0);
  EXPECT_EQ(count_for(16), count_for(1));
}

}  // namespace
}  // namespace radialis
