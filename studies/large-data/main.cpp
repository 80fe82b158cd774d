// Four ways to interpolate many nodes, of which Hunt (2005, section 6.3.2) asks for two.

#include "harness/study.hpp"
#include "large-data/parts.hpp"

namespace radialis {
namespace {

struct LargeChoices {
  std::vector<int> dimensions{2, 3};
  std::vector<std::string> layouts{"uniform", "clustered", "lines"};
  std::vector<int> sizes{1000, 3000, 10'000, 100'000, 1'000'000};
  std::vector<std::string> methods{kLargeMethods.begin(), kLargeMethods.end()};
  std::string kernel = "thin-plate";
  std::string tolerance = fmt::to_string(kDefaultFitTolerance);
};

/// The product of the lists. What would take many minutes runs only if it is named.
std::vector<LargeCase> large_cases(const Study& study, LargeChoices choices) {
  if (study.quick() && !study.given("--nodes")) choices.sizes = {1000};
  std::vector<LargeCase> cases;
  for (const int dimension : choices.dimensions) {
    for (const std::string& layout : choices.layouts) {
      for (const int nodes : choices.sizes) {
        if (dimension == 3 && nodes > 100'000 && !study.given("--nodes")) continue;
        for (const std::string& method : choices.methods) {
          const bool named = study.given("--method") && study.given("--nodes");
          if (method == "dense" && nodes > kMostDenseNodes && !named) continue;
          check_large_case(cases.emplace_back(LargeCase{method,
                                                        layout,
                                                        dimension,
                                                        nodes,
                                                        choices.kernel,
                                                        {},
                                                        parse_real<double>(choices.tolerance)}));
        }
      }
    }
  }
  return cases;
}

void run_large_study(const Study& study, const LargeChoices& choices, Report& report) {
  require(study.precision() == Precision(),
          "the fast solver works in double alone: leave out --precision");
  const std::vector<LargeCase> cases = large_cases(study, choices);
  Index work = 0;
  for (const LargeCase& c : cases) work += c.nodes;
  std::vector<LargeRun> runs;
  for (Progress progress("large-data", work); const LargeCase& c : cases) {
    LargeRun& run = runs.emplace_back(run_large_case(c));
    run.values.resize(0);  // They would count in the memory of later runs.
    progress.advance(c.nodes);
  }
  report_methods(runs, report);
  if (study.has_case_options()) return;
  report_fast_scaling(study.quick(), report);
  report_fast_noise(study.quick(), report);
  report_fast_agreement(study.quick(), report);
  report_partition(study.quick(), report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study(
      {.name = "large-data",
       .title = "Large data: the dense and fast solvers, a partition of unity, and stencils",
       .example = "--nodes 200000 --layout lines --method fast,partition"});
  LargeChoices choices;
  study.case_option("--dimension", choices.dimensions,
                    "2 or 3; or 1, for uniform and halton nodes");
  study.case_option("--layout", choices.layouts, "uniform, halton, clustered or lines");
  study.case_option("--nodes", choices.sizes, "Numbers of nodes");
  study.case_option("--method", choices.methods,
                    "dense (beyond 10,000 nodes only if it is named), fast, partition or local");
  study.case_option("--kernel", choices.kernel,
                    "One kernel, scaled to the mean spacing unless it has a scale");
  study.case_option("--tolerance", choices.tolerance, "Of the fast solver");
  return study.run_plain(argc, argv,
                         [&](Report& report) { run_large_study(study, choices, report); });
}
