// Lebesgue constants of stencils: Iske (2003), Theorem 7, and Hunt (2005), section 2.7.

#include "harness/score.hpp"
#include "radialis/approximation/lebesgue.hpp"

#include "harness/curves.hpp"
#include "harness/study.hpp"
#include "lebesgue/bounds.hpp"
#include "problems/scattered_data.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/kernels/kernel_spec.hpp"

namespace radialis {
namespace {

struct LebesgueCase {
  std::string sweep;
  std::string label;  ///< Of its curve in the sweep's figure.
  int dimension;
  std::string layout;
  std::string kernel;
  int degree;
  int size;
};

struct LebesgueChoices {
  std::vector<int> dimensions{2};
  std::vector<std::string> layouts{"jittered"};
  std::string kernel = "polyharmonic:power=3";
  std::vector<int> degrees{1};
  std::vector<int> sizes{10, 20, 40};
};

std::vector<LebesgueCase> chosen_cases(const LebesgueChoices& choices) {
  std::vector<LebesgueCase> cases;
  for (const int d : choices.dimensions) {
    require(d >= 1 && d <= 3, "--dimension must be 1, 2 or 3, not {}", d);
    for (const std::string& layout : choices.layouts) {
      layout_nodes(layout, Box<double>::cube(1), 2);
      for (const int degree : choices.degrees) {
        for (const int size : choices.sizes) {
          require(size > d && size <= 1000, "--size must be from {} to 1000, not {}", d + 1, size);
          require_enough_nodes(size, d, degree, "nodes (--size)");
          cases.push_back({"chosen", fmt::format("{}, degree {}", layout, degree), d, layout,
                           choices.kernel, degree, size});
        }
      }
    }
  }
  return cases;
}

std::vector<LebesgueCase> swept_cases() {
  const std::string cubic = "polyharmonic:power=3";
  std::vector<LebesgueCase> cases;
  for (const int size : {8, 12, 20, 30, 45, 70, 100}) {
    // Longer rows of random nodes hold pairs too close for `double`.
    for (int d = size > 45 ? 2 : 1; d <= 3; ++d) {
      for (const char* layout : {"grid", "jittered", "halton", "random"}) {
        cases.push_back({"layout", layout, d, layout, cubic, 1, size});
      }
    }
    for (const char* kernel :
         {"polyharmonic:power=1", "thin-plate", "polyharmonic:power=3", "wendland:d=3,k=2,scale=8",
          "matern:nu=3.5", "multiquadric:scale=2", "gaussian:scale=2"}) {
      cases.push_back({"kernel", kernel, 2, "jittered", kernel, 1, size});
    }
  }
  for (int degree = 1; degree <= 6; ++degree) {
    for (const int tenths : {10, 12, 15, 20, 30, 40}) {
      const auto size = static_cast<int>((polynomial_count(2, degree) * tenths + 9) / 10);
      cases.push_back(
          {"degree", fmt::format("degree {}", degree), 2, "jittered", cubic, degree, size});
    }
  }
  return cases;
}

/// The median constants over the central cell and over the hull, of stencils about five centres.
/// The nodes are about 1 apart. Stencils that are not unisolvent are left out.
template <Real T>
std::optional<std::array<Cell, 2>> median_constants(const LebesgueCase& c) {
  const int d = c.dimension;
  // Up to 120 nodes, stencils of every size are cut from the same layout.
  const int half = 4 + static_cast<int>(pow(std::max(c.size, 120), 1.0 / d));
  const auto nodes = layout_nodes(c.layout, Box<T>::cube(d, -half, half), 2 * half + 1);
  const auto centres = random_nodes(Box<T>::cube(d, -2, 2), 5, 2);
  const auto cell = ConvexRegion<T>::box(Box<T>::cube(d, T(-1) / 2, T(1) / 2));
  std::array<std::vector<T>, 2> found;
  for (Index k = 0; k < centres.size(); ++k) {
    const auto stencil = stencil_about<T>(nodes, centres[k], c.size);
    try {
      const LagrangeBasis<T> basis(stencil, {parse_kernel<T>(c.kernel), c.degree});
      found[0].push_back(basis.lebesgue_constant(cell).value);
      found[1].push_back(basis.lebesgue_constant(ConvexRegion<T>::hull(stencil)).value);
    } catch (const NotUnisolvent&) {
      continue;
    }
  }
  if (found[0].empty()) return std::nullopt;
  for (std::vector<T>& each : found) std::ranges::sort(each);
  return std::array<Cell, 2>{found[0][found[0].size() / 2], found[1][found[1].size() / 2]};
}

void report_sweeps(const std::vector<LebesgueCase>& cases,
                   std::optional<std::array<Cell, 2>> (*measure)(const LebesgueCase&),
                   Report& report) {
  Table runs({"sweep", "dimension", "layout", "kernel", "degree", "size", "cell", "hull"});
  std::map<std::string, Figure> figures;
  Progress progress("lebesgue", std::ssize(cases));
  for (const LebesgueCase& c : cases) {
    const auto constants = measure(c);
    progress.advance();
    if (!constants) {
      warn(fmt::format("no {} stencil of {} nodes is unisolvent for degree {}", c.layout, c.size,
                       c.degree));
      continue;
    }
    runs.add({c.sweep, c.dimension, c.layout, c.kernel, c.degree, c.size, (*constants)[0],
              (*constants)[1]});
    for (const int k : {0, 1}) {
      const Panel blank{
          .title = fmt::format("d = {}, {}", c.dimension, k == 0 ? "central cell" : "convex hull"),
          .x = {"nodes in the stencil", true},
          .y = {"Lebesgue constant", true, 1},
          .legend = Panel::Legend::kTopLeft};
      curve_of(panel_of(figures[c.sweep], blank), c.label)
          .add(c.size, parse_real<double>((*constants)[k].exact));
    }
  }
  report.heading("Stencils");
  report.text(
      "A stencil is the nodes nearest to a centre, in a layout of spacing 1. Its Lebesgue function "
      "is maximised over the cell of side 1 about the centre, where a local scheme uses it, and "
      "over its convex hull. Each value is the median for five centres; `runs.csv` has them all.");
  report.data("runs", runs);
  for (const auto& [sweep, caption] :
       {std::pair("layout", "By layout and dimension, for r^3 with linear polynomials."),
        std::pair("kernel", "By kernel, with linear polynomials, on jittered nodes."),
        std::pair("degree",
                  "By degree, for r^3 on jittered nodes. Each curve starts with as many nodes as "
                  "monomials, which is polynomial interpolation."),
        std::pair("chosen", "The chosen cases.")}) {
    if (!figures.contains(sweep)) continue;
    for (Panel& panel : figures.at(sweep).panels) {
      // Room for the legend.
      for (const Series& curve : panel.series) {
        panel.y.max = std::max(panel.y.max.value_or(1), pow(std::ranges::max(curve.y), 1.3));
      }
    }
    report.figure(sweep, caption, figures.at(sweep));
  }
}

/// Constants that are known in closed form.
template <Real T>
void report_known_constants(Report& report) {
  // Far from its ends, a long grid acts like the integers. The gap shrinks 3.7 times per node.
  const auto integers = grid_nodes(Box<T>::cube(1, -20, 21), {42});
  const T cubic = LagrangeBasis<T>(integers, {polyharmonic<T>(3)})
                      .lebesgue_constant(ConvexRegion<T>::box(Box<T>::cube(1)))
                      .value;
  const T exact = (1 + 3 * sqrt(T(3))) / 4;
  report.score({"Cubic splines on the integers: (1 + 3 sqrt 3) / 4",
                Criterion::near(to_double(exact), 1e-8), Cell::fixed(cubic, 8)});
}

Panel field_panel(const std::string& title, const Matrix<double>& grid,
                  const Vector<double>& values, const Matrix<double>& nodes,
                  const Vector<double>& peak) {
  Field field{.line_length = static_cast<int>(round(sqrt(values.size())))};
  for (Index i = 0; i < values.size(); ++i) field.add(grid(0, i), grid(1, i), values[i]);
  Series dots{"", Series::Style::kPoints, -1};
  for (Index i = 0; i < nodes.cols(); ++i) dots.add(nodes(0, i), nodes(1, i));
  Series mark{"", Series::Style::kPoints, 1};
  mark.add(peak[0], peak[1]);
  return {.title = title, .x = {"x"}, .y = {"y"}, .series = {dots, mark}, .field = field};
}

/// Disjoint cones of height 1 at the nodes, with the signs of `lambda`.
template <Real T>
Function<T> signed_cones(const PointSet<T>& nodes, const Matrix<T>& lambda) {
  return [nodes, lambda, q = separation_distance(nodes)](const Point<T>& x) {
    T sum = 0;
    for (Index i = 0; i < nodes.size(); ++i) {
      const T cone = 1 - sqrt((x - nodes[i]).squaredNorm()) / q;
      if (cone > 0) sum += lambda(i, 0) < 0 ? -cone : cone;
    }
    return sum;
  };
}

/// Theorem 7: a function of norm 1, with the signs of the Lagrange basis at the Lebesgue function's
/// peak, has an interpolant whose norm is the Lebesgue constant.
template <Real T>
void report_extremal_functions(bool quick, Report& report) {
  Table table({"dimension", "kernel", "nodes", "lebesgue", "norm of g", "norm of interpolant"});
  Figure figure{.columns = 3, .panel_width = 500, .panel_height = 430};
  T worst = 0;
  for (const int d : quick ? std::vector{2} : std::vector{1, 2, 3}) {
    const Box<T> box = Box<T>::cube(d);
    const auto region = ConvexRegion<T>::box(box);
    const auto nodes = jittered_nodes(box, std::vector<int>(d, d == 1 ? 9 : 7 - d));
    const InterpolantOptions<T> options{polyharmonic<T>(4 - d), 1};
    const LagrangeBasis<T> basis(nodes, options);
    const Maximum<T> peak = basis.lebesgue_constant(region);
    const Function<T> g = signed_cones<T>(nodes, basis.evaluate(PointSet<T>::single(peak.point)));
    const Interpolant<T> s(nodes, sample(g, nodes), options);
    const auto modulus = [&](const PointSet<T>& x) -> Vector<T> {
      return s.evaluate(x).cwiseAbs();
    };
    const T norm = maximise<T>(modulus, region, nodes).value;
    const T norm_of_g = max_norm(sample(g, nodes.joined(halton_nodes(box, 1000))));
    table.add({d, options.kernel.properties().name, nodes.size(), Cell::fixed(peak.value, 10),
               norm_of_g, Cell::fixed(norm, 10)});
    worst = larger(worst, abs(norm / norm_of_g / peak.value - 1));
    if (d != 2) continue;
    const auto grid = grid_nodes(box, std::vector<int>(2, quick ? 21 : 161));
    for (const auto& [title, values] :
         {std::pair("Lebesgue function", basis.lebesgue_function(grid)),
          std::pair("extremal function g", sample(g, grid)),
          std::pair("its interpolant", Vector<T>(s.evaluate(grid)))}) {
      figure.panels.push_back(field_panel(
          title, grid.coordinates().template cast<double>(), values.template cast<double>(),
          nodes.coordinates().template cast<double>(), peak.point.template cast<double>()));
    }
  }
  report.heading("The norm of interpolation");
  report.text(
      "Iske's Theorem 7 says that the Lebesgue constant is the norm of interpolation. The function "
      "g that attains it is built here from a cone at each node, of height 1 or -1 after the sign "
      "of that node's Lagrange function at the peak. Its interpolant is solved for and maximised "
      "on its own.");
  report.table("extremal", "Jittered nodes in the unit cube, with linear polynomials.", table);
  report.figure("extremal", "The thin-plate spline. Black marks the nodes, and orange the peak.",
                figure);
  report.score(
      {"Iske, Theorem 7: relative gap between the norm attained and the constant, in epsilons",
       Criterion::below(10000), Cell::fixed(T(worst / epsilon<T>()), 0)});
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "lebesgue",
               .title = "Lebesgue constants: Iske (2003), Theorem 7, and Hunt (2005), section 2.7",
               .example = "--dimension 2,3 --layout grid,halton --degree 1,2 --size 20,40"});
  LebesgueChoices choices;
  study.case_option("--dimension", choices.dimensions,
                    "From 1 to 3 (beside other case options: 2)");
  study.case_option("--layout", choices.layouts, "grid, jittered, halton or random (jittered)");
  study.case_option("--kernel", choices.kernel,
                    "One kernel, for nodes 1 apart (polyharmonic:power=3)");
  study.case_option("--degree", choices.degrees, "Degrees of the polynomials (1)");
  study.case_option("--size", choices.sizes, "Nodes in a stencil (10,20,40)");
  return study.run(argc, argv, [&]<Real T>(Report& report) {
    if (study.quick() && !study.given("--size")) choices.sizes = {8, 12};
    const bool chosen = study.quick() || study.has_case_options();
    report_sweeps(chosen ? chosen_cases(choices) : swept_cases(), median_constants<T>, report);
    if (study.has_case_options()) return;
    report_known_constants<T>(report);
    report_extremal_functions<T>(study.quick(), report);
    report_stability_bounds(report);
  });
}
