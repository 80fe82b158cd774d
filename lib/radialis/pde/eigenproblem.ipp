#include "radialis/numeric/detail/dominant_modes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/convection.hpp"
#include "radialis/pde/detail/estimate.hpp"
#include "radialis/pde/detail/posed_problem.hpp"
#include "radialis/pde/detail/steady_system.hpp"
#include "radialis/pde/eigenproblem.hpp"

namespace radialis {
namespace detail {

/// `(L - shift w)^-1 w`, whose eigenvalues are `1 / (lambda - shift)`.
template <Real T>
class ShiftedInverse {
 public:
  ShiftedInverse(const Eigenproblem<T>& problem, const DomainNodes<T>& nodes,
                 const CollocationOptions<T>& options)
      : size_(nodes.size()), weights_(sample<T>(problem.weight, nodes.interior())) {
    require(isfinite(max_norm(weights_)) && max_norm(weights_) > 0,
            "the weight must be finite, and not zero everywhere");
    require(isfinite(problem.shift), "the shift must be finite");
    BoundaryValueProblem<T> shifted{problem.op, 0, problem.boundary};
    require(max_norm(shifted.data(nodes)) == 0,
            "the conditions of an eigenproblem need the data 0");
    PosedProblem<T>::on(shifted, nodes, Backend()).require_second_order();
    // A little below the lowest eigenvalue of the Laplacian. The shift itself may be an eigenvalue,
    // as 0 is with no flux, and the others would then be lost in rounding.
    const Box<T> box = nodes.points().bounding_box();
    T diffusion = 0;
    for (Index i = 0; i < weights_.size(); ++i) {
      diffusion -=
          OperatorParts<T>::of(problem.op.at(nodes.points()[i]), nodes.dimension()).second.trace();
    }
    scale = diffusion / (weights_.cwiseAbs().sum() * (box.upper - box.lower).squaredNorm());
    shift = problem.shift - scale / 16;
    shifted.op = problem.op - problem.weight * (shift * DifferentialOperator<T>::identity());
    system.emplace(shifted, nodes, options);
  }

  /// For the values of the inner nodes.
  [[nodiscard]] Vector<T> data(const Vector<T>& inner) const {
    Vector<T> data = Vector<T>::Zero(size_);
    data.head(inner.size()) = weights_.cwiseProduct(inner);
    return data;
  }

  /// At all nodes.
  Vector<T> operator()(const Vector<T>& inner) const {
    return system->method()->solve(data(inner)).values;
  }

  /// Of the lowest eigenvalues.
  T scale;
  T shift;
  std::optional<SteadySystem<T>> system;

 private:
  Index size_;
  Vector<T> weights_;
};

/// Of the eigenvalue whose vector is `v`, and whose distance from the shift is `distance`: the part
/// of the error of the solution `u` that lies along `u`.
template <Real T>
T eigenvalue_estimate(const ShiftedInverse<T>& inverse, const Vector<T>& v, const T& distance) {
  return estimate_or_infinity<T>([&]() -> T {
    const Vector<T> u = inverse(v);
    const Vector<T> errors = inverse.system->errors(u, inverse.data(v));
    return kEstimateMargin * distance * abs(u.dot(errors)) / u.squaredNorm();
  });
}

}  // namespace detail

template <Real T>
Eigenmodes<T> eigenmodes(const Eigenproblem<T>& problem, const DomainNodes<T>& nodes, int count,
                         const CollocationOptions<T>& options) {
  const Index inner = nodes.interior_count();
  require(count >= 1 && count <= inner / 2,
          "on {} inner nodes, ask for 1 to {} eigenvalues, not {}", inner, inner / 2, count);
  const detail::ShiftedInverse<T> inverse(problem, nodes, options);
  if (inverse.system->doubt()) warn(*inverse.system->doubt());
  // One more, since the shift has moved.
  const detail::Modes<T> found = detail::dominant_modes<T>(
      [&](const Vector<T>& v) -> Vector<T> { return inverse(v).head(inner); }, inner, count + 1);
  const Vector<T> moduli = found.real.cwiseAbs2() + found.imaginary.cwiseAbs2();
  const Vector<T> real = found.real.cwiseQuotient(moduli).array() + inverse.shift;
  const Vector<T> imaginary = found.imaginary.cwiseQuotient(moduli);
  std::vector<int> order = detail::indices_between(0, real.size());
  std::ranges::stable_sort(order, {}, [&](int k) -> T {
    return square<T>(real[k] - problem.shift) + square(imaginary[k]);
  });
  order.resize(count);

  Eigenmodes<T> result{real(order), imaginary(order), Matrix<T>(nodes.size(), count),
                       Vector<T>(options.estimate ? count : 0)};
  bool warned = false;
  for (int j = 0; j < count; ++j) {
    const Vector<T> v = found.vectors.col(order[j]);
    const Vector<T> u = inverse(v);
    Index peak = 0;
    u.cwiseAbs().maxCoeff(&peak);
    result.modes.col(j) = u / u[peak];
    if (!options.estimate) continue;
    const T& estimate = result.estimates[j] =
        detail::eigenvalue_estimate<T>(inverse, v, 1 / sqrt(moduli[order[j]]));
    const T size =
        std::max<T>({abs(result.values[j]), abs(result.imaginary_parts[j]), abs(inverse.scale)});
    if (warned || !isfinite(estimate) || 100 * estimate <= kDoubtfulPercent * size) continue;
    warn(fmt::format("the error of eigenvalue {}, {:.6g}, is estimated at {:.2g}: use more nodes",
                     j + 1, to_double(result.values[j]), to_double(estimate)));
    warned = true;
  }
  return result;
}

RADIALIS_INSTANTIATE_FUNCTION(eigenmodes)

}  // namespace radialis
