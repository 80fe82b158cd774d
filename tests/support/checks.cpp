#include "support/checks.hpp"

#include <hwy/targets.h>

namespace radialis {

testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "\"" << part << "\" is not in: " << text;
}

std::string warnings_of(const std::function<void()>& action) {
  take_warnings();
  action();
  std::string lines;
  for (const std::string& warning : take_warnings()) lines += warning + "\n";
  return lines;
}

void on_each_instruction_set(const std::function<void()>& check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    if (target == HWY_SSSE3) continue;  // not built: see numeric/simd_targets.hpp
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace radialis
