// Hunt (2005), section 5.5.1: Tables 5.1 to 5.3 and Figures 5.1 to 5.6, and what the thesis leaves
// for later work.

#include "harness/study.hpp"
#include "problems/grid_kernels.hpp"
#include "shear-flow/report.hpp"

namespace radialis {
namespace {

struct ShearChoices {
  std::vector<std::string> schemes{"thesis"};
  std::vector<int> sides{21, 41};
  std::vector<int> nodes{6561};
  std::vector<std::string> kernels;
  std::vector<std::string> steps{"120"};
  std::vector<int> degrees;
  std::vector<int> neighbours;
  std::string solver = "dense";
};

std::vector<std::optional<int>> listed_or_default(const std::vector<int>& values) {
  if (values.empty()) return {std::nullopt};
  return {values.begin(), values.end()};
}

/// The product of the chosen lists.
std::vector<ShearCase> chosen_cases(const Study& study, ShearChoices choices) {
  const bool local_options = study.given("--nodes") || study.given("--neighbours");
  if (local_options && !study.given("--scheme")) choices.schemes = {"local"};
  const auto locals = std::ranges::count(choices.schemes, "local");
  require(locals > 0 || !local_options,
          "--nodes and --neighbours are for --scheme local; the global schemes take --side");
  require(locals < std::ssize(choices.schemes) || !study.given("--side"),
          "--side is for the global schemes; --scheme local takes --nodes");
  require(choices.solver == "dense" || choices.solver == "fast",
          "--solver is dense or fast, not '{}'", choices.solver);
  const GlobalSolver solver = choices.solver == "fast" ? GlobalSolver::kFast : GlobalSolver::kDense;
  std::vector<ShearCase> cases;
  for (const std::string& scheme : choices.schemes) {
    const bool local = scheme == "local";
    require(local || scheme == "thesis" || scheme == "stated" || scheme == "sparse",
            "unknown --scheme '{}': use sparse, thesis, stated or local", scheme);
    std::vector<std::string> kernels = regroup_kernel_list(choices.kernels);
    if (kernels.empty())
      kernels = {local ? "" : scheme == "sparse" ? "wendland:d=3,k=2" : "multiquadric"};
    for (const std::string& kernel : kernels) {
      for (const auto degree : listed_or_default(choices.degrees)) {
        for (const auto stencil :
             listed_or_default(local ? choices.neighbours : std::vector<int>())) {
          for (const std::string& dt : choices.steps) {
            for (const int size : local ? choices.nodes : choices.sides) {
              cases.push_back({scheme, size, kernel, dt, degree, stencil, solver});
            }
          }
        }
      }
    }
  }
  return cases;
}

std::vector<ShearCase> standard_cases(bool quick) {
  std::vector<ShearCase> cases;
  for (const Record& cell : published("hunt-chapter-5")) cases.push_back(printed_shear_case(cell));
  for (const char* dt : {"120", "60", "30", "15"}) {
    cases.push_back({"stated", quick ? 21 : 41, "multiquadric", dt});
  }
  cases.push_back({"stated", 81, "multiquadric", "120"});
  // Beyond these sides the polyharmonic systems leave no digit of `double`.
  for (const auto& [kernel, finest] : {std::pair("matern:nu=9/2", 81),
                                       {"polyharmonic:power=5", 41},
                                       {"polyharmonic:power=6", 21},
                                       {"wendland:d=3,k=2", 61},
                                       {"wendland:d=3,k=3", 61}}) {
    for (int side = 21; side <= finest; side += 20) {
      cases.push_back({"thesis", side, kernel, "120"});
    }
  }
  if (quick) {
    std::erase_if(cases, [](const ShearCase& c) { return c.size > 21; });
    cases.push_back({"local", 3000, "", "240"});
    return cases;
  }
  for (const auto& [degree, undamped] : {std::pair(4, std::optional<int>()), {6, {}}, {6, 56}}) {
    for (const auto& [nodes, dt] :
         {std::pair(3721, "120"), {6561, "120"}, {15000, "60"}, {30000, "40"}}) {
      cases.push_back({"local", nodes, "", dt, degree, undamped});
    }
  }
  cases.push_back({"local", 6561, "", "15", 6});  // The nodes and the step of the thesis's best.
  return cases;
}

ShearConditions conditions_on(int side, const Precision& precision) {
  ShearConditions row{Index{side} * side};
  for (const char* name : kConditionKernels) {
    row.numbers.push_back(shear_condition({"thesis", side, name, "15"}, precision));
  }
  return row;
}

/// Roughly in proportion to the time that a case takes.
Index work_of(const ShearCase& c) {
  const auto steps = static_cast<Index>(7200 / parse_real<double>(c.dt));
  const Index count = c.local() ? c.size : Index{c.size} * c.size;
  return count * (c.local() ? 1000 : count) / 1000 * (steps + 200);
}

void run_study(const Study& study, const ShearChoices& choices, Report& report) {
  const bool whole_set = !study.has_case_options();
  const Precision precision = study.precision();
  const std::vector<ShearCase> cases =
      whole_set ? standard_cases(study.quick()) : chosen_cases(study, choices);
  Index work = 0;
  for (const ShearCase& c : cases) {
    check_shear_case(c, precision);
    work += work_of(c);
  }
  ShearRuns runs;
  std::vector<ShearCase> stopped;
  std::vector<std::string> remarks;
  for (Progress progress("shear-flow", work); const ShearCase& c : cases) {
    // The standard set has ill-conditioned cases on purpose, and a Matern kernel that is unstable
    // on some grids. What they say goes into the report only.
    ShearAttempt attempt = whole_set ? attempt_shear_case(c, precision)
                                     : ShearAttempt{.run = run_shear_case(c, precision)};
    remarks.insert(remarks.end(), attempt.remarks.begin(), attempt.remarks.end());
    if (attempt.run) {
      runs.push_back(std::move(*attempt.run));
    } else {
      require<NumericalFailure>(c.kernel.starts_with("matern") && attempt.stop == "blows up", "{}",
                                remarks.back());
      stopped.push_back(c);
    }
    report.data("runs", shear_runs_table(runs));
    progress.advance(work_of(c));
  }
  std::vector<ShearConditions> conditions;
  if (whole_set) {
    for (const int side : study.quick() ? std::vector{21} : std::vector{21, 41, 61, 81}) {
      conditions.push_back(conditions_on(side, precision));
    }
  }
  report_shear(runs, conditions, stopped, remarks, report);
  report_shear_figures(runs, stopped, report);
  if (!whole_set) return;
  report_finer_grids(study.quick(), runs, report);
  report_shape_parameter(study.quick(), precision, report);
  report_supports(study.quick(), precision, report);
  report_splines(study.quick(), report);
  report_adaptive_nodes(study.quick(), precision, report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "shear-flow",
               .title = "Advection-diffusion in a shear flow: Hunt (2005), Tables 5.1 to 5.3",
               .example = "--scheme local --nodes 30000 --dt 40"});
  ShearChoices choices;
  study.case_option("--scheme", choices.schemes,
                    "thesis (diffuses first, as the tables do), stated (equation 5.2.1), sparse "
                    "(thesis, for a compact kernel as a sparse system) or local "
                    "(beside other case options: thesis)");
  study.case_option("--side", choices.sides, "Nodes per side, for the global schemes (21,41)");
  study.case_option("--solver", choices.solver, "dense or fast, for the schemes thesis and stated");
  study.case_option("--nodes", choices.nodes, "The most nodes, for the local scheme (6561)");
  study.case_option(
      "--kernel", choices.kernels,
      "Kernels, scaled to the spacing in x unless they have a scale (multiquadric; "
      "sparse: wendland:d=3,k=2; local: the polyharmonic spline that suits the degree)");
  study.case_option("--dt", choices.steps, "Time steps, which must divide 7200 (120)");
  study.case_option("--degree", choices.degrees,
                    "Polynomial degrees (the least that the kernel needs; local: 6)");
  study.case_option("--neighbours", choices.neighbours,
                    "Stencil sizes of the local scheme (two per polynomial)");
  return study.run_plain(argc, argv, [&](Report& report) { run_study(study, choices, report); });
}
