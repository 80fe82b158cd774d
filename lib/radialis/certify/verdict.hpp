#pragma once

#include <array>
#include <string>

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

inline std::string name_of(Verdict verdict) {
  return std::array{"proved", "refuted", "verified", "undecided"}[static_cast<int>(verdict)];
}

inline std::string name_of(Method method) {
  return method == Method::kExact ? "exact" : "ball";
}

}  // namespace radialis::certify
