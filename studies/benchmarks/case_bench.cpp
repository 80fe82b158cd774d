// What a case file costs beside the same problem in C++.

#include "problems/transport_cases.hpp"
#include "radialis/cases/case_solver.hpp"
#include "suite.hpp"

namespace radialis::bench {
namespace {

constexpr const char* kSwirl = R"case(
equation = "u_t + g*(sin(pi*x)^2*sin(2*pi*y)*u_x - sin(pi*y)^2*sin(2*pi*x)*u_y) = 0"
domain = "box([0, 1], [0, 1])"
initial = "exp(-100*((x - 0.35)^2 + (y - 0.5)^2))"
final = "initial"
end_time = 1.5
parameters.g = "cos(pi*t/1.5)"
)case";

/// With a `degree`, there is no estimate. A low one makes the stencils cheap, and so shows the
/// formulas.
Trial swirl_trial(Index count, int steps, std::optional<int> degree) {
  std::vector<std::string> settings{fmt::format("nodes={}", count), fmt::format("steps={}", steps)};
  if (degree)
    settings.insert(settings.end(), {fmt::format("degree={}", *degree), "estimate=false"});
  const auto ours = std::make_shared<Vector<double>>();
  const auto theirs = std::make_shared<Vector<double>>();
  const auto from_file = [=] {
    const radialis::Case c = radialis::Case::parse(kSwirl, "swirl.toml", settings);
    *ours = solve<double>(c, c.runs().front()).u.values;
  };
  const auto by_hand = [=] {
    const TransportCase<double> c = swirled_hump<double>();
    const DomainNodes<double> nodes = c.problem.domain.fill_count(count);
    *theirs = solve(c.problem, nodes, c.end_time / steps, c.end_time,
                    {.degree = degree, .estimate = !degree})
                  .values;
    static_cast<void>(c.error(*theirs, nodes));
  };
  return {.items = count * steps,
          .ours = from_file,
          .peer = [=] { return seconds_of(by_hand); },
          .difference = [=] { return max_norm(*ours - *theirs); }};
}

}  // namespace

void add_case_file_cases(Suite& suite) {
  const Index count = suite.quick ? 2500 : 6400;
  const int steps = suite.quick ? 4 : 40;
  for (const std::optional<int> degree : {std::optional<int>(), std::optional(2)}) {
    suite.cases.push_back(
        {.group = "cases",
         .name = degree ? "unsteady swirl, degree 2 and no estimate" : "unsteady swirl, by default",
         .goal = 1 / 1.5,
         .repeats = 3,
         .prepare = [=](const Machine&) { return swirl_trial(count, steps, degree); }});
  }
}

}  // namespace radialis::bench
