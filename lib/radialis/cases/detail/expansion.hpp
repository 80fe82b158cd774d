#pragma once

#include "radialis/cases/detail/syntax.hpp"
#include "radialis/cases/formula.hpp"

namespace radialis::detail {

/// A number, a vector or a matrix of formulas. A matrix is stored by rows.
struct Tensor {
  std::vector<Formula> entries;
  std::vector<std::size_t> shape;
};

/// What the names of a formula mean.
struct Vocabulary {
  /// It refuses a name that it does not know.
  std::function<Tensor(const Syntax& name)> value_of;
  /// The variables of `grad`, `div` and `laplacian`.
  std::vector<std::string> coordinates;
  /// With respect to a variable, where the text asks for it at that spot.
  std::function<Formula(const Formula&, const std::string&, const Spot&)> derivative =
      [](const Formula& f, const std::string& along, const Spot& /*spot*/) {
        return f.derivative(along);
      };
  /// Of a vector with an entry per coordinate.
  std::function<Formula(const std::vector<Formula>&, const Spot&)> divergence;
};

/// What the syntax stands for. Throws `PlacedFault`.
Tensor expanded(const Syntax& syntax, const Vocabulary& vocabulary);
Formula expanded_scalar(const Syntax& syntax, const Vocabulary& vocabulary);

}  // namespace radialis::detail
