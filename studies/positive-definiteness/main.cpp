// What makes a kernel matrix invertible: Bochner, Schoenberg and Micchelli, against Mairhuber.

#include <fmt/ranges.h>

#include "harness/score.hpp"
#include "harness/study.hpp"
#include "positive-definiteness/compact.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/constructions.hpp"
#include "radialis/kernels/fourier.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/lu.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"

namespace radialis {
namespace {

std::vector<std::string> unbounded_kernels() {
  return {"gaussian",
          "inverse-multiquadric",
          "matern:nu=1.3",
          "multiquadric",
          "polyharmonic:power=1",
          "multiquadric:beta=3/2",
          "thin-plate",
          "polyharmonic:power=2.5",
          "polyharmonic:power=3",
          "polyharmonic:power=4",
          "polyharmonic:power=5"};
}

void score_count(Report& report, const std::string& claim, const Table& table, int agreeing) {
  report.score({claim + ", in so many cases",
                Criterion::exactly(static_cast<double>(table.rows().size())), agreeing});
}

/// The least eigenvalue of the kernel matrix on the vectors that annihilate the polynomials.
template <Real T>
T least_eigenvalue(const Kernel<T>& kernel, const Functionals<T>& nodes, int degree = -1) {
  Matrix<T> a = kernel_matrix(kernel, nodes, nodes);
  if (degree >= 0) {
    const PolynomialBasis basis(nodes.dimension(), degree);
    const Matrix<T> z = Qr<T>(polynomial_matrix(basis, nodes)).complement();
    a = transposed_product(z, product(a, z));
  }
  return symmetric_eigenvalues(a)[0];
}

template <Real T>
void report_mollifier(Report& report) {
  const Kernel<T> bump = parse_kernel<T>("mollifier");
  const Functionals<T> nodes = grid_nodes(Box<T>::cube(1, 0, 3), {13});
  Table table({"kernel", "least eigenvalue", "transform at 7"});
  const auto least_of = [&](const Kernel<T>& kernel) {
    T least = least_eigenvalue(kernel, nodes);
    table.add({kernel.properties().name, Cell::scientific(least),
               Cell::scientific(radial_fourier_transform<T>(kernel, 1, 7))});
    return least;
  };
  const T plain = least_of(bump);
  const T convolved = least_of(self_convolution(bump, 1));
  report.heading("The mollifier");
  report.text(
      "Zhu suggests that the mollifier may be definite in a low dimension. It fails on the line, "
      "and so in every dimension. Its self-convolution is smooth, compactly supported and "
      "definite.");
  report.table("mollifier", "On 13 points of the line at spacing 1/4.", table);
  report.score(
      {"Zhu, section 3.5: least eigenvalue of the mollifier on a line", Criterion::above(0), plain,
       Miss::explained("these nodes refute it in every dimension", plain < -sqrt(epsilon<T>()))});
  report.score({"Zhu, section 3.5: least eigenvalue of its self-convolution", Criterion::above(0),
                convolved});
}

constexpr int kHighestMonotoneOrder = 12;

/// The least `m` with `(-D)^j phi >= 0` for every sampled `j >= m` and `r`.
template <Real T>
int monotone_from(const Kernel<T>& kernel) {
  for (int j = kHighestMonotoneOrder; j >= 0; --j) {
    for (int i = -48; i <= 48; ++i) {
      try {
        if (kernel.derivative(j, pow(T(2), T(i) / 8)) * (j % 2 == 0 ? 1 : -1) < 0) return j + 1;
      } catch (const InvalidInput&) {
        return j + 1;  // The derivative does not exist.
      }
    }
  }
  return 0;
}

template <Real T>
void report_monotonicity(Report& report) {
  std::vector<std::string> specs = unbounded_kernels();
  specs.insert(specs.end(), {"wendland:d=3,k=1", "mollifier"});
  Table table({"kernel", "predicted", "measured"});
  int agreeing = 0;
  for (const std::string& spec : specs) {
    const Kernel<T> kernel = parse_kernel<T>(spec);
    const int m = monotone_from(kernel);
    const Cell measured = m > kHighestMonotoneOrder ? Cell("none") : Cell(m);
    const Cell predicted =
        kernel.properties().compact ? Cell("none") : Cell(kernel.properties().order);
    table.add({spec, predicted, measured});
    if (measured.exact == predicted.exact) ++agreeing;
  }
  report.heading("Complete monotonicity");
  report.text(
      "A kernel has order `m` in every dimension just if `(-d/ds)^m phi(sqrt s)` is completely "
      "monotone. Since `D = 2 d/ds`, that means `(-D)^j phi >= 0` for all `j >= m`. No kernel of "
      "compact support can pass.");
  report.table("monotonicity",
               "The least such m, over j up to 12 and 97 distances from 1/64 to 64.", table);
  score_count(report, "Iske, Theorem 3: complete monotonicity gives the order", table, agreeing);
}

template <Real T>
void report_conditional_definiteness(Report& report) {
  Table table({"kernel", "order m", "dimension", "degree m - 1", "degree m - 2"});
  int agreeing = 0;
  for (const std::string& spec : unbounded_kernels()) {
    const Kernel<T> kernel = parse_kernel<T>(spec);
    const int m = kernel.properties().order;
    for (const int d : {2, 3}) {
      const Functionals<T> nodes = halton_nodes(Box<T>::cube(d, 0, 5), 40);
      const T enough = least_eigenvalue(kernel, nodes, m - 1);
      const T too_few = m > 0 ? least_eigenvalue(kernel, nodes, m - 2) : T(-1);
      table.add(
          {spec, m, d, Cell::scientific(enough), m > 0 ? Cell::scientific(too_few) : Cell("")});
      if (enough > 0 && too_few < 0) ++agreeing;
    }
  }
  report.heading("Conditional definiteness");
  report.table("conditional",
               "The least eigenvalue on the vectors that annihilate the polynomials of a degree, "
               "for 40 Halton nodes in a cube of side 5.",
               table);
  score_count(report, "Iske, Table 1: definite with degree m - 1, and not with m - 2", table,
              agreeing);
}

/// The numbers of positive, zero and negative eigenvalues.
template <Real T>
std::string inertia(const Matrix<T>& a) {
  const Vector<T> eigenvalues = symmetric_eigenvalues(a);
  const T noise = a.rows() * epsilon<T>() * max_norm(eigenvalues);
  std::array<int, 3> counts{};
  for (const T& value : eigenvalues) ++counts[value > noise ? 0 : value < -noise ? 2 : 1];
  return fmt::format("({})", fmt::join(counts, ", "));
}

template <Real T>
void report_distance_matrices(Report& report) {
  Table table({"dimension", "nodes", "distances", "squared distances"});
  int agreeing = 0;
  for (const int d : {1, 2, 3, 10}) {
    for (const int n : {15, 60}) {
      const Functionals<T> nodes = random_nodes(Box<T>::cube(d), n, n + d);
      const Matrix<T> a = -kernel_matrix(parse_kernel<T>("polyharmonic:power=1"), nodes, nodes);
      const std::string plain = inertia(a);
      const std::string squared = inertia<T>(a.cwiseAbs2());
      table.add({d, n, plain, squared});
      if (plain == fmt::format("(1, 0, {})", n - 1) &&
          squared == fmt::format("(1, {}, {})", n - d - 2, d + 1)) {
        ++agreeing;
      }
    }
  }
  report.heading("Distance matrices");
  report.table("inertia",
               "The numbers of positive, zero and negative eigenvalues, for random nodes. Squared "
               "distances are the control: their matrix has rank d + 2.",
               table);
  score_count(report, "Zhu, section 2 (Schoenberg): a distance matrix has inertia (1, 0, n - 1)",
              table, agreeing);
}

/// Six nodes, of which the first two change places along a circle as `t` goes from 0 to 1.
template <Real T>
Functionals<T> swapping_nodes(const T& t) {
  const T x = cos(pi<T>() * t) / 2;
  const T y = sin(pi<T>() * t) / 2;
  return PointSet<T>{{x, y},         {-x, -y},        {1, T(1) / 5},
                     {T(-4) / 5, 1}, {T(3) / 10, -1}, {-1, T(-3) / 5}};
}

void plot_mairhuber(const Series& polynomial, const Series& gaussian, double singular,
                    Report& report) {
  Panel paths{.title = "Two nodes change places",
              .x = {"x", false, -1.2, 1.2},
              .y = {"y", false, -1.2, 1.2},
              .series = {{"first path", Series::Style::kLine, 2},
                         {"second path", Series::Style::kLine, 3},
                         {"nodes where singular", Series::Style::kPoints, -1}},
              .true_aspect = true,
              .legend = Panel::Legend::kBelow};
  for (const double t : polynomial.x) {
    const PointSet<double> nodes = swapping_nodes(t).points();
    for (const int i : {0, 1}) paths.series[i].add(nodes[i][0], nodes[i][1]);
  }
  const PointSet<double> nodes = swapping_nodes(singular).points();
  for (Index i = 0; i < nodes.size(); ++i) paths.series[2].add(nodes[i][0], nodes[i][1]);
  report.figure(
      "mairhuber",
      "The swap exchanges two rows of the quadratics' matrix, so its determinant passes "
      "through zero. In the kernel matrix it exchanges two columns as well.",
      {.panels = {
           paths,
           {.title = "Determinants",
            .x = {"t"},
            .y = {"determinant / its value at t = 0"},
            .series = {polynomial, gaussian, {"", Series::Style::kDashed, -1, {0, 1}, {0, 0}}},
            .legend = Panel::Legend::kBottomLeft}}});
}

template <Real T>
void report_mairhuber(Report& report) {
  const Kernel<T> kernel = parse_kernel<T>("gaussian");
  const auto of_quadratics = [](const T& t) {
    return Lu<T>(polynomial_matrix(PolynomialBasis(2, 2), swapping_nodes(t))).determinant();
  };
  const auto of_kernel = [&](const T& t) {
    const Functionals<T> nodes = swapping_nodes(t);
    return Lu<T>(kernel_matrix(kernel, nodes, nodes)).determinant();
  };
  const T start = of_quadratics(0);
  const T kernel_start = of_kernel(0);
  Series polynomial{"quadratic polynomials", Series::Style::kLine};
  Series gaussian{"Gaussian kernel", Series::Style::kLine};
  T least = 1;
  for (int i = 0; i <= 100; ++i) {
    const T t = T(i) / 100;
    const T ratio = of_kernel(t) / kernel_start;
    polynomial.add(t, of_quadratics(t) / start);
    gaussian.add(t, ratio);
    least = smaller(least, ratio);
  }
  T t = 0;
  for (T step = T(1) / 2; step > epsilon<T>() / 4; step /= 2) {
    if (of_quadratics(t + step) / start > 0) t += step;
  }
  const T left = abs(of_quadratics(t) / start);
  Table table({"t", "quadratic polynomials", "Gaussian kernel"});
  for (const T& at : {T(0), t, T(1)}) table.add({at, of_quadratics(at), of_kernel(at)});
  report.heading("Mairhuber's counterexample");
  report.table("mairhuber", "Determinants at the start, at the zero and at the end of a swap.",
               table);
  plot_mairhuber(polynomial, gaussian, to_double(t), report);
  report.score(
      {"Hunt, Theorem 2.1.2 (Mairhuber): a fixed basis's determinant on some distinct nodes, in "
       "epsilons",
       Criterion::below(1000), T(left / epsilon<T>())});
  report.score({"A Gaussian matrix along the same swap: least ratio of determinants",
                Criterion::above(0), least});
}

DefinitenessCases definiteness_cases(const Study& study, const std::string& chosen,
                                     const std::vector<int>& dimensions) {
  // Eigenvalues are slow in software arithmetic.
  const bool small = study.quick() || study.precision().kind != Precision::Kind::kDouble;
  DefinitenessCases cases{.specs = {"askey:power=1", "wu:l=1,k=0", "wendland:d=1,k=1",
                                    "missing-wendland:mu=2,alpha=1/2"},
                          .dimensions = dimensions,
                          .highest_frequency = study.quick() ? 40 : 600,
                          .grid_nodes = small ? 36 : 256,
                          .precision = study.precision(),
                          .sharp = !study.has_case_options()};
  if (!study.quick()) {
    cases.specs = {"askey:power=1",
                   "askey:power=3/2",
                   "askey:power=2",
                   "wu:l=1,k=0",
                   "wu:l=2,k=1",
                   "wendland:d=1,k=1",
                   "wendland:d=3,k=1",
                   "wendland:d=3,k=2",
                   "missing-wendland:mu=2,alpha=1/2",
                   "missing-wendland:mu=3,alpha=3/2",
                   "euclid-hat:d=2",
                   "b-spline:order=4"};
  }
  if (study.given("--kernel")) cases.specs = {chosen};
  return cases;
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "positive-definiteness",
               .title = "Positive definiteness: where it holds, and where it ends",
               .example = "--kernel wendland:d=3,k=1 --dimension 3,4,5"});
  std::string chosen;
  std::vector<int> dimensions;
  study.case_option("--kernel", chosen, "Examine only this kernel of compact support");
  study.case_option("--dimension", dimensions,
                    "Dimensions from 1 to 8 (each kernel's highest, and the next)");
  return study.run(argc, argv, [&]<Real T>(Report& report) {
    report_compact_definiteness(definiteness_cases(study, chosen, dimensions), report);
    if (study.has_case_options()) return;
    plot_compact_definiteness(study.quick(), report);
    report_mollifier<T>(report);
    report_monotonicity<T>(report);
    report_conditional_definiteness<T>(report);
    report_distance_matrices<T>(report);
    report_mairhuber<T>(report);
  });
}
