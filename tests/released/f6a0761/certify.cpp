// Uses the options of radialis::certify, with every member in its released order.

#include <cstdio>

#include "radialis/certify/diagnosis.hpp"
#include "radialis/certify/maximise.hpp"

using namespace radialis;

int main() {
  [[maybe_unused]] const certify::SearchLimits limits{.tolerance = 1e-6, .max_cells = 1000};
  const certify::Diagnosis found =
      certify::diagnose({{"0", "0"}, {"1", "0"}, {"0", "1"}, {"1", "1"}, {"1/3", "0.5"}},
                        {.kernel = "polyharmonic:power=3",
                         .degree = 1,
                         .domain = certify::Domain::kBox,
                         .tolerance = 1e-5,
                         .max_cells = 100000});
  const auto& [separation, fill_distance, lebesgue_constant, condition_number] = found;
  for (const certify::Bounds& bounds :
       {separation, fill_distance, lebesgue_constant, condition_number}) {
    std::printf("from %s to %s\n", bounds.lower.c_str(), bounds.upper.c_str());
  }
}
