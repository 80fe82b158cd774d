// Every solver's defaults, on every layout of nodes: how often are they wrong, and do they say so?

#include <fmt/ranges.h>

#include <set>

#include "harness/study.hpp"
#include "robustness/trials.hpp"

namespace radialis {
namespace {

struct Choices {
  std::vector<std::string> problems;
  std::vector<int> dimensions{1, 2, 3};
  std::vector<std::string> layouts{"fill", "jittered", "halton", "random", "grid"};
  std::vector<int> seeds{11, 12, 13, 14, 15, 16, 17, 18, 19, 20};
};

using Plan = std::vector<std::pair<const Trial*, TrialRun>>;

void check(const Choices& choices, const std::vector<Trial>& trials) {
  std::set<std::string> names;
  for (const Trial& trial : trials) names.insert(trial.name);
  for (const std::string& name : choices.problems) {
    require(names.contains(name), "there is no problem '{}': choose from {}", name,
            fmt::join(names, ", "));
  }
  for (const int seed : choices.seeds)
    require(seed >= 0, "a seed must not be negative, as {} is", seed);
}

Plan planned(const Choices& choices, const std::vector<Trial>& trials) {
  check(choices, trials);
  Plan plan;
  for (const Trial& trial : trials) {
    if (!choices.problems.empty() && std::ranges::count(choices.problems, trial.name) == 0)
      continue;
    if (std::ranges::count(choices.dimensions, trial.dimension) == 0) continue;
    for (const std::string& name : choices.layouts) {
      const Layout layout = parse_layout(name);
      const auto add = [&](int seed, int steps) {
        plan.push_back({&trial, {trial.name, trial.dimension, trial.coarse, layout, seed, steps}});
      };
      if (layout == Layout::kGrid) {
        for (const int steps : trial.steps) add(choices.seeds.front(), steps);
        continue;
      }
      for (const int seed : choices.seeds) {
        add(seed, trial.steps[(seed + static_cast<std::size_t>(layout)) % trial.steps.size()]);
      }
    }
  }
  require(!plan.empty(), "no chosen problem has any of the chosen dimensions");
  return plan;
}

TrialRun attempt(const Trial& trial, TrialRun run) {
  HeldWarnings warnings;
  try {
    run.outcome = trial.run(run.layout, run.seed, run.steps);
  } catch (const Error& error) {
    run.message = error.what();
  }
  for (const Message& warning : warnings.take()) {
    const std::string text = Error(warning).what();
    if (run.outcome && (run.message.empty() || is_about_the_error(text))) run.message = text;
  }
  return run;
}

template <Real T>
void run_robustness(const Study& study, Choices choices, Report& report) {
  if (study.quick()) {
    if (!study.given("--dimension")) choices.dimensions = {1};
    if (!study.given("--seed")) choices.seeds = {1};
  }
  const Trials<T> trials;
  const auto attempt_all = [&](const Choices& chosen) {
    const Plan plan = planned(chosen, trials.list);
    std::vector<TrialRun> runs;
    Progress progress("robustness", std::ssize(plan));
    for (const auto& [trial, run] : plan) {
      runs.push_back(attempt(*trial, run));
      progress.advance();
    }
    return runs;
  };
  const std::vector<TrialRun> runs = attempt_all(choices);
  report_robustness(runs, !study.quick() && !study.has_case_options(), report);
  if (study.has_case_options()) return;
  if (!study.quick()) {
    choices.problems = {"corner", "wave", "coarse-wave"};
    std::iota(choices.seeds.begin(), choices.seeds.end(), 1);
    report_hard_seeds(attempt_all(choices), report);
  }
  report_reference_cases(study.quick(), report);
  report_short_steps(
      study.quick() ? std::vector{400, 1600} : std::vector{900, 1800, 3600, 7200, 14400}, report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "robustness",
               .title = "The solvers' defaults on any nodes and any step",
               .example = "--problem rotation,flux --dimension 2 --layout halton --seed 21,22"});
  Choices choices;
  study.case_option("--problem", choices.problems, "Names from the report (all)");
  study.case_option("--dimension", choices.dimensions, "1, 2 or 3");
  study.case_option("--layout", choices.layouts, "fill, jittered, halton, random or grid");
  study.case_option("--seed", choices.seeds, "Of the nodes");
  return study.run(argc, argv,
                   [&]<Real T>(Report& report) { run_robustness<T>(study, choices, report); });
}
