// The standard tests of transport on the sphere, and the nodes and operators beneath them.

#include "harness/study.hpp"
#include "sphere/parts.hpp"

namespace radialis {
namespace {

struct Choices {
  std::vector<std::string> parts{"nodes", "rotation", "long", "orders", "shapes"};
  std::vector<std::string> layouts{"fibonacci", "icosahedral", "jittered", "halton", "random"};
  int degree = 6;
  int most_nodes = 370'000;
};

void run_sphere(const Study& study, const Choices& choices, const SphereRunner& runner,
                Report& report) {
  const std::map<std::string, void (*)(const SpherePlan&, Report&)> parts{
      {"nodes", report_node_quality},
      {"rotation", report_rotation},
      {"long", report_long_rotation},
      {"orders", report_suite_orders},
      {"shapes", report_suite_shapes}};
  for (const std::string& name : choices.parts) {
    require(parts.contains(name),
            "there is no part '{}': choose from nodes, rotation, long, orders and shapes", name);
  }
  SpherePlan plan{runner, study.quick(), {}, choices.degree, choices.most_nodes};
  for (const std::string& name : choices.layouts) plan.layouts.push_back(parse_layout(name));
  if (study.quick() && !study.given("--layout")) plan.layouts.resize(2);
  report.text(
      "The scheme is that of `radialis solve`, with its defaults unless a table says otherwise. "
      "The spacing of N nodes is `sqrt(4 pi / N)`, and a Courant number is the longest way of a "
      "step over that. Errors are relative, in norms weighted by the nodes' quadrature weights. "
      "No other scheme's figures stand beside these, since their sources were not at hand.");
  for (const std::string& name : choices.parts) parts.at(name)(plan, report);
}

}  // namespace
}  // namespace radialis

int main(int argc, char** argv) {
  using namespace radialis;
  Study study({.name = "sphere",
               .title = "Transport on the sphere",
               .example = "--part orders --layout icosahedral --degree 4 --most-nodes 100000"});
  Choices choices;
  study.case_option("--part", choices.parts, "nodes, rotation, long, orders or shapes");
  study.case_option("--layout", choices.layouts,
                    "fibonacci, icosahedral, jittered, halton or random");
  study.case_option("--degree", choices.degree, "Of the polynomials, in orders and shapes");
  study.case_option("--most-nodes", choices.most_nodes, "Where the orders stop");
  return study.run(argc, argv, [&]<Real T>(Report& report) {
    run_sphere(study, choices, SphereRuns<T>::runner(), report);
  });
}
