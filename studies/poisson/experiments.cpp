#include "poisson/experiments.hpp"

#include <lapacke.h>

#include <algorithm>
#include <complex>
#include <numeric>
#include <utility>

#include "harness/score.hpp"
#include "problems/poisson.hpp"
#include "radialis/approximation/gram_system.hpp"
#include "radialis/approximation/kansa_system.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/pde/boundary_value_solver.hpp"

namespace radialis {
namespace {

using PlaneOperator = DifferentialOperator<double>;

Panel node_panel(const std::string& title, const DomainNodes<double>& nodes, Series::Style style) {
  Panel panel{.title = title, .x = {"x", false, -0.05, 1.05}, .y = {"y", false, -0.05, 1.05}};
  panel.series.push_back({.style = style, .colour = -1});
  panel.true_aspect = true;
  panel.legend = Panel::Legend::kBelow;
  for (Index i = 0; i < nodes.size(); ++i) {
    const std::string label = i < nodes.interior_count() ? "" : nodes.label(i);
    auto series = std::ranges::find(panel.series, label, &Series::label);
    if (series == panel.series.end()) {
      series = panel.series.insert(series, {label, Series::Style::kPoints});
    }
    series->add(nodes.points()[i][0], nodes.points()[i][1]);
  }
  return panel;
}

/// The eigenvalues of `-laplacian` with the boundary conditions eliminated, by ascending modulus.
/// They are the reciprocals of those of the map from interior sources to interior values.
std::vector<std::complex<double>> discrete_spectrum(const BoundaryValueSolver<double>& solver,
                                                    const DomainNodes<double>& nodes) {
  const auto n = static_cast<lapack_int>(nodes.interior_count());
  Matrix<double> inverse(n, n);
  for (Index j = 0; j < n; ++j) {
    inverse.col(j) = solver.solve(Vector<double>::Unit(nodes.size(), j)).values().head(n);
  }
  std::vector<double> real(n);
  std::vector<double> imaginary(n);
  require<NumericalFailure>(
      LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', n, inverse.data(), n, real.data(), imaginary.data(),
                    nullptr, 1, nullptr, 1) == 0,
      "the eigenvalues did not converge");
  std::vector<std::complex<double>> spectrum(n);
  for (int k = 0; k < n; ++k) spectrum[k] = 1.0 / std::complex(real[k], imaginary[k]);
  std::ranges::sort(spectrum, {}, [](const std::complex<double>& z) { return std::abs(z); });
  return spectrum;
}

/// A Dirichlet problem on the square with nine random interior nodes, of which the first moves
/// across it. They are the first set on which Kansa's determinant changes sign on the way.
class MovingNode {
 public:
  static constexpr double kStart = 0.05;
  static constexpr double kEnd = 0.95;

  MovingNode() {
    do {
      require<NumericalFailure>(++seed_ <= 20'000,
                                "no nodes changed the sign of Kansa's determinant");
      inner_ = random_nodes(Box<double>::cube(2, kStart, kEnd), 9, seed_).coordinates();
    } while (positive(kStart) == positive(kEnd));
  }

  [[nodiscard]] int seed() const { return seed_; }

  [[nodiscard]] DomainNodes<double> nodes_at(double x) const {
    const PointSet<double> boundary = square_.boundary();
    Matrix<double> normals(2, boundary.size());
    for (Index k = 0; k < boundary.size(); ++k) {
      normals.col(k) = square_.normal(square_.interior_count() + k);
    }
    Matrix<double> inner = inner_;
    inner(0, 0) = x;
    return {PointSet<double>(inner), boundary, normals,
            std::vector<std::string>(boundary.size(), "boundary")};
  }

  [[nodiscard]] KansaSystem<double> kansa_at(double x) const {
    return KansaSystem<double>(problem_.functionals(nodes_at(x)), kernel_, 2);
  }

  /// The condition estimate of the symmetric matrix.
  [[nodiscard]] double symmetric_at(double x) const {
    return GramSystem<double>(problem_.functionals(nodes_at(x)), kernel_, 2).condition();
  }

  /// Where the determinant vanishes, by bisection to the last bit.
  [[nodiscard]] double singular_x() const {
    double low = kStart;
    double high = kEnd;
    for (int step = 0; step < 60; ++step) {
      const double middle = (low + high) / 2;
      (positive(middle) == positive(low) ? low : high) = middle;
    }
    return low;
  }

 private:
  [[nodiscard]] bool positive(double x) const { return kansa_at(x).determinant() > 0; }

  DomainNodes<double> square_ = Domain<double>::box(Box<double>::cube(2), {"boundary"}).fill(0.3);
  Kernel<double> kernel_ = polyharmonic<double>(5);
  BoundaryValueProblem<double> problem_{.op = -PlaneOperator::laplacian(2),
                                        .boundary = {{"boundary", dirichlet<double>(0)}}};
  Matrix<double> inner_;
  int seed_ = 0;
};

}  // namespace

