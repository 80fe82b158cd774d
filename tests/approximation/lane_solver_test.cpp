// Stencils and kernel matrices across lanes, against scalar arithmetic in more digits.

#include "radialis/approximation/detail/fast_solvers.hpp"
#include "radialis/approximation/detail/lane_plan.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/condition.hpp"
#include "support/wide.hpp"

namespace radialis {
namespace {

/// Too many for multiword numbers, so the references owe them nothing.
constexpr int kReferenceDigits = 190;

template <Real T>
Matrix<Mpfr> in_mpfr(const Matrix<T>& a) {
  return a.unaryExpr([](const T& x) { return exact(x).template rounded<Mpfr>(); });
}

/// A problem whose data are exact in every precision.
struct StencilCase {
  template <Real T>
  [[nodiscard]] Stencils<T> stencils(StencilSolver solver) const {
    using Op = DifferentialOperator<T>;
    Functionals<T> data(
        PointSet<T>(halton_nodes(Box<double>::cube(d), 40).coordinates().cast<float>().cast<T>()));
    for (Index i = 0; i < data.size() && hermite > 0; i += 5) {
      const Op slope = Op::along(0) * T(i % 3 + 1) - Op::along(d - 1) * T(0.5);
      data.set_op(i,
                  i % 2 == 0 && hermite > 1 ? Op::laplacian(d) : slope + Op::identity() * T(i % 2));
    }
    return {data, {parse_kernel<T>(kernel), degree, neighbours, T(smoothing), solver}};
  }

  template <Real T>
  [[nodiscard]] std::vector<DifferentialOperator<T>> operators() const {
    using Op = DifferentialOperator<T>;
    return {Op::identity(), Op::laplacian(d) - T(3) * Op::along(d - 1) + Op::identity()};
  }

  template <Real T>
  [[nodiscard]] PointSet<T> targets() const {
    return PointSet<T>(random_nodes(Box<double>::cube(d), 3, d).coordinates().cast<T>());
  }

