#include "radialis/approximation/detail/lane_plan.hpp"

namespace radialis::detail {

std::vector<LanePlan::Monomial> plan_monomials(const PolynomialBasis& basis,
                                               const std::vector<MultiIndex>& derivatives) {
  const std::vector<MultiIndex>& all = basis.exponents();
  const auto index_of = [&](const MultiIndex& exponents) {
    return static_cast<int>(std::ranges::find(all, exponents) - all.begin());
  };
  std::vector<LanePlan::Monomial> monomials;
  for (const MultiIndex& exponents : all) {
    LanePlan::Monomial& monomial = monomials.emplace_back();
    monomial.degree = total_degree(exponents);
    if (monomial.degree > 0) {
      MultiIndex parent = exponents;
      while (parent[monomial.axis] == 0) ++monomial.axis;
      --parent[monomial.axis];
      monomial.parent = index_of(parent);
    }
    for (int k = 0; k < std::ssize(derivatives); ++k) {
      MultiIndex lower = exponents;
      double factor = 1;
      for (std::size_t axis = 0; axis < derivatives[k].size(); ++axis) {
        for (int i = 0; i < derivatives[k][axis]; ++i) factor *= lower[axis]--;
      }
      // One that a `double` would round leaves the stencil to the generic solver.
      if (factor != 0) {
        monomial.images.push_back({k, index_of(lower), factor < 0x1p53 ? factor : std::nan("")});
      }
    }
  }
  return monomials;
}

}  // namespace radialis::detail
