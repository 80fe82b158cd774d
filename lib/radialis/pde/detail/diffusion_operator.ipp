#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/diffusion_operator.hpp"
#include "radialis/pde/detail/limiting.hpp"

namespace radialis::detail {

template <Real T>
NodeCondition<T> condition_at(const TransportProblem<T>& problem, const Point<T>& x,
                              const BoundaryPoint<T>& boundary, bool enters) {
  using Kind = typename TransportCondition<T>::Kind;
  const auto refuse = [&](std::string_view fault) {
    return InvalidInput(
        fmt::format("at {} on the boundary '{}', {}", describe_point(x), boundary.label, fault));
  };
  const auto found = problem.boundary.find(boundary.label);
  if (found == problem.boundary.end()) {
    throw refuse("the flow enters, but there is no condition: give it the values, by `inflow`");
  }
  const TransportCondition<T>& given = found->second;
  if (given.kind == Kind::kInflow && !enters) return {0, boundary.normal, nullptr};
  if (problem.diffusivity.is_zero() && given.beta(x) != 0) {
    throw refuse("the flow enters, and without diffusion it needs the values there, not a flux");
  }
  const Point<T> outward = given.kind == Kind::kConormal
                               ? Point<T>(product<T>(problem.diffusivity(x), boundary.normal))
                               : boundary.normal;
  return NodeCondition<T>::of(given, x, boundary, outward);
}

/// `div(K grad) = sum K_ab d_a d_b + sum (d_a K_ab) d_b`: the operators that occur in it, and for
/// each a column with its coefficient at every node. On the sphere the flux is the tangential part
/// of `K grad u`, whose divergence has the further term `-3 (K x) . grad u`.
template <Real T>
std::pair<OperatorList<T>, Matrix<T>> expanded_diffusion(const Diffusivity<T>& diffusivity,
                                                         const OwnNodes<T>& nodes,
                                                         const WeightSource<T>& plain) {
  using Op = DifferentialOperator<T>;
  const int d = nodes.dimension();
  Matrix<T> k(nodes.size(), d * d);
  nodes.backend->together([&] {
    for (Index i = 0; i < nodes.size(); ++i) {
      k.row(i) = diffusivity(nodes.points[i]).reshaped().transpose();
    }
  });
  std::vector<ValueRange<T>> ranges;
  ranges.reserve(k.cols());
  for (int ab = 0; ab < d * d; ++ab) {
    ranges.push_back(ValueRange<T>::of(k.col(ab)).over(*nodes.backend));
  }
  const auto is_constant = [](const ValueRange<T>& range) { return range.least == range.greatest; };
  const auto is_isotropic = [&] {
    for (int ab = 0; ab < d * d; ++ab) {
      if (ranges[ab].least != (ab % (d + 1) == 0 ? ranges[0].least : T(0))) return false;
    }
    return true;
  };
  if (std::ranges::all_of(ranges, is_constant) && (!nodes.on_sphere || is_isotropic())) {
    Op whole;
    for (int ab = 0; ab < d * d; ++ab) {
      whole = whole + ranges[ab].least * (Op::along(ab / d) * Op::along(ab % d));
    }
    require(!whole.terms().empty(), "the diffusivity is zero everywhere: leave it out");
    return {{whole}, Matrix<T>::Ones(nodes.size(), 1)};
  }
  OperatorList<T> operators;
  for (int b = 0; b < d; ++b) operators.push_back(Op::along(b));
  Matrix<T> factors = Matrix<T>::Zero(nodes.size(), d + d * (d + 1) / 2);
  for (int a = 0; a < d; ++a) {
    // On the stencils and not by a small difference, which would miss a jump between the nodes.
    const SparseMap<T> slope =
        nodes.make_map(operator_rows(plain, nodes.points, nodes.inner, Op::along(a)));
    for (int b = 0; b < d; ++b) {
      const ValueRange<T>& range = ranges[a * d + b];
      if (!is_constant(range)) factors.col(b) += slope.apply(k.col(a * d + b));
      if (nodes.on_sphere) {
        const Vector<T> x = nodes.points.coordinates().row(a);
        factors.col(b) -= T(3) * k.col(a * d + b).cwiseProduct(x);
      }
      if (b < a || (is_constant(range) && range.least == 0)) continue;
      factors.col(std::ssize(operators)) = T(a == b ? 1 : 2) * k.col(a * d + b);
      operators.push_back(Op::along(a) * Op::along(b));
    }
  }
  return {operators, factors.leftCols(std::ssize(operators))};
}

template <Real T>
SparseRows<T> diffusion_rows(const Diffusivity<T>& diffusivity, const OwnNodes<T>& nodes,
                             const HermiteSpace<T>& space, const WeightSource<T>& plain) {
  const auto expansion = expanded_diffusion(diffusivity, nodes, plain);
  const Matrix<T>& factors = expansion.second;
  std::vector<int> diffusing = nodes.inner;
  std::erase_if(diffusing, [&](int i) { return max_norm(factors.row(i)) == 0; });
  Assembly<T> assembly(space.weights(), nodes.points, true);
  assembly.collocate(diffusing, expansion.first,
                     [&](Index i) -> Matrix<T> { return factors.row(i); });
  return std::move(assembly).rows();
}

template <Real T>
void warn_if_rough(const TransportProblem<T>& problem, const OwnNodes<T>& nodes, int degree) {
  const Backend& backend = *nodes.backend;
  Matrix<T> diagonals(nodes.size(), nodes.dimension());
  backend.together([&] {
    for (Index i = 0; i < nodes.size(); ++i)
      diagonals.row(i) = problem.diffusivity(nodes.points[i]).diagonal();
  });
  std::optional<SparseMap<T>> residuals;
  T roughness = 0;
  for (int axis = 0; axis < nodes.dimension(); ++axis) {
    const Vector<T> k = diagonals.col(axis);
    const auto [least, greatest] = ValueRange<T>::of(k).over(backend);
    if (least == greatest) continue;
    if (!residuals) {
      const SharedWeights<T> fits = nodes.weights(
          nodes.points, damping_stencils(problem.domain.bounding_box(), nodes.intrinsic_dimension(),
                                         degree, nodes.total, StencilUse::kPenalty));
      SparseRows<T> rows(nodes.size());
      fits->for_each(nodes.points, nodes.inner, {DifferentialOperator<T>::identity()},
                     [&](const StencilWeights<T>& stencil) {
                       rows[stencil.target] =
                           residual_row(stencil, fits->first_column() + stencil.target);
                     });
      residuals = nodes.make_map(std::move(rows));
    }
    // Where it all but vanishes, its relative errors do no harm.
    const Vector<T> sizes = k.array() + greatest / 20;
    roughness =
        std::max<T>(roughness, backend.largest(max_norm(residuals->apply(k).cwiseQuotient(sizes))));
  }
  // A jump that is twice as rough makes an error of about a percent.
  constexpr int kMostPercent = 12;
  if (100 * roughness <= kMostPercent || !backend.leads()) return;
  warn(
      fmt::format("the diffusivity jumps, or the nodes do not resolve it: it differs from its "
                  "local fit by {:.0f}%, "
                  "and the error may be far above the estimate. Smooth it over some ten spacings",
                  100 * to_double(roughness)));
}

RADIALIS_INSTANTIATE_FUNCTION(warn_if_rough)
RADIALIS_INSTANTIATE_FUNCTION(condition_at)
RADIALIS_INSTANTIATE_FUNCTION(diffusion_rows)

}  // namespace radialis::detail
