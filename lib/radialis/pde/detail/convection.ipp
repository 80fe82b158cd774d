#include "radialis/geometry/detail/grading.hpp"
#include "radialis/geometry/sphere.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/convection.hpp"
#include "radialis/pde/detail/damping.hpp"

namespace radialis::detail {

/// Up to this cell Peclet number a central difference keeps the maximum principle.
inline constexpr int kCentralPeclet = 2;

template <Real T>
Convection<T>::Convection(const VariableOperator<T>& op, const DomainNodes<T>& nodes) {
  const int d = nodes.dimension();
  std::vector<OperatorParts<T>> parts;
  for (const auto& part : op.parts()) parts.push_back(OperatorParts<T>::of(part, d));
  const auto convects = [](const OperatorParts<T>& part) { return max_norm(part.first) > 0; };
  if (std::ranges::none_of(parts, convects)) return;
  const Vector<T> spacings = local_spacings(nodes, nodes.interior());
  peclet_.setZero(d, spacings.size());
  strengths_.setZero(spacings.size());
  for (Index i = 0; i < spacings.size(); ++i) {
    const Point<T> x = nodes.points()[i];
    OperatorParts<T> sum = OperatorParts<T>::of({}, d);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const T coefficient = op.coefficients()[k](x);
      sum.second += coefficient * parts[k].second;
      sum.first += coefficient * parts[k].first;
    }
    if (nodes.is_on_sphere()) sum.first = tangential(sum.first, x);
    const T speed = sqrt(sum.first.squaredNorm());
    if (!(speed > 0 && isfinite(speed))) continue;
    const int sign = sum.second.trace() > 0 ? -1 : 1;
    const Vector<T> spread = product<T>(sum.second, sum.first);
    const T diffusivity =
        std::max<T>(abs(sum.first.dot(spread)) / square(speed), epsilon<T>() * speed * spacings[i]);
    peclet_.col(i) = (sign * spacings[i] / diffusivity) * sum.first;
    const T excess = speed - kCentralPeclet * diffusivity / spacings[i];
    if (excess > 0) strengths_[i] = sign * excess / spacings[i];
  }
  if (max_norm(strengths_) == 0) strengths_.resize(0);
}

template <Real T>
std::vector<int> Convection<T>::outside_layers(const BoundaryValueProblem<T>& problem,
                                               const DomainNodes<T>& nodes) const {
  std::vector<int> kept = indices_between(0, nodes.size());
  if (strengths_.size() == 0) return kept;
  // The coefficients may be singular on the boundary itself.
  const NeighbourTable behind = NeighbourSearch(nodes.interior()).nearest(nodes.boundary(), 1);
  std::erase_if(kept, [&](int i) {
    if (i < nodes.interior_count()) return false;
    const BoundaryCondition<T>& condition = problem.boundary.at(nodes.label(i));
    const Point<T> x = nodes.points()[i];
    // From here on, less of the layer reaches the first inner node than its stencil would make up.
    constexpr int kThinLayer = 4;
    return peclet_.col(behind(0, i - nodes.interior_count())).dot(nodes.normal(i)) > kThinLayer &&
           condition.beta(x) == 0 && condition.alpha(x) != 0;
  });
  return kept;
}

template <Real T>
void Convection<T>::stabilise(SparseRows<T>& rows, const Functionals<T>& unknowns, int degree,
                              const SharedMetric<T>& metric) const {
  if (strengths_.size() == 0) return;
  std::vector<int> values = indices_between(0, unknowns.size());
  std::erase_if(values,
                [&](int i) { return unknowns.op(i) != DifferentialOperator<T>::identity(); });
  std::vector<int> chosen = indices_between(0, strengths_.size());
  std::erase_if(chosen, [&](int i) { return strengths_[i] == 0; });
  const PointSet<T> points = unknowns.points().subset(values);
  penalty_weights(points, degree, metric)
      .for_each(points, chosen, {DifferentialOperator<T>::identity()},
                [&](const StencilWeights<T>& stencil) {
                  SparseRow<T> residual = residual_row(stencil, stencil.target);
                  for (auto& entry : residual) entry.first = values[entry.first];
                  add_to_row<T>(rows[stencil.target], strengths_[stencil.target], residual);
                });
}

RADIALIS_INSTANTIATE_CLASS(Convection)

}  // namespace radialis::detail
