#include "radialis/approximation/polynomial_basis.hpp"

#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

/// No system could hold more, and the count stays clear of overflow.
constexpr Index kMostMonomials = 1'000'000;

/// Appends every way of sharing `degree` among the entries of `alpha` from `axis` on.
void append_monomials(MultiIndex& alpha, std::size_t axis, int degree,
                      std::vector<MultiIndex>& all) {
  if (axis + 1 == alpha.size()) {
    alpha[axis] = degree;
    all.push_back(alpha);
    return;
  }
  for (int share = degree; share >= 0; --share) {
    alpha[axis] = share;
    append_monomials(alpha, axis + 1, degree - share, all);
  }
}

}  // namespace

Index polynomial_count(int dimension, int degree) {
  require(dimension >= 1, "polynomials need a dimension of at least 1, not {}", dimension);
  require(degree >= -1, "a polynomial degree must be at least -1 (none), not {}", degree);
  Index count = degree < 0 ? 0 : 1;
  for (Index axis = 1; axis <= dimension; ++axis) {
    count = count * (degree + axis) / axis;
    require(count <= kMostMonomials,
            "degree {} in dimension {} has more than {} monomials: lower the degree", degree,
            dimension, kMostMonomials);
  }
  return count;
}

void require_enough_nodes(Index count, int dimension, int degree, std::string_view noun) {
  const Index needed = polynomial_count(dimension, degree);
  require<NotUnisolvent>(count >= needed,
                         "{} {} are too few for polynomials of degree {} in dimension {}: at least "
                         "{} are needed",
                         count, noun, degree, dimension, needed);
  require<NotUnisolvent>(count >= 1, "{} {} are too few: at least 1 is needed", count, noun);
}

PolynomialBasis::PolynomialBasis(int dimension, int degree)
    : dimension_(dimension), degree_(degree) {
  exponents_.reserve(polynomial_count(dimension, degree));
  MultiIndex alpha(dimension);
  for (int total = 0; total <= degree; ++total) append_monomials(alpha, 0, total, exponents_);
}

PolynomialBasis PolynomialBasis::linear_from(int first) const {
  require(first >= 0 && first <= dimension_, "polynomials in {} variables have no axis {}",
          dimension_, first);
  PolynomialBasis basis = *this;
  std::erase_if(basis.exponents_, [&](const MultiIndex& alpha) {
    return std::any_of(alpha.begin() + first, alpha.end(), [](int power) { return power > 1; });
  });
  return basis;
}

}  // namespace radialis
