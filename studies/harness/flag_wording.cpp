#include "harness/flag_wording.hpp"

#include "harness/progress.hpp"

namespace radialis {
namespace {

std::string setting_name(Setting setting) {
  switch (setting) {
    case Setting::kPrecision:
      return "precision";
    case Setting::kNeighbours:
      return "neighbours";
    case Setting::kSmoothing:
      return "smoothing";
    case Setting::kOversampling:
      return "oversampling";
    case Setting::kCoordinates:
      return "coordinates";
    case Setting::kValues:
      return "values";
    case Setting::kDecimalMark:
      return "decimal";
    case Setting::kEncoding:
      return "encoding";
    case Setting::kSkip:
      return "skip";
    case Setting::kOutputFolder:
      return "out";
    case Setting::kAxisScales:
      return "axis-scales";
    case Setting::kKernel:
      return "kernel";
    case Setting::kDegree:
      return "degree";
    case Setting::kClamp:
      return "clamp";
    case Setting::kStencils:
      return "stencils";
    case Setting::kSolver:
      return "solver";
    case Setting::kTolerance:
      return "tolerance";
    case Setting::kMethod:
      return "method";
  }
  return "";
}

}  // namespace

Wording flag_wording(std::set<std::string> flags) {
  return [known = std::move(flags)](const Remedy& remedy) {
    std::string words = setting_name(remedy.setting);
    if (known.contains("--" + words)) words.insert(0, "--");
    return remedy.value.empty() ? words : words + " " + remedy.value;
  };
}

void print_warnings(const std::string& prefix, const Wording& wording) {
  set_message_handler([=, seen = std::set<std::string>()](const Message& message) mutable {
    const std::string text = message.text(wording);
    if (seen.insert(text).second) print_message(prefix + text);
  });
}

}  // namespace radialis
