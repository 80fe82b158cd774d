#include <gtest/gtest.h>

#include <cstdlib>

#include "radialis/numeric/precision.hpp"

int main(int argc, char** argv) {
  // Property tests are seeded, unless the caller asks for other cases.
  setenv("RC_PARAMS", "seed=1 max_success=100", 0);
  testing::InitGoogleTest(&argc, argv);
  const radialis::ScopedDigits digits(50);
  return RUN_ALL_TESTS();
}