void report_poisson_convergence(const std::vector<Refinement>& refinements, Report& report) {
  report.heading("Convergence");
  report.text(
      "Each problem has the solution `sin(3x + 1) sin(4y + 2)`, times `sin(2z + 3)` in space. "
      "`mixed` has Dirichlet data on the left and at the bottom, Neumann data on top and Robin "
      "data on the right. `hole` has Neumann data on its hole. `variable` is `-div(a grad u) + u` "
      "with `a = 1 + x^2 + y^2`, and has Robin data on its arc. `ball` is a Dirichlet problem in "
      "three dimensions. Every run is in [runs.csv](runs.csv).");
  Figure domains{.columns = 3, .panel_width = 420, .panel_height = 460};
  for (const char* name : {"mixed", "hole", "variable"}) {
    domains.panels.push_back(node_panel(name, poisson_problem<double>(name).domain.fill_count(1000),
                                        Series::Style::kDots));
  }
  report.figure("nodes", "The plane domains with 1,000 nodes.", domains);
  report_refinements(refinements, report);

  Panel conditions{.x = {"nodes", true}, .y = {"condition estimate", true}};
  conditions.legend = Panel::Legend::kBelow;
  for (const Refinement& refinement : refinements) {
    const CollocationCase& c = refinement.first();
    if (c.problem != "mixed" || c.degree != 4) continue;
    Series& curve = conditions.series.emplace_back(method_series(c.method));
    for (const CollocationRun& run : refinement.runs) curve.add(run.c.nodes, run.condition);
  }
  if (!conditions.series.empty()) {
    report.figure("conditions",
                  "The conditioning of the scaled matrices: mixed, degree 4. The last step of mls "
                  "and gfdm is the change from LU to QR, whose estimate is that of the factor R.",
                  {.panels = {conditions}});
  }
  score_orders(refinements, report);
}

void report_neumann_stencils(bool quick, Report& report) {
  const PoissonProblem<double> problem = poisson_problem<double>("mixed");
  std::vector<DomainNodes<double>> node_sets;
  for (int seed = 1; seed <= (quick ? 3 : 15); ++seed) {
    node_sets.push_back(problem.domain.fill_count(quick ? 200 : 600, {}, seed));
  }
  Table table({"method", "neighbours", "median error", "worst error"});
  Panel panel{.x = {"neighbours"}, .y = {"relative error", true}};
  std::vector<double> worst_errors;
  for (const Method method : {Method::kRbfFd, Method::kHermiteRbfFd}) {
    Series median = method_series(method);
    Series worst = method_series(method, Series::Style::kDashed);
    median.label += ", median";
    worst.label += ", worst";
    for (const int size : {20, 23, 26, 30, 34, 42}) {
      std::vector<double> errors;
      for (const DomainNodes<double>& nodes : node_sets) {
        const auto u = solve(problem.equations, nodes,
                             {.method = method, .neighbours = size, .estimate = false});
        errors.push_back(poisson_error(nodes, u.values()));
      }
      std::ranges::sort(errors);
      median.add(size, errors[errors.size() / 2]);
      worst.add(size, errors.back());
      table.add({method_name(method), size, Cell::scientific(median.y.back(), 2),
                 Cell::scientific(worst.y.back(), 2)});
    }
    panel.series.insert(panel.series.end(), {median, worst});
    worst_errors.push_back(std::accumulate(worst.y.begin(), worst.y.end(), 0.0, larger<double>));
  }
  report.heading("Hermite stencils at Neumann boundaries");
  report.text(
      "With boundary nodes as unknowns, a Neumann condition is a one-sided difference. Hermite "
      "stencils interpolate the given flux instead, so no such row exists.");
  report.table("neumann",
               fmt::format("The problem mixed at degree 4, on {} sets of {} nodes, in double.",
                           node_sets.size(), node_sets[0].size()),
               table);
  report.figure("neumann", "The same errors, against the size of a stencil.", {.panels = {panel}});
  report.score(
      {"RadialBasisFunctions.jl, Hermite stencils: their worst error over that of one-sided rows",
       Criterion::below(1), worst_errors[1] / worst_errors[0], Miss::falls_short()});
}

void report_poisson_spectra(bool quick, Report& report) {
  const auto nodes = Domain<double>::box(Box<double>::cube(2)).fill_count(quick ? 120 : 300);
  const BoundaryValueProblem<double> problem{.op = -PlaneOperator::laplacian(2),
                                             .boundary = {{"left", dirichlet<double>(0)},
                                                          {"bottom", dirichlet<double>(0)},
                                                          {"right", neumann<double>(0)},
                                                          {"top", neumann<double>(0)}}};
  const double lowest = square(pi<double>()) / 2;
  Table table({"method", "lowest", "least real part", "largest modulus", "largest imaginary part"});
  Figure figure{.columns = 3, .panel_width = 460, .panel_height = 340};
  double deviation = 0;
  for (const Method method : kMethods) {
    const auto spectrum =
        discrete_spectrum({problem, nodes, {.method = method, .estimate = false}}, nodes);
    Series dots = method_series(method, Series::Style::kPoints);
    for (const std::complex<double>& z : spectrum) dots.add(z.real(), z.imag());
    const double height = std::ranges::max(dots.y);
    table.add({dots.label, Cell::fixed(spectrum[0].real(), 5), std::ranges::min(dots.x),
               std::abs(spectrum.back()), height});
    deviation = larger(deviation, std::abs(spectrum[0] / lowest - 1.0));
    const double range = std::max(1.2 * height, 10.0);
    figure.panels.push_back({.title = std::exchange(dots.label, ""),
                             .x = {"real part"},
                             .y = {"imaginary part", false, -range, range},
                             .series = {dots}});
  }
  report.heading("Spectra");
  report.text(
      "The eigenvalues of each method's `-laplacian` on the unit square, with two Dirichlet and "
      "two Neumann sides eliminated. The true ones are real, and start at `pi^2 / 2 = 4.93480`. A "
      "negative real part would make the heat equation blow up.");
  report.table("spectra", fmt::format("Degree 4 on {} nodes, in double.", nodes.size()), table);
  report.figure("spectra", "The spectra in the complex plane.", figure);
  report.score({"Lowest eigenvalue of every method: relative distance from pi^2/2",
                Criterion::below(1e-2), Cell::scientific(deviation, 2)});
}

