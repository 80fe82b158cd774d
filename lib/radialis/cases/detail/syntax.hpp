#pragma once

#include "radialis/cases/detail/passage.hpp"

namespace radialis::detail {

/// A formula or a domain as it was written.
struct Syntax {
  enum class Kind {
    kNumber,
    kName,
    kLabel,
    kCall,
    kList,
    kNegation,
    kPower,
    kChain,  ///< Operands of one precedence, with a `kSign` between each two.
    kSign,
  };

  Kind kind;
  std::string text;
  Spot spot;
  std::vector<Syntax> parts;
};

/// From the loosest to the tightest: `or`, `and`, comparisons, `+ -`, `* /`, a sign, and `^`, which
/// alone groups to the right. Throws `PlacedFault`.
Syntax parse_syntax(const Passage& passage);

/// `LEFT = RIGHT`, as the chain `LEFT - RIGHT`.
Syntax parse_equation(const Passage& passage);

}  // namespace radialis::detail
