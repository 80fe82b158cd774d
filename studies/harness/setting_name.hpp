#pragma once

#include "radialis/numeric/message.hpp"

namespace radialis {

/// That of its flag, without the dashes, and of its argument in Python.
inline std::string setting_name(Setting setting) {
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

}  // namespace radialis
