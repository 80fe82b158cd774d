// Hunt (2005), section 4.1: Tables 4.1 to 4.4 and Figures 4.1 to 4.4.

#include "problems/rotating_cone.hpp"

#include "harness/published.hpp"
#include "harness/study.hpp"
#include "rotating-cone/report.hpp"

namespace radialis {
namespace {

struct ConeChoices {
  std::vector<int> sides{15, 30, 60};
  std::vector<std::string> neighbours{"20"};
  std::vector<int> ks{2};
  std::vector<std::string> steps{"0.01"};
  std::string printed_file;
};

/// The product of the chosen lists; without any, the printed cases.
std::vector<ConeCase> select_cases(const Study& study, const ConeChoices& choices,
                                   const std::vector<Record>& printed) {
  std::vector<ConeCase> cases;
  if (study.given("--side") || study.given("--neighbours") || study.given("--k") ||
      study.given("--dt")) {
    for (const int k : choices.ks) {
      for (const std::string& dt : choices.steps) {
        for (const std::string& size : choices.neighbours) {
          for (const int side : choices.sides) {
            cases.push_back({side, k, dt, parse_neighbours(size)});
          }
        }
      }
    }
    return cases;
  }
  for (const Record& cell : printed) {
    const ConeCase c = printed_case(cell);
    if (!study.quick() || c.side <= 15 || (c.side <= 30 && c.neighbours <= 40)) cases.push_back(c);
  }
  return cases;
}

template <Real T>
ConeRun run_case(const ConeCase& c, const std::vector<Record>& printed) {
  const auto [u, error] = TurnedCone<T>(c);
  ConeRun run{.c = c,
              .dt = parse_real<T>(c.dt),
              .error = Cell::scientific(error),
              .error_value = to_double(error),
              .u = u.template cast<double>()};
  for (const Record& cell : printed) {
    if (printed_case(cell) != c) continue;
    run.printed = cell;
    run.matches = rounds_to(error, cell.at("error"));
  }
  return run;
}

template <Real T>
void run_study(const Study& study, const ConeChoices& choices, Report& report) {
  const std::vector<Record> printed = study.given("--printed")
                                          ? read_printed_cells(choices.printed_file)
                                          : published("hunt-chapter-4");
  const std::vector<ConeCase> cases = select_cases(study, choices, printed);
  Index work = 0;
  for (const ConeCase& c : cases) {
    require(c.side >= 2, "--side must be at least 2, not {}", c.side);
    check_semi_lagrangian(c.nodes(), 2, c.options<T>());
    step_count(RotatingCone<T>().end_time, parse_real<T>(c.dt));
    work += c.work();
  }
  Progress progress("rotating-cone", work);
  std::vector<ConeRun> runs;
  for (const ConeCase& c : cases) {
    runs.push_back(run_case<T>(c, printed));
    report.data("runs", cone_runs_table(runs));
    progress.advance(c.work());
  }
  report_cone(runs, report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "rotating-cone",
               .title = "The rotating cone: Hunt (2005), Tables 4.1 to 4.4",
               .example = "--side 15,30 --neighbours 20,global --precision 50"});
  ConeChoices choices;
  study.case_option("--side", choices.sides,
                    "Nodes per side (beside other case options: 15,30,60)");
  study.case_option("--neighbours", choices.neighbours, "Stencil sizes, or global (20)");
  study.case_option("--k", choices.ks, "Kernels r^(2k-2) log r, with degree k-1 (2)");
  study.case_option("--dt", choices.steps, "Time steps, which must divide 0.5 (0.01)");
  study.case_option("--printed", choices.printed_file,
                    "Compare with this CSV file, laid out like the thesis's printed values");
  return study.run(argc, argv,
                   [&]<Real T>(Report& report) { run_study<T>(study, choices, report); });
}