  std::string kernel;
  int d;
  int degree;
  int neighbours;
  int hermite = 0;  ///< The highest order among the data.
  double smoothing = 0;
  bool planned = true;
};

std::vector<StencilCase> stencil_cases() {
  return {{"thin-plate", 2, 1, 9},
          {"polyharmonic:power=3", 1, 2, 6},
          {"polyharmonic:power=4,scale=3", 3, 2, 15, 0, 0x1p-10},
          {"polyharmonic:power=5", 2, 3, 17, 2},
          {"polyharmonic:power=4", 2, 2, 12, 1, 0x1p-10},
          {"gaussian:scale=0.25", 2, -1, 10},
          {"gaussian:scale=0.25", 3, 1, 9, 2, 0x1p-6},
          {"multiquadric:scale=0.25", 2, 0, 8, 1},
          {"multiquadric:beta=3/2,scale=0.25", 2, 1, 8},
          {"inverse-multiquadric:scale=0.25", 3, -1, 7, 2},
          {"inverse-multiquadric:beta=-2,scale=0.5", 2, 0, 7},
          {"wendland:d=3,k=2,scale=0.375", 2, -1, 13, 2},
          {"wu:l=2,k=1,scale=0.75", 2, 1, 9},
          {"askey:power=5/2,scale=0.5", 2, 0, 9},
          {"matern:nu=5/2,scale=0.25", 2, -1, 8, 2},
          {.kernel = "polyharmonic:power=4.5",
           .d = 2,
           .degree = 2,
           .neighbours = 11,
           .hermite = 1,
           .smoothing = 0x1p-10,
           .planned = false}};
}

/// Runs the lanes alone, so that no fallback can hide a fault.
template <Real T>
std::vector<Matrix<T>> lane_weights(const Stencils<T>& stencils, const PointSet<T>& targets,
                                    const std::vector<DifferentialOperator<T>>& operators,
                                    const std::vector<Index>& expected_failures = {}) {
  const NeighbourTable table = stencils.search().nearest(targets, stencils.options().neighbours);
  std::vector<Matrix<T>> weights(operators.size(), Matrix<T>(table.rows(), table.cols()));
  EXPECT_EQ(detail::solve_in_lanes(stencils, table, targets, operators, weights),
            expected_failures);
  return weights;
}

TEST(LaneSolver, MatchesTheGenericOneInMoreDigits) {
  for (const StencilCase& c : stencil_cases()) {
    SCOPED_TRACE(c.kernel);
    const auto expected = [&] {
      const ScopedDigits digits(kReferenceDigits);
      return c.stencils<Mpfr>(StencilSolver::kGeneric)
          .weights_of_each(c.targets<Mpfr>(), c.operators<Mpfr>());
    }();
    const auto check = [&]<Real T>() {
      if (detail::words_for<T>() == 0) return;
      const Stencils<T> stencils = c.stencils<T>(StencilSolver::kFast);
      const PolynomialBasis basis(c.d, c.degree);
      EXPECT_EQ(detail::plan_lanes(stencils.options(), basis, {}, c.operators<T>()).has_value(),
                c.planned);
      const auto found = lane_weights(stencils, c.targets<T>(), c.operators<T>());
      const double rounding = to_double(epsilon<T>());
      const ScopedDigits digits(kReferenceDigits);
      for (int k = 0; k < 6; ++k) {
        const Eigen::Map<const Vector<Mpfr>> w(expected[k % 2].row(k / 2).weights.data(),
                                               c.neighbours);
        const Mpfr error = max_norm(in_mpfr<T>(found[k % 2].col(k / 2)) - w) / max_norm(w);
        EXPECT_LT(to_double(error) / rounding, detail::Wide<T> && c.planned ? 100 : 1e4);
      }
    };
    on_each_instruction_set([&] {
      check.operator()<double>();
      in_wide_precisions(check, {43, 58, 73, 102, 132});
    });
  }
}

TEST(LaneSolver, KeepsTheDigitsOfFlatKernelsThatDoubleCannotSolve) {
  const StencilCase c{"gaussian:scale=16", 2, -1, 15};
  const auto expected = [&] {
    const ScopedDigits digits(kReferenceDigits);
    return c.stencils<Mpfr>(StencilSolver::kGeneric).weights(c.targets<Mpfr>());
  }();
  lane_weights(c.stencils<double>(StencilSolver::kFast), c.targets<double>(), c.operators<double>(),
               {0, 1, 2});
  if (detail::words_for<Quad>() == 0) GTEST_SKIP();
  const Matrix<Quad> found = lane_weights(c.stencils<Quad>(StencilSolver::kFast), c.targets<Quad>(),
                                          c.operators<Quad>())[0];
  const Eigen::Map<const Vector<Mpfr>> w(expected.row(0).weights.data(), c.neighbours);
  EXPECT_LT(to_double<Mpfr>(max_norm(in_mpfr<Quad>(found.col(0)) - w)), 1e-22);
}

TEST(LaneSolver, StopsTrustingFlatKernelsAndCloseNodesBeforeTheGenericOneWarns) {
  const auto check = []<Real T>() {
    const auto nodes = random_nodes(Box<T>::cube(2), 40, 7);
    const PointSet<T> target{{0.5, 0.5}};
    int trusted = 0;
    const auto expect_agreement = [&](const PointSet<T>& data, const StencilOptions<T>& options) {
      const Stencils<T> stencils(data, options);
      const NeighbourTable table = stencils.search().nearest(target, options.neighbours);
      std::vector weights{Matrix<T>(table.rows(), 1)};
      const std::vector operators{DifferentialOperator<T>::identity()};
      if (!detail::solve_in_lanes(stencils, table, target, operators, weights).empty()) return;
      ++trusted;
      const GramSystem<T> system(data.subset(std::span(table.data(), table.size())), options.kernel,
                                 options.degree);
      EXPECT_GE(digits_left(system.condition()), kDoubtfulDigits)
          << options.kernel.properties().name << " of scale " << to_double(options.kernel.scale())
          << " on " << options.neighbours;
    };
    for (int step = 0; step < precision_digits<T>(); ++step) {
      for (const int size : {6, 15, 36}) {
        const T scale = pow(T(10), T(step * 4) / size - 1);
        expect_agreement(nodes, {parse_kernel<T>("gaussian").with_scale(scale), -1, size});
        expect_agreement(nodes, {parse_kernel<T>("multiquadric").with_scale(scale), 1, size});
      }
      const T gap = pow(T(10), -T(step) / 2 - 1);
      const auto paired = nodes.joined(target).joined(PointSet<T>{{T(0.5) + gap, T(0.5)}});
      expect_agreement(paired, {polyharmonic<T>(5), 3, 24});
      // Nodes that flatten onto a line.
      Matrix<T> flat = nodes.coordinates();
      flat.row(1) = (flat.row(1) * square(gap)).array() + T(0.5);
      expect_agreement(PointSet<T>(flat), {thin_plate<T>(), 1, 8});
    }
    EXPECT_GT(trusted, detail::words_for<T>() > 0 ? precision_digits<T>() : -1);
  };
  check.operator()<double>();
  in_wide_precisions(check, {50});
}

TEST(LaneSolver, LeavesWhatIsOutOfRangeToTheGenericOne) {
  in_wide_precisions(
      []<Real T>() {
        using Op = DifferentialOperator<T>;
        const Matrix<T> x = halton_nodes(Box<T>::cube(2), 12).coordinates();
        const auto weights_at = [&](int exponent, const Op& op) {
          const PointSet<T> nodes(x * ldexp(T(1), exponent));
          NeighbourTable table = Eigen::VectorXi::LinSpaced(12, 0, 11);
          const Stencils<T> stencils(nodes, {polyharmonic<T>(5), 2, 12});
          const auto weights = stencils.weights_on(table, nodes.slice(3, 4), {op});
          return Vector<T>(Eigen::Map<const Vector<T>>(weights[0].row(0).weights.data(), 12));
        };
        for (const int order : {1, 4}) {
          warnings_of([&] {
            const Vector<T> unit = weights_at(0, Op::along(0, order));
            for (const int exponent : {-900, -270, -100, 100, 270, 900}) {
              const Vector<T> w =
                  weights_at(exponent, Op::along(0, order)) * ldexp(T(1), exponent * order);
              EXPECT_LT(in_epsilons<T>(max_norm(w - unit) / max_norm(unit)), 1e5) << exponent;
            }
          });
        }
        // Far from the nodes a Gaussian's weights are below all doubles.
        const Stencils<T> narrow(PointSet<T>{{0}, {100}}, {parse_kernel<T>("gaussian"), -1, 2});
        const T weight = narrow.weights(PointSet<T>{{-40}}).row(0).weights[0];
        EXPECT_LT(in_epsilons<T>(weight / exp(T(-1600)) - 1), 1e4);
      },
      {50, 131});
}

TEST(LaneSolver, SmoothsAlikeInAnyUnits) {
  const auto check = []<Real T>() {
    const auto weight_at = [](int exponent) {
      const T unit = ldexp(T(1), exponent);
      const PointSet<T> nodes(halton_nodes(Box<T>::cube(1), 9).coordinates() * unit);
      const Stencils<T> stencils(nodes, {polyharmonic<T>(7).with_scale(unit), 3, 9, T(1) / 1024});
      return T(stencils.weights(nodes.slice(2, 3)).row(0).weights[0]);
    };
    for (const int exponent : {-300, -150, -100, 100, 150, 300}) {
      EXPECT_LT(in_epsilons<T>(weight_at(exponent) - weight_at(0)), 1e4) << exponent;
    }
  };
  check.operator()<double>();
  in_wide_precisions(check, {50});
}

TEST(LaneSolver, RefusesDerivativesThatTheKernelLacks) {
  const auto check = []<Real T>() {
    using Op = DifferentialOperator<T>;
    Functionals<T> data(halton_nodes(Box<T>::cube(2), 12));
    const PointSet<T> target{{0.5, 0.5}};
    data.set_op(3, Op::along(0));
    EXPECT_ERROR(InvalidInput, "C^1", Stencils<T>(data, {.neighbours = 12}).weights(target));
    const Stencils<T> compact(PointSet<T>{{0}, {1}}, {parse_kernel<T>("askey:power=1"), -1, 2});
    EXPECT_ERROR(InvalidInput, "no derivative", compact.weights(PointSet<T>{{2}}, Op::along(0)));
  };
  check.operator()<double>();
  in_wide_precisions(check, {50});
}

TEST(LaneSolver, DependsNeitherOnTheThreadsNorOnTheOtherLanes) {
  const auto check = []<Real T>() {
    const StencilCase c{"polyharmonic:power=4", 2, 2, 9, 1};
    const Stencils<T> stencils = c.stencils<T>(StencilSolver::kFast);
    const auto targets = random_nodes(Box<T>::cube(2), detail::Wide<T> ? 200 : 1500);
    const auto weights_at = [&](const PointSet<T>& points) {
      return Matrix<T>(stencils.weights(points).to_sparse());
    };
    expect_same_on_any_threads<T>([&] { return weights_at(targets); });
    EXPECT_EQ(weights_at(targets).middleRows(13, 3), weights_at(targets.slice(13, 16)));
  };
  check.operator()<double>();
  in_wide_precisions(check, {50});
}

TEST(KernelMatrices, InMultiwordNumbersAreRightEntryByEntry) {
  for (const StencilCase& c : stencil_cases()) {
    SCOPED_TRACE(c.kernel);
    // Points that coincide, that nearly do, and that are too near or far for a double's range.
    const auto matrix = [&]<Real T>() {
      Matrix<T> x = Matrix<T>::Zero(c.d, 9);
      x.leftCols(3) = c.targets<T>().coordinates();
      for (int k = 3; k < 8; ++k)
        x.col(k) = x.col(0) * ldexp(T(1), std::array{-1500, -250, -40, 2, 4}[k - 3]);
      const PointSet<T> origin(Matrix<T>::Zero(c.d, 1));
      const Kernel<T> kernel = parse_kernel<T>(c.kernel).with_scale(0.5);
      Matrix<T> a(9, 2);
      a << kernel_matrix(kernel, PointSet<T>(x), origin),
          kernel_matrix(kernel,
                        {PointSet<T>(x), DifferentialOperator<T>::along(0, c.kernel[0] != 'a')},
                        origin);
      return a;
    };
    const Matrix<Mpfr> expected = [&] {
      const ScopedDigits digits(kReferenceDigits);
      return matrix.operator()<Mpfr>();
    }();
    on_each_instruction_set([&] {
      in_wide_precisions(
          [&]<Real T>() {
            if (detail::words_for<T>() == 0) return;
            const Matrix<T> found = matrix.operator()<T>();
            for (Index k = 0; k < found.size(); ++k) {
              const detail::WideFloat entry = detail::WideFloat::exactly(expected(k));
              // Powers and exponentials of the scalar arithmetic, which takes over, lose a few.
              const bool scalar = !c.planned || k % 9 == 3 || k % 9 == 4 || k % 9 == 7;
              EXPECT_LE(roundings_off(found(k), entry, modulus(entry)), scalar ? 2000 : 2) << k;
            }
          },
          {58, 131});
    });
  }
}

}  // namespace
}  // namespace radialis