void report_singular_kansa(Report& report) {
  const MovingNode search;
  const double root = search.singular_x();
  std::vector<double> path(181);
  for (int k = 0; k <= 180; ++k) {
    path[k] = std::lerp(MovingNode::kStart, MovingNode::kEnd, k / 180.0);
  }
  path.insert(std::ranges::upper_bound(path, root), root);
  Series kansa = method_series(Method::kKansa, Series::Style::kLine);
  Series symmetric = method_series(Method::kSymmetric, Series::Style::kLine);
  for (const double x : path) {
    kansa.add(x, search.kansa_at(x).condition());
    symmetric.add(x, search.symmetric_at(x));
  }
  const DomainNodes<double> nodes = search.nodes_at(root);
  Table table({"x", "y", "kind"});
  for (Index i = 0; i < nodes.size(); ++i) {
    table.add({nodes.points()[i][0], nodes.points()[i][1],
               i < nodes.interior_count() ? "interior" : "boundary"});
  }
  report.data("singular-nodes", table);
  const double y = nodes.points()[0][1];
  Panel picture = node_panel("", nodes, Series::Style::kPoints);
  picture.series.push_back(
      {"path", Series::Style::kDashed, 0, {MovingNode::kStart, MovingNode::kEnd}, {y, y}});
  report.heading("Nodes on which Kansa's matrix is singular");
  report.text(fmt::format(
      "Take the Dirichlet problem with `r^5` and quadratics, on {} boundary "
      "nodes and 9 random interior ones, and move one of those across the square. In random set "
      "{} the determinant of Kansa's matrix changes sign on the way, so it vanishes: bisection "
      "finds x = {:.12f} ([nodes](singular-nodes.csv)). The symmetric matrix is nonsingular "
      "on any distinct, unisolvent nodes.",
      nodes.size() - nodes.interior_count(), search.seed(), root));
  report.figure("singular-kansa", "The singular nodes, and both condition numbers along the path.",
                {.panels = {picture,
                            {.x = {"x of the moving node"},
                             .y = {"condition estimate", true},
                             .series = {kansa, symmetric},
                             .legend = Panel::Legend::kBelow}}});
  const double condition = search.kansa_at(root).condition();
  report.score({"Kansa's matrix can be singular: its condition", Criterion::above(1e14),
                Cell::scientific(condition, 2)});
  report.score({"The symmetric matrix on those nodes: its condition", Criterion::below(1e8),
                Cell::scientific(search.symmetric_at(root), 2)});
}

void report_closed_form_stencil(Report& report) {
  using T = Mpfr;
  const ScopedDigits digits(100);
  const T h = T(1) / 10;
  const PointSet<T> grid = grid_nodes(Box<T>::cube(2, -h, h), {3, 3});
  const StencilMatrix<T> weights =
      Stencils<T>(grid, {.kernel = polyharmonic<T>(3), .degree = 2, .neighbours = 9})
          .weights(grid.slice(4, 5), DifferentialOperator<T>::laplacian(2));
  const T a = -(356 + 213 * sqrt(T(2)) + 40 * sqrt(T(5)) + 275 * sqrt(T(10))) / 1312;
  const auto row = weights.row(0);
  T error = epsilon<T>();
  for (int k = 0; k < 9; ++k) {
    const int node = row.nodes[k];
    const T exact = node == 4 ? 4 * a - 4 : node % 2 == 1 ? 1 - 2 * a : a;
    error = larger(error, abs(row.weights[k] * h * h / exact - 1));
  }
  const double correct = -to_double<T>(log10(error));
  report.heading("A stencil in closed form");
  report.text(
      "For `r^3` with quadratics on a 3 by 3 grid, the Laplacian's weights times `h^2` are "
      "`4a - 4` at the centre, `1 - 2a` on the edges and `a` at the corners, where "
      "`a = -(356 + 213 sqrt 2 + 40 sqrt 5 + 275 sqrt 10) / 1312`. It is computed at 100 digits.");
  report.score({"Correct digits of the stencil in closed form", Criterion::at_least(95),
                Cell::fixed(correct, 1)});
}

}  // namespace radialis
