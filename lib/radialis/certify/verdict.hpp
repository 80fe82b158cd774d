#pragma once

#include <array>
#include <string>

#include "radialis/numeric/error.hpp"

namespace radialis::certify {

enum class Verdict {
  kProved,    ///< For every case that the statement covers.
  kRefuted,   ///< With a rigorous witness.
  kVerified,  ///< Rigorously, on the listed instances only.
  kUndecided,
};

enum class Method {
  kExact,  ///< Rational arithmetic alone.
  kBall,   ///< Some step used enclosures.
};

struct Finding {
  Verdict verdict = Verdict::kUndecided;
  Method method = Method::kExact;
  std::string evidence;  ///< The certificate or the witness.
};

/// A proof met a case that it cannot settle, such as a tie, and would have had to guess.
class Undecided : public NumericalFailure {
 public:
  using NumericalFailure::NumericalFailure;
};

inline std::string name_of(Verdict verdict) {
  return std::array{"proved", "refuted", "verified", "undecided"}[static_cast<int>(verdict)];
}

inline std::string name_of(Method method) {
  return method == Method::kExact ? "exact" : "ball";
}

}  // namespace radialis::certify
