// Hunt (2005), sections 4.2 and 5.5.2: Figures 4.5, 5.7 and 5.8, and the limiters.

#include <map>

#include "harness/score.hpp"
#include "harness/study.hpp"
#include "problems/grid_kernels.hpp"
#include "problems/rotating_cone.hpp"
#include "radialis/pde/hermite_scheme.hpp"

namespace radialis {
namespace {

struct CylinderChoices {
  std::vector<int> sides{60};
  std::vector<int> neighbours{20};
  std::vector<std::string> limiters{"none"};
  std::vector<std::string> kernels;
  std::string dt = "0.01";
};

/// A kernel selects the Hermite scheme, which has neither stencils nor a limiter.
struct CylinderCase {
  [[nodiscard]] bool hermite() const { return !kernel.empty(); }
  /// The advection scheme runs on the half-open grid of chapter 4, the other on a closed one.
  [[nodiscard]] int cells() const { return hermite() ? side - 1 : side; }

  int side;
  std::string kernel;
  int neighbours = 0;
  std::string limiter = "none";
};

struct CylinderRun {
  CylinderCase c;
  Cell error;      ///< `sum |u - exact| / sum |exact|`.
  Cell far_error;  ///< The largest at more than a radius outside the rim.
  Cell least;
  Cell largest;
  Cell mass;  ///< Relative to the initial one.
  Vector<double> u;
};

/// The square of the distance from the cylinder's axis, in radii.
template <Real T>
T squared_radii(const Point<T>& x) {
  return square<T>(8 * x[0] - 2) + square<T>(8 * x[1] - 4);
}

/// Nodes on the rim belong to the cylinder, however they are rounded.
template <Real T>
T cylinder(const Point<T>& x) {
  return squared_radii(x) <= 1 + 64 * epsilon<T>() ? 1 : 0;
}

Limiter parse_limiter(const std::string& name) {
  const std::map<std::string, Limiter> known{
      {"none", Limiter::kNone}, {"stencil", Limiter::kStencil}, {"nearest", Limiter::kNearest}};
  require(known.contains(name), "unknown --limiter '{}': use none, stencil or nearest", name);
  return known.at(name);
}

std::vector<CylinderCase> select_cases(const Study& study, const CylinderChoices& choices) {
  std::vector<CylinderCase> cases;
  const auto add_advection = [&](int side, int size, const std::vector<std::string>& limiters) {
    for (const std::string& limiter : limiters) cases.push_back({side, "", size, limiter});
  };
  const std::vector<std::string> all{"none", "stencil", "nearest"};
  if (study.has_case_options()) {
    require(choices.kernels.empty() || !(study.given("--neighbours") || study.given("--limiter")),
            "--kernel selects the global Hermite scheme, which takes no --neighbours or --limiter");
    for (const int side : choices.sides) {
      for (const auto& kernel : regroup_kernel_list(choices.kernels)) {
        cases.push_back({side, kernel});
      }
      if (!choices.kernels.empty()) continue;
      for (const int size : choices.neighbours) add_advection(side, size, choices.limiters);
    }
  } else if (study.quick()) {
    add_advection(60, 20, all);
    cases.push_back({21, "multiquadric"});
  } else {
    for (const auto& [side, size] : {std::pair(120, 20), {120, 80}, {240, 10}, {240, 80}}) {
      add_advection(side, size, all);
    }
    cases.insert(
        cases.end(),
        {{41, "inverse-multiquadric"}, {81, "inverse-multiquadric"}, {81, "multiquadric"}});
  }
  return cases;
}

template <Real T>
SemiLagrangianOptions<T> advection_options(const CylinderCase& c) {
  return {.neighbours = c.neighbours, .limiter = parse_limiter(c.limiter)};
}

template <Real T>
HermiteScheme<T> hermite_scheme(const CylinderCase& c) {
  return {grid_nodes(Box<T>::cube(2), {c.side, c.side}),
          {.flow = RotatingCone<T>().equation.flow, .diffusivity = parse_real<T>("1e-8")},
          {.kernel = kernel_for_spacing<T>(c.kernel, T(1) / c.cells()),
           .splitting = Splitting::kDiffuseFirst}};
}

template <Real T>
CylinderRun run_case(const CylinderCase& c, const T& dt) {
  const RotatingCone<T> rotating;
  const auto run_with = [&](const auto& scheme) {
    const Vector<T> exact = sample(cylinder<T>, scheme.nodes());
    const Vector<T> u = scheme.solve(cylinder<T>, dt, rotating.end_time);
    T far_error = 0;
    for (Index i = 0; i < u.size(); ++i) {
      if (squared_radii<T>(scheme.nodes()[i]) > 4) far_error = larger(far_error, abs(u[i]));
    }
    return CylinderRun{c,
                       T((u - exact).cwiseAbs().sum() / exact.sum()),
                       Cell::scientific(far_error),
                       u.minCoeff(),
                       u.maxCoeff(),
                       T(u.sum() / exact.sum()),
                       u.template cast<double>()};
  };
  if (c.hermite()) return run_with(hermite_scheme<T>(c));
  return run_with(
      SemiLagrangian<T>(thesis_grid<T>(c.side), rotating.equation, advection_options<T>(c)));
}

Table runs_table(const std::vector<CylinderRun>& runs) {
  Table table({"scheme", "nodes", "kernel", "neighbours", "limiter", "error", "far_error", "min",
               "max", "mass"});
  for (const CylinderRun& run : runs) {
    const CylinderCase& c = run.c;
    table.add({c.hermite() ? "hermite" : "advection", Index{c.side} * c.side,
               c.hermite() ? c.kernel : "thin-plate",
               c.hermite() ? Cell("global") : Cell(c.neighbours), c.limiter, run.error,
               run.far_error, run.least, run.largest, run.mass});
  }
  return table;
}

/// The grid line along `axis` that passes nearest to the middle of the cylinder.
Series cut_series(const CylinderRun& run, int axis, const std::string& label, int colour) {
  const int side = run.c.side;
  const auto line = static_cast<int>(std::lround(run.c.cells() / (axis == 0 ? 2.0 : 4.0)));
  // The two limiters nearly coincide, so one is dashed.
  Series cut{label, run.c.limiter == "nearest" ? Series::Style::kDashed : Series::Style::kLine,
             colour};
  for (int i = 0; i < side; ++i) {
    cut.add(1.0 * i / run.c.cells(), run.u[axis == 0 ? i * side + line : line * side + i]);
  }
  return cut;
}

Panel blank_cut(const CylinderCase& c, int axis) {
  const double middle = axis == 0 ? 0.25 : 0.5;
  return {.title = fmt::format("{} nodes, {}, {}", c.side * c.side,
                               c.hermite() ? c.kernel : fmt::format("{} neighbours", c.neighbours),
                               axis == 0 ? "y = 0.5" : "x = 0.25"),
          .x = {axis == 0 ? "x" : "y", false, 0, 1},
          .y = {"u", false, -0.3, 1.3},
          .series = {{"exact",
                      Series::Style::kDashed,
                      -1,
                      {0, middle - 0.125, middle - 0.125, middle + 0.125, middle + 0.125, 1},
                      {0, 0, 1, 1, 0, 0}}}};
}

void report_cuts(const std::vector<CylinderRun>& runs, Report& report) {
  std::map<std::string, Figure> figures;
  for (const CylinderRun& run : runs) {
    const CylinderCase& c = run.c;
    Figure& figure = figures[!c.hermite()                         ? "4.5"
                             : c.kernel == "inverse-multiquadric" ? "5.7"
                             : c.kernel == "multiquadric"         ? "5.8"
                                                                  : "other"];
    figure.panel_height = 330;
    for (const int axis : {1, 0}) {
      const Panel blank = blank_cut(c, axis);
      auto panel = std::ranges::find(figure.panels, blank.title, &Panel::title);
      if (panel == figure.panels.end()) panel = figure.panels.insert(panel, blank);
      panel->series.push_back(cut_series(run, axis,
                                         c.limiter == "none" ? "computed" : c.limiter + " limiter",
                                         static_cast<int>(parse_limiter(c.limiter))));
    }
  }
  for (const auto& [number, figure] : figures) {
    report.figure("figure-" + number,
                  fmt::format("{}Cuts through the cylinder after one turn of the {}.",
                              number == "other" ? "" : "Figure " + number + ". ",
                              number == "4.5" ? "advection scheme" : "Hermite scheme"),
                  figure);
  }
}

/// The thesis's remark on the ripples is scored only on its own cases, the `printed` ones.
void score_cylinder(const std::vector<CylinderRun>& runs, bool printed, Report& report) {
  std::optional<double> excess;
  std::map<std::string, double> ripples;
  for (const CylinderRun& run : runs) {
    if (run.c.limiter != "none") {
      excess = larger(excess.value_or(0), max_norm(run.u - run.u.cwiseMax(0).cwiseMin(1)));
    } else if (printed) {
      double& ripple = ripples[run.c.hermite() ? "Figures 5.7 and 5.8" : "Figure 4.5"];
      ripple = larger(ripple, parse_real<double>(run.far_error.exact));
    }
  }
  for (const auto& [figure, ripple] : ripples) {
    report.score({"Hunt, " + figure + ": the oscillations a radius from the rim, over the height",
                  Criterion::below(0.05), Cell::scientific(ripple)});
  }
  if (!excess) return;
  report.score(
      {"With a limiter: distance of the values from [0, 1]", Criterion::at_most(0), *excess});
}

template <Real T>
void run_study(const Study& study, const CylinderChoices& choices, Report& report) {
  const std::vector<CylinderCase> cases = select_cases(study, choices);
  const T dt = parse_real<T>(choices.dt);
  step_count(RotatingCone<T>().end_time, dt);
  for (const CylinderCase& c : cases) {
    require(c.side >= 8, "--side must be at least 8, for a node to lie in the cylinder, not {}",
            c.side);
    if (c.hermite()) {
      static_cast<void>(hermite_scheme<T>(c));
    } else {
      check_semi_lagrangian(Index{c.side} * c.side, 2, advection_options<T>(c));
    }
  }
  Progress progress("rotating-cylinder", std::ssize(cases));
  std::vector<CylinderRun> runs;
  for (const CylinderCase& c : cases) {
    runs.push_back(run_case<T>(c, dt));
    report.data("runs", runs_table(runs));
    progress.advance();
  }
  report.text(fmt::format(
      "A cylinder of radius 1/8 turns once about the middle of the unit square, in steps of {}. "
      "The advection scheme is set up as for the rotating cone, with thin-plate splines. The "
      "Hermite scheme has `eps = 1e-8`, whose effect is far below its error, and is set up as for "
      "the shear flow, except that departure points outside the square take the value 0.",
      choices.dt));
  report.text(
      "`error` is `sum |u - exact| / sum |exact|` over the nodes, and `far_error` the largest "
      "error at more than a radius from the rim. `mass` is relative to the initial one. The thesis "
      "prints no numbers for this problem, and uses no limiter.");
  report.table("runs", "The cylinder after one turn.", runs_table(runs));
  report_cuts(runs, report);
  score_cylinder(runs, !study.quick() && !study.has_case_options(), report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "rotating-cylinder",
               .title = "The rotating cylinder: Hunt (2005), Figures 4.5, 5.7 and 5.8",
               .example = "--side 120 --limiter none,nearest"});
  CylinderChoices choices;
  study.case_option("--side", choices.sides, "Nodes per side (beside other case options: 60)");
  study.case_option("--neighbours", choices.neighbours, "Stencil sizes (20)");
  study.case_option("--limiter", choices.limiters, "none, stencil or nearest (none)");
  study.case_option("--kernel", choices.kernels,
                    "Run the Hermite scheme with these kernels, and eps = 1e-8");
  study.case_option("--dt", choices.dt, "The time step, which must divide 0.5");
  return study.run(argc, argv,
                   [&]<Real T>(Report& report) { run_study<T>(study, choices, report); });
}
