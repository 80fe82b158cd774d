#include "radialis/geometry/detail/gaps.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/qr.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/damping.hpp"
#include "radialis/pde/detail/defect.hpp"
#include "radialis/pde/detail/posed_problem.hpp"
#include "radialis/pde/elasticity.hpp"

namespace radialis {
namespace detail {

/// Navier's operator, `mu delta_ab laplacian + (lambda + mu) d_a d_b`, at the interior points.
template <Real T>
void collocate_navier(const Material<T>& material, const DomainNodes<T>& points,
                      Assembly<T>& assembly) {
  using Op = DifferentialOperator<T>;
  const int d = points.dimension();
  const int count = d * (d + 1) / 2;
  std::vector<Op> operators;
  Matrix<T> factors = Matrix<T>::Zero(d, d * count);
  for (int a = 0; a < d; ++a) {
    for (int b = a; b < d; ++b) {
      const Index k = std::ssize(operators);
      operators.push_back(Op::along(a) * Op::along(b));
      factors(a, b * count + k) = factors(b, a * count + k) = material.lambda + material.mu;
      for (int c = 0; c < d && a == b; ++c) factors(c, c * count + k) += material.mu;
    }
  }
  assembly.collocate(indices_between(0, points.interior_count()), operators,
                     [&](Index /*i*/) { return factors; });
}

/// The left sides of a condition, in terms of the value and then the gradient of each component.
template <Real T>
Matrix<T> elastic_boundary_rows(const Material<T>& material,
                                typename ElasticCondition<T>::Kind kind, const Point<T>& n) {
  using Kind = typename ElasticCondition<T>::Kind;
  const Index d = n.size();
  Matrix<T> value = Matrix<T>::Zero(d, d * (d + 1));
  Matrix<T> traction = value;
  for (Index a = 0; a < d; ++a) {
    value(a, a * (d + 1)) = 1;
    for (Index b = 0; b < d; ++b) {
      traction(a, b * (d + 1) + 1 + b) += material.lambda * n[a];
      traction(a, a * (d + 1) + 1 + b) += material.mu * n[b];
      traction(a, b * (d + 1) + 1 + a) += material.mu * n[b];
    }
  }
  if (kind != Kind::kSymmetry) return kind == Kind::kDisplacement ? value : traction;
  Matrix<T> rows(d, value.cols());
  rows.topRows(1) = transposed_product<T>(n, value);
  rows.bottomRows(d - 1) = transposed_product(Qr<T>(n).complement(), traction);
  return rows;
}

/// Throws unless every rigid motion breaks some condition.
template <Real T>
void require_support(const ElasticityProblem<T>& problem, const DomainNodes<T>& points) {
  const int d = points.dimension();
  const Box<T> box = points.points().bounding_box();
  const T size = max_norm(box.upper - box.lower);
  const Index first = points.interior_count();
  const Index motions = d * (d + 1) / 2;
  Matrix<T> violations = Matrix<T>::Zero(d * (points.size() - first) + motions, motions);
  for (Index i = first; i < points.size(); ++i) {
    // A rigid motion has no stress, so only the values in each condition count.
    const Point<T> x = (points.points()[i] - box.lower) / size;
    Matrix<T> jets = Matrix<T>::Zero(d * (d + 1), motions);
    for (int a = 0, rotation = d; a < d; ++a) {
      jets(a * (d + 1), a) = 1;
      for (int b = a + 1; b < d; ++b, ++rotation) {
        jets(a * (d + 1), rotation) = -x[b];
        jets(b * (d + 1), rotation) = x[a];
      }
    }
    const auto kind = problem.boundary.at(points.label(i)).kind;
    violations.middleRows(d * (i - first), d) =
        product(elastic_boundary_rows(problem.material, kind, points.normal(i)), jets);
  }
  require(square(Qr<T>(std::move(violations)).condition()) * epsilon<T>() < 1,
          "the conditions leave the body free to move rigidly, so its displacement is not "
          "determined: prescribe the displacement on a part of the boundary");
}

template <Real T>
Vector<T> elastic_data(const ElasticityProblem<T>& problem, const DomainNodes<T>& points) {
  const int d = points.dimension();
  Vector<T> right(d * points.size());
  for (Index i = 0; i < points.size(); ++i) {
    const Point<T> x = points.points()[i];
    Vector<T> value = Vector<T>::Zero(d);
    if (i < points.interior_count()) {
      if (problem.body_force) value = -problem.body_force(x);
    } else if (const auto& data = problem.boundary.at(points.label(i)).data) {
      value = data(x, points.normal(i));
    }
    if (value.size() != d || !isfinite(max_norm(value))) {
      throw InvalidInput(fmt::format(
          "the load or the displacement at {} must have {} finite entries", describe_point(x), d));
    }
    right.segment(d * i, d) = value;
  }
  return right;
}

/// Throws `InvalidInput` unless the problem can be solved this way, and warns of a thin gap.
template <Real T>
void check_elasticity(const ElasticityProblem<T>& problem, const DomainNodes<T>& nodes,
                      const DomainNodes<T>& points, const CollocationOptions<T>& options) {
  const int d = nodes.dimension();
  require(d >= 2 && points.dimension() == d,
          "the nodes and the collocation points need one dimension of at least 2, not {} and {}", d,
          points.dimension());
  require(!nodes.is_periodic() && !points.is_periodic(), "elasticity knows no periodic axes");
  require(!nodes.is_on_sphere() && !points.is_on_sphere(),
          "elasticity is not solved on the sphere");
  check_elastic_method(options.method);
  require(options.solver != LinearSolver::kIterative,
          "the iterative solver serves scalar problems: use the direct one for elasticity");
  check_collocation(options.method, options.degree, options.neighbours, d, nodes.size());
  require(points.size() >= nodes.size(), "{} collocation points are too few for {} nodes",
          points.size(), nodes.size());
  const T bulk = problem.material.lambda + 2 * problem.material.mu / d;
  require(problem.material.mu > 0 && bulk > 0 && isfinite(bulk),
          "the shear and bulk moduli must be positive and finite, not {} and {}: Young's modulus "
          "must be positive, and Poisson's ratio lie between -1 and 1/2",
          to_double(problem.material.mu), to_double(bulk));
  require_conditions(points, problem.boundary);
  require_support(problem, points);
  warn_of_bridged_gap(
      nodes, stencil_size(StencilUse::kCollocation, options.neighbours, d, options.degree));
}

template <Real T>
SparseRows<T> elastic_rows(const ElasticityProblem<T>& problem, const WeightSource<T>& weights,
                           const DomainNodes<T>& points, bool at_nodes) {
  const int d = points.dimension();
  Assembly<T> assembly(weights, points.points(), at_nodes, d);
  collocate_navier(problem.material, points, assembly);
  assembly.collocate(indices_between(points.interior_count(), points.size()),
                     value_and_gradient<T>(d), [&](Index i) {
                       const auto kind = problem.boundary.at(points.label(i)).kind;
                       return elastic_boundary_rows(problem.material, kind, points.normal(i));
                     });
  return std::move(assembly).rows();
}

/// Adds the `flux_penalty` to each row for a traction, on the displacement along that traction.
template <Real T>
void stabilise_tractions(SparseRows<T>& rows, const ElasticityProblem<T>& problem,
                         const DomainNodes<T>& nodes, int degree) {
  using Kind = typename ElasticCondition<T>::Kind;
  const int d = nodes.dimension();
  const auto kind = [&](int i) { return problem.boundary.at(nodes.label(i)).kind; };
  std::vector<int> chosen = indices_between(nodes.interior_count(), nodes.size());
  std::erase_if(chosen, [&](int i) { return kind(i) == Kind::kDisplacement; });
  const auto penalise = [&](const StencilWeights<T>& stencil) {
    const int i = stencil.target;
    const Matrix<T> directions = kind(i) == Kind::kSymmetry ? Qr<T>(nodes.normal(i)).complement()
                                                            : Matrix<T>(Matrix<T>::Identity(d, d));
    const SparseRow<T> residual = residual_row(stencil, i);
    for (Index k = 0; k < directions.cols(); ++k) {
      SparseRow<T>& row = rows[d * (i + 1) - directions.cols() + k];
      const T penalty = flux_penalty<T>(row);
      for (int c = 0; c < d; ++c) {
        if (directions(c, k) != 0) add_to_row<T>(row, penalty * directions(c, k), residual, d, c);
      }
    }
  };
  penalty_weights<T>(nodes.points(), degree, nullptr)
      .for_each(nodes.points(), chosen, {DifferentialOperator<T>::identity()}, penalise);
}

}  // namespace detail

template <Real T>
ElasticSolution<T>::ElasticSolution(const ElasticityProblem<T>& problem,
                                    const DomainNodes<T>& nodes,
                                    const CollocationOptions<T>& options)
    : ElasticSolution(problem, nodes, nodes, options) {}

template <Real T>
ElasticSolution<T>::ElasticSolution(const ElasticityProblem<T>& problem,
                                    const DomainNodes<T>& nodes, const DomainNodes<T>& points,
                                    const CollocationOptions<T>& options)
    : material_(problem.material) {
  const int d = nodes.dimension();
  detail::check_elasticity(problem, nodes, points, options);
  const Vector<T> right = detail::elastic_data(problem, points);
  scheme_ = std::make_shared<const detail::LocalWeights<T>>(
      detail::collocation_weights<T>(nodes.points(), options, nullptr));
  const bool at_nodes = points.size() == nodes.size() &&
                        points.points().coordinates() == nodes.points().coordinates();
  detail::SparseRows<T> rows = detail::elastic_rows(problem, *scheme_, points, at_nodes);
  if (at_nodes && d >= 3) detail::stabilise_tractions(rows, problem, nodes, options.degree);
  const detail::CollocationSystem<T> system(std::move(rows), d * nodes.size(),
                                            {"the collocation matrix", LinearSolver::kDirect});
  condition_ = *system.condition();
  const auto solve_for = [&](const Vector<T>& data) -> Matrix<T> {
    return system.solve(data).x.reshaped(d, nodes.size()).transpose();
  };
  unknowns_ = solve_for(right);
  if (!options.estimate) return;

  const Vector<T> u = displacement(nodes.points()).transpose().reshaped();
  estimate_ = detail::estimate_or_infinity<T>([&]() -> T {
    const detail::SparseRows<T> finer = detail::with_defect_stencils<T>(
        d, options.degree, nodes.size(), [&](const StencilOptions<T>& space) {
          return detail::elastic_rows(problem, detail::defect_weights(nodes, space, options),
                                      points, at_nodes);
        });
    return detail::kEstimateMargin * max_norm(solve_for(right - detail::row_products(finer, u)));
  });
  detail::warn_if_doubtful<T>(*estimate_, u.minCoeff(), u.maxCoeff(), detail::kUnresolvedAdvice,
                              kSteadyCaution);
}

template <Real T>
Matrix<T> ElasticSolution<T>::displacement(const PointSet<T>& points) const {
  return scheme_->evaluate(unknowns_, points, {DifferentialOperator<T>::identity()}).front();
}

template <Real T>
std::vector<Matrix<T>> ElasticSolution<T>::stress(const PointSet<T>& points) const {
  const Index d = unknowns_.cols();
  std::vector<DifferentialOperator<T>> operators(d);
  for (int axis = 0; axis < d; ++axis) operators[axis] = DifferentialOperator<T>::along(axis);
  const std::vector<Matrix<T>> slopes = scheme_->evaluate(unknowns_, points, operators);
  std::vector<Matrix<T>> stresses(points.size());
  Matrix<T> gradient(d, d);
  for (Index i = 0; i < points.size(); ++i) {
    for (Index axis = 0; axis < d; ++axis) gradient.col(axis) = slopes[axis].row(i).transpose();
    stresses[i] = material_.stress(gradient);
  }
  return stresses;
}

RADIALIS_INSTANTIATE_CLASS(ElasticSolution)

}  // namespace radialis
