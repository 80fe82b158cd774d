#include "radialis/numeric/message.hpp"

namespace radialis {

std::string cpp_wording(const Remedy& remedy) {
  const std::string& value = remedy.value;
  switch (remedy.setting) {
    case Setting::kPrecision:
      if (value.empty()) return "precision (the scalar type: double, Quad or Mpfr)";
      if (value == "double") return "the scalar type double";
      if (value == "quad") return "the scalar type Quad";
      return "the scalar type Mpfr under ScopedDigits(" + value + ")";
    case Setting::kNeighbours:
      return "LocalInterpolant, Stencils or a scheme's option `neighbours`";
    case Setting::kSmoothing:
      if (value == "auto") return "the smoothing that choose_fit finds";
      return "the option `smoothing` and RepeatedNodes::kKeep";
    case Setting::kOversampling:
      return "the constructor that takes `points` beside `nodes`";
    case Setting::kCoordinates:
      return "the argument `coordinates`";
    case Setting::kValues:
      return "the argument `values`";
    case Setting::kDecimalMark:
      return value == "comma" ? "TableFormat::decimal = DecimalMark::kComma"
                              : "TableFormat::decimal = DecimalMark::kPoint";
    case Setting::kEncoding:
      return "TableFormat::encoding";
    case Setting::kSkip:
      return "TableFormat::skip";
    case Setting::kOutputFolder:
      return "the argument `folder`";
    case Setting::kAxisScales:
      return value == "auto" ? "the axis scales that choose_fit finds"
                             : "the option `axes.scales = axis_ranges(nodes)`";
    case Setting::kKernel:
      return "the kernel " + value;
    case Setting::kDegree:
      return "the option `degree = " + value + "`";
    case Setting::kClamp:
      return "the options `least` and `greatest`, such as " + value;
    case Setting::kStencils:
      return value == "nearest" ? "StencilChoice::kNearest" : "StencilChoice::kSurrounding";
    case Setting::kSolver:
      return value == "fast" ? "GlobalSolver::kFast" : "GlobalSolver::kDense";
    case Setting::kTolerance:
      return "the option `tolerance = " + value + "`";
    case Setting::kMethod:
      return "PartitionInterpolant";
  }
  return value;
}

void Message::append(Message other) {
  for (Part& part : other.parts_) parts_.push_back(std::move(part));
}

std::vector<Remedy> Message::remedies() const {
  std::vector<Remedy> found;
  for (const Part& part : parts_) {
    if (const auto* remedy = std::get_if<Remedy>(&part)) found.push_back(*remedy);
  }
  return found;
}

std::string Message::text(const Wording& wording) const {
  std::string result;
  for (const Part& part : parts_) {
    const auto* remedy = std::get_if<Remedy>(&part);
    result += remedy != nullptr ? wording(*remedy) : std::get<std::string>(part);
  }
  return result;
}

}  // namespace radialis
