// Hunt (2005), section 5.5.1: Tables 5.1 to 5.3 and Figures 5.1 to 5.6, and the local scheme.

#include "problems/shear_flow.hpp"

#include "harness/flag_wording.hpp"
#include "harness/study.hpp"
#include "problems/grid_kernels.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/spectrum.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"
#include "radialis/pde/hermite_scheme.hpp"
#include "radialis/pde/local_scheme.hpp"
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
  std::vector<ShearCase> cases;
  for (const std::string& scheme : choices.schemes) {
    const bool local = scheme == "local";
    require(local || scheme == "thesis" || scheme == "stated",
            "unknown --scheme '{}': use thesis, stated or local", scheme);
    std::vector<std::string> kernels = regroup_kernel_list(choices.kernels);
    if (kernels.empty()) kernels = {local ? "" : "multiquadric"};
    for (const std::string& kernel : kernels) {
      for (const auto degree : listed_or_default(choices.degrees)) {
        for (const auto stencil :
             listed_or_default(local ? choices.neighbours : std::vector<int>())) {
          for (const std::string& dt : choices.steps) {
            for (const int size : local ? choices.nodes : choices.sides) {
              cases.push_back({scheme, size, kernel, dt, degree, stencil});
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
  for (const int degree : {4, 6}) {
    for (const auto& [nodes, dt] :
         {std::pair(3721, "120"), {6561, "120"}, {15000, "60"}, {30000, "40"}}) {
      cases.push_back({"local", nodes, "", dt, degree});
    }
  }
  cases.push_back({"local", 6561, "", "15", 6});  // The nodes and the step of the thesis's best.
  return cases;
}

template <Real T>
HermiteScheme<T> hermite_scheme(const ShearCase& c) {
  require(c.size >= 3 && c.size <= 1000, "--side must be from 3 to 1000, not {}", c.size);
  const bool thesis = c.scheme == "thesis";
  return {ShearFlow<T>::grid(c.size),
          ShearFlow<T>::equation(),
          {.kernel = kernel_for_spacing<T>(c.kernel, T(ShearFlow<T>::kLength) / (c.size - 1)),
           .degree = c.degree,
           .splitting = thesis ? Splitting::kDiffuseFirst : Splitting::kAdvectFirst,
           .extrapolate = true}};
}

template <Real T>
LocalScheme<T> local_scheme(const ShearCase& c) {
  require(c.size >= 40, "--nodes must be at least 40, not {}", c.size);
  LocalSchemeOptions<T> options{.degree = c.degree.value_or(6), .neighbours = c.neighbours};
  const T spacing = sqrt(T(ShearFlow<T>::kLength) * ShearFlow<T>::kWidth / c.size);
  if (!c.kernel.empty()) options.kernel = kernel_for_spacing<T>(c.kernel, spacing);
  return {ShearFlow<T>::scattered(c.size), ShearFlow<T>::equation(), options};
}

template <Real T>
ShearRun run_case(ShearCase c) {
  using Problem = ShearFlow<T>;
  const T dt = parse_real<T>(c.dt);
  T error = 0;
  const auto run_with = [&](const auto& scheme, int degree, std::optional<int> neighbours) {
    const Vector<T> u = scheme.solve(Problem::initial, dt, Problem::kEnd, Problem::kStart);
    error = max_norm(u - sample(Problem::final, scheme.nodes()));
    return ShearRun{c,
                    dt,
                    Cell::scientific(error),
                    to_double(error),
                    PointSet<double>(scheme.nodes().coordinates().template cast<double>()),
                    u.template cast<double>(),
                    degree,
                    neighbours};
  };
  if (c.local()) {
    const LocalScheme<T> scheme = local_scheme<T>(c);
    const StencilOptions<T>& stencils = scheme.stencil_options();
    if (c.kernel.empty()) c.kernel = stencils.kernel.properties().name;
    return run_with(scheme, *stencils.degree, stencils.neighbours);
  }
  ShearRun run =
      run_with(hermite_scheme<T>(c), c.degree.value_or(parse_kernel<T>(c.kernel).least_degree()),
               std::nullopt);
  for (const Record& cell : published("hunt-chapter-5")) {
    if (printed_shear_case(cell) != c) continue;
    run.printed = cell;
    run.matches = rounds_to(error, cell.at("error"));
  }
  return run;
}

/// The 2-norm condition number of the kernel block on a grid of odd side. The block commutes with
/// the grid's two reflections, so its spectrum is that of four blocks of a quarter the order, one
/// for each pair of parities. That is 16 times less work.
template <Real T>
T kernel_block_condition(const Kernel<T>& kernel, const Functionals<T>& functionals, int side) {
  const int middle = side / 2;
  std::vector<T> eigenvalues;
  std::vector<int> quarter;
  for (int i = 0; i <= middle; ++i) {
    for (int j = 0; j <= middle; ++j) quarter.push_back(i * side + j);
  }
  const Matrix<T> rows = kernel_matrix(kernel, functionals.subset(quarter), functionals);
  for (const int x_sign : {1, -1}) {
    for (const int y_sign : {1, -1}) {
      std::vector<int> kept;
      std::vector<T> weights;
      for (int k = 0; k < std::ssize(quarter); ++k) {
        const bool on_x_axis = quarter[k] / side == middle;
        const bool on_y_axis = quarter[k] % side == middle;
        if ((on_x_axis && x_sign < 0) || (on_y_axis && y_sign < 0)) continue;
        kept.push_back(k);
        weights.push_back(1 / sqrt(T((on_x_axis ? 2 : 1) * (on_y_axis ? 2 : 1))));
      }
      Matrix<T> block(kept.size(), kept.size());
      for (Index q = 0; q < block.cols(); ++q) {
        const int node = quarter[kept[q]];
        const int x_image = node + 2 * (middle - node / side) * side;
        const int y_shift = 2 * (middle - node % side);
        for (Index p = 0; p < block.rows(); ++p) {
          const auto folded = [&](int j) -> T {
            return rows(kept[p], j) + y_sign * rows(kept[p], j + y_shift);
          };
          block(p, q) = weights[p] * weights[q] * (folded(node) + x_sign * folded(x_image));
        }
      }
      const Vector<T> part = symmetric_eigenvalues(std::move(block));
      eigenvalues.insert(eigenvalues.end(), part.begin(), part.end());
    }
  }
  std::sort(eigenvalues.begin(), eigenvalues.end());
  return spectral_condition<T>(Eigen::Map<Vector<T>>(eigenvalues.data(), std::ssize(eigenvalues)));
}

template <Real T>
ShearConditions conditions_on(int side) {
  const Functionals<T> functionals =
      hermite_scheme<T>({"thesis", side, "multiquadric"}).functionals(15);
  ShearConditions row{functionals.size()};
  for (const char* name : kConditionKernels) {
    const Kernel<T> kernel = kernel_for_spacing<T>(name, T(ShearFlow<T>::kLength) / (side - 1));
    row.numbers.push_back(Cell::scientific(kernel_block_condition(kernel, functionals, side)));
  }
  return row;
}

/// Roughly in proportion to the time that a case takes.
Index work_of(const ShearCase& c) {
  const auto steps = static_cast<Index>(7200 / parse_real<double>(c.dt));
  const Index count = c.local() ? c.size : Index{c.size} * c.size;
  return count * (c.local() ? 1000 : count) / 1000 * (steps + 200);
}

template <Real T>
void run_study(const Study& study, const ShearChoices& choices, Report& report) {
  const std::vector<ShearCase> cases =
      study.has_case_options() ? chosen_cases(study, choices) : standard_cases(study.quick());
  Index work = 0;
  for (const ShearCase& c : cases) {
    step_count<T>(ShearFlow<T>::kEnd - ShearFlow<T>::kStart, parse_real<T>(c.dt));
    // The constructors check the case, and are cheap.
    c.local() ? static_cast<void>(local_scheme<T>(c)) : static_cast<void>(hermite_scheme<T>(c));
    work += work_of(c);
  }
  Progress progress("shear-flow", work);
  std::vector<ShearRun> runs;
  std::vector<ShearCase> stopped;
  std::vector<std::string> remarks;
  for (const ShearCase& c : cases) {
    // The standard set has ill-conditioned cases on purpose, and a Matern kernel that is unstable
    // on some grids. What they say goes into the report only.
    std::optional<HeldWarnings> warnings;
    if (!study.has_case_options()) warnings.emplace();
    const auto remark = [&](const Message& message) {
      remarks.push_back(fmt::format("{}, side {}, dt = {}: {}", c.kernel, c.size, c.dt,
                                    message.text(flag_wording())));
    };
    try {
      runs.push_back(run_case<T>(c));
      if (warnings) std::ranges::for_each(warnings->take(), remark);
    } catch (const BlowUp& error) {
      if (!warnings || !c.kernel.starts_with("matern")) throw;
      warnings->discard();
      stopped.push_back(c);
      remark(error.message());
    }
    report.data("runs", shear_runs_table(runs));
    progress.advance(work_of(c));
  }
  std::vector<ShearConditions> conditions;
  if (!study.has_case_options()) {
    for (const int side : study.quick() ? std::vector{21} : std::vector{21, 41, 61, 81}) {
      conditions.push_back(conditions_on<T>(side));
    }
  }
  report_shear(runs, conditions, stopped, remarks, report);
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
                    "thesis (diffuses first, as the tables do), stated (equation 5.2.1) or local "
                    "(beside other case options: thesis)");
  study.case_option("--side", choices.sides, "Nodes per side, for the global schemes (21,41)");
  study.case_option("--nodes", choices.nodes, "The most nodes, for the local scheme (6561)");
  study.case_option("--kernel", choices.kernels,
                    "Kernels, scaled to the spacing in x unless they have a scale (multiquadric; "
                    "local: the polyharmonic spline that suits the degree)");
  study.case_option("--dt", choices.steps, "Time steps, which must divide 7200 (120)");
  study.case_option("--degree", choices.degrees,
                    "Polynomial degrees (the least that the kernel needs; local: 6)");
  study.case_option("--neighbours", choices.neighbours,
                    "Stencil sizes of the local scheme (two per polynomial)");
  return study.run(argc, argv,
                   [&]<Real T>(Report& report) { run_study<T>(study, choices, report); });
}
