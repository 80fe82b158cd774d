#include "mls/report.hpp"

#include <algorithm>
#include <array>

#include "harness/orders.hpp"
#include "harness/score.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/numeric/precision.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"

namespace radialis {
namespace {

constexpr std::array kDerivativeNames{"value", "dx", "dxx"};

Table error_table(const std::vector<FitErrors>& rows) {
  Table table({"method", "degree", "nodes", "value", "dx", "dxx"});
  for (const FitErrors& row : rows) {
    std::vector<Cell> cells{row.method, row.degree, row.nodes};
    cells.insert(cells.end(), row.shown.begin(), row.shown.end());
    cells.resize(table.columns().size());
    table.add(std::move(cells));
  }
  return table;
}

/// The derivative of this order of one shape function, at the targets.
Vector<double> shape_function(const MovingLeastSquares<double>& method, Index node, int order,
                              const PointSet<double>& targets) {
  return method.weights(targets, DifferentialOperator<double>::along(0, order)) *
         Vector<double>::Unit(method.nodes().size(), node);
}

Series curve_of(const std::string& label, Series::Style style, int colour,
                const PointSet<double>& x, const Vector<double>& y) {
  Series curve{label, style, colour};
  for (Index i = 0; i < x.size(); ++i) curve.add(x[i][0], y[i]);
  return curve;
}

/// Scores the largest of the rows' values for `method`, in their first `columns` columns.
void score_rounding(const std::vector<FitErrors>& rows, const std::string& method, Index columns,
                    const std::string& claim, double limit, Report& report) {
  double worst = -1;
  for (const FitErrors& row : rows) {
    if (row.method != method || row.degree > 4) continue;
    for (Index k = 0; k < std::min(columns, std::ssize(row.values)); ++k) {
      worst = larger(worst, row.values[k]);
    }
  }
  if (worst < 0) return;
  report.score(
      {"Schweitzer, " + claim + " to degree 4: error in epsilons", Criterion::below(limit), worst});
}

void show_plane_shape_function(Report& report) {
  const MovingLeastSquares<double> plane(jittered_nodes(Box<double>::cube(2), {9, 9}));
  const PointSet<double> grid = grid_nodes(Box<double>::cube(2, 0.2, 0.8), {121, 121});
  Figure images{.columns = 3, .panel_width = 480, .panel_height = 420};
  for (const int order : {0, 1, 2}) {
    Field field{.style = Field::Style::kImage, .line_length = 121};
    const Vector<double> values = shape_function(plane, 40, order, grid);
    for (Index i = 0; i < grid.size(); ++i) field.add(grid[i][0], grid[i][1], values[i]);
    images.panels.push_back(
        {.title = kDerivativeNames[order], .x = {"x"}, .y = {"y"}, .field = field});
  }
  report.figure("plane", "An MLS shape function of degree 2 on 81 nodes, and its derivatives.",
                images);
}

}  // namespace

std::string fit_name(LocalFit method) {
  return method == LocalFit::kMls ? "mls" : method == LocalFit::kRkpm ? "rkpm" : "gfdm";
}

void report_shape_functions(Report& report) {
  constexpr int kNodes = 11;
  constexpr int kMiddle = 5;
  const auto line = Box<double>::cube(1);
  const PointSet<double> nodes = jittered_nodes(line, {kNodes});
  const PointSet<double> x = grid_nodes(line, {2001});
  const MovingLeastSquares<double> mls(nodes, {.neighbours = 6});
  const MovingLeastSquares<double> gfdm(nodes, {.method = LocalFit::kGfdm, .neighbours = 6});
  const auto shepard = MovingLeastSquares<double>::shepard(nodes);
  Figure figure;
  for (const auto* method : {&shepard, &mls}) {
    Panel& panel = figure.panels.emplace_back(
        Panel{method == &mls ? "MLS, degree 2" : "Shepard", {"x"}, {"shape functions"}});
    for (int node = 0; node < kNodes; ++node) {
      panel.series.push_back(
          curve_of("", Series::Style::kLine, node % 6, x, shape_function(*method, node, 0, x)));
    }
    panel.series.push_back(
        curve_of("", Series::Style::kPoints, -1, nodes, Vector<double>::Zero(kNodes)));
  }
  double deviation = 0;
  for (const int order : {1, 2}) {
    const Vector<double> exact = shape_function(mls, kMiddle, order, x);
    const Vector<double> lower = shape_function(mls, kMiddle, order - 1, x);
    const Index inner = x.size() - 2;
    const Vector<double> quotients = (lower.tail(inner) - lower.head(inner)) / (x[2][0] - x[0][0]);
    deviation = larger(deviation, max_norm(quotients - exact.segment(1, inner)) / max_norm(exact));
    figure.panels.push_back({"The middle shape function of degree 2",
                             {"x"},
                             {order == 1 ? "first derivative" : "second derivative"},
                             {curve_of("true (MLS, RKPM)", Series::Style::kLine, 0, x, exact),
                              curve_of("GFDM", Series::Style::kDashed, 1, x,
                                       shape_function(gfdm, kMiddle, order, x))}});
  }
  report.heading("Shape functions");
  report.figure("shape-functions",
                "Shape functions on 11 uneven nodes, and two derivatives of one.", figure);
  report.score({"MLS derivatives against central differences of step 1/2000",
                Criterion::below(1e-3), Cell::scientific(deviation, 2)});
  if (report.wants_figures()) show_plane_shape_function(report);
}

void report_reproduction(const std::vector<FitErrors>& rows, Report& report) {
  report.heading("Reproduction of polynomials");
  report.text(
      "RKPM solves with the moment matrix, whose condition number is the square of what the "
      "others' QR meets. It is left out from a degree of a third of the digits on.");
  report.table(
      "reproduction",
      "The largest error over the monomials of the degree, relative to the size of the weights.",
      error_table(rows));
  score_rounding(rows, "mls", 3, "MLS reproduces polynomials", 1e3, report);
  score_rounding(rows, "gfdm", 3, "GFDM reproduces polynomials", 1e3, report);
  score_rounding(rows, "rkpm", 3, "RKPM reproduces polynomials", 1e6, report);
}

void report_fit_differences(const std::vector<FitErrors>& rows, Report& report) {
  report.heading("The three methods side by side");
  report.text(
      "With equal windows the three are often called the same. GFDM takes its values from MLS. The "
      "weights of MLS are those of RKPM with equal volumes; the derivatives of GFDM hold the "
      "windows fixed, "
      "and differ.");
  report.table("differences",
               "The largest difference from the weights of MLS, relative to their size.",
               error_table(rows));
  score_rounding(rows, "rkpm", 3, "RKPM has the weights of MLS", 1e6, report);
}

void report_fit_orders(const std::vector<FitErrors>& rows, bool scored, Report& report) {
  report.data("runs", error_table(rows));
  Table table({"method", "degree", "derivative", "predicted", "measured"});
  Figure figure{.columns = 3, .panel_width = 460, .panel_height = 560};
  double shortfall = -infinity<double>();
  for (auto first = rows.begin(), last = first; first != rows.end(); first = last) {
    last = std::find_if(first, rows.end(), [&](const FitErrors& row) {
      return row.method != first->method || row.degree != first->degree;
    });
    const bool global = first->method == "least-squares";
    for (int k = 0; k < std::ssize(first->values) && first->nodes != (last - 1)->nodes; ++k) {
      Series curve{fmt::format("{} {}", first->method, first->degree),
                   first->method == "gfdm" ? Series::Style::kDashed : Series::Style::kLinePoints,
                   first->degree};
      for (auto row = first; row != last; ++row) curve.add(1 / sqrt(row->nodes), row->values[k]);
      const int predicted = global ? 0 : first->degree + 1 - k;
      const double order = fitted_order(curve.x, curve.y);
      table.add({first->method, first->degree, kDerivativeNames[k], predicted, Cell::fixed(order)});
      if (!global) shortfall = larger(shortfall, predicted - order);
      if (global || first->method == "rkpm") continue;
      if (k == std::ssize(figure.panels)) {
        figure.panels.push_back({.title = kDerivativeNames[k],
                                 .x = {"h", true},
                                 .y = {"largest error", true},
                                 .legend = Panel::Legend::kBelow});
      }
      figure.panels[k].series.push_back(std::move(curve));
    }
  }
  if (figure.panels.empty()) return;
  report.heading("Orders");
  report.text(
      "The function is `sin(3x + 1) exp(y)` on the unit square, boundary included, and "
      "`h = nodes^(-1/2)`. A local fit of degree `p` has order `p + 1 - k` in derivative `k`. One "
      "global least-squares polynomial gains nothing from more nodes. Every run is in "
      "[runs.csv](runs.csv).");
  report.table("orders", "The fitted orders.", table);
  report.figure("errors", "The errors by method and degree. RKPM lies on MLS.", figure);
  if (!scored) return;
  report.score({"Schweitzer, orders p + 1 - k: the largest shortfall", Criterion::below(0.5),
                Cell::fixed(shortfall)});
}

void report_moment_conditioning(Report& report) {
  using T = Mpfr;
  const ScopedDigits digits(100);
  constexpr std::array kBases{"fixed", "shifted", "shifted and scaled"};
  Table table({"h", kBases[0], kBases[1], kBases[2]});
  Panel panel{.x = {"spacing h", true},
              .y = {"condition number", true},
              .series = {{kBases[0]}, {kBases[1]}, {kBases[2]}}};
  const Point<T> x = point<T>({1, 1});
  for (int decade = 1; decade <= 6; ++decade) {
    const T h = integer_power(T(10), -decade);
    const MovingLeastSquares<T> mls(jittered_nodes(Box<T>::cube(2, 1 - 4 * h, 1 + 4 * h), {9, 9}));
    const std::array moments{mls.moment_matrix(x, Point<T>::Zero(2), 1), mls.moment_matrix(x, x, 1),
                             mls.moment_matrix(x, x, mls.options().radii[40])};
    std::vector<Cell> row{Cell::scientific(to_double(h), 1)};
    for (int k = 0; k < 3; ++k) {
      const Vector<T> eigenvalues = symmetric_eigenvalues(moments[k]);
      const double condition = to_double<T>(eigenvalues[eigenvalues.size() - 1] / eigenvalues[0]);
      row.push_back(Cell::scientific(condition, 3));
      panel.series[k].add(h, condition);
    }
    table.add(std::move(row));
  }
  report.heading("Conditioning of the moment matrix");
  report.table("conditioning",
               "The 2-norm condition number at degree 2 about the point (1, 1), in three bases of "
               "monomials, computed at 100 digits.",
               table);
  report.figure("conditioning", "The same, against the spacing.", {.panels = {panel}});
  const double growth = fitted_order(panel.series[1].x, panel.series[1].y);
  double least = infinity<double>();
  double most = 0;
  for (const double condition : panel.series[2].y) {
    least = smaller(least, condition);
    most = larger(most, condition);
  }
  report.score({"Without scaling, the exponent of h in the condition number, -2p",
                Criterion::near(-4, 0.1), Cell::fixed(growth)});
  report.score({"With scaling: the largest condition number over the least", Criterion::below(1.01),
                Cell::fixed(most / least, 4)});
}

}  // namespace radialis
