#include "radialis/geometry/sphere.hpp"
#include "radialis/numeric/detail/slopes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/assembly.hpp"
#include "radialis/pde/detail/limiting.hpp"
#include "radialis/pde/detail/semi_discretisation.hpp"

namespace radialis::detail {

template <Real T>
SemiDiscretisation<T>::SemiDiscretisation(const EvolutionProblem<T>& problem,
                                          const DomainNodes<T>& nodes,
                                          const StencilOptions<T>& space)
    : problem_(problem), nodes_(OwnNodes<T>::all(nodes)), evolving_(nodes_.inner) {
  require(problem.order == 1 || problem.order == 2, "the order in time must be 1 or 2, not {}",
          problem.order);
  require(static_cast<bool>(problem.rate), "the rate of the equation is missing");
  require(problem.order == 2 || !problem.initial_rate,
          "an equation of first order in time takes no initial rate");
  int order = 0;
  for (const DifferentialOperator<T>& op : problem.operators) {
    op.require_dimension(nodes.dimension());
    order = std::max(order, op.order());
    parts_.push_back(OperatorParts<T>::of(op, nodes.dimension()));
  }
  require(order <= 2, "one condition on each boundary suits operators of up to order 2, not {}",
          order);
  require(space.degree >= order, "operators of order {0} need a degree of at least {0}, not {1}",
          order, *space.degree);
  require_labels(nodes_, problem.boundary, order == 2);
  const Box<T> box = nodes.points().bounding_box();
  extent_ = max_norm(box.upper - box.lower);
  set_conditions();
  space_.emplace(nodes_, conditions_, space);
  row_sums_.setZero(std::ssize(parts_), std::ssize(evolving_));
  for (const DifferentialOperator<T>& op : problem.operators) {
    SparseRows<T> all = operator_rows(space_->weights(), nodes_.points, evolving_, op);
    SparseRows<T> rows;
    for (const int i : evolving_) {
      for (const auto& [column, entry] : all[i]) {
        // The other columns hold data.
        if (std::ranges::binary_search(evolving_, column)) {
          row_sums_(std::ssize(rows_), std::ssize(rows)) += abs(entry);
        }
      }
      rows.push_back(std::move(all[i]));
    }
    rows_.push_back(std::move(rows));
  }
}

template <Real T>
void SemiDiscretisation<T>::set_conditions() {
  for (const int i : nodes_.outer) {
    const BoundaryPoint<T>& part = nodes_.boundary[nodes_.places[i]];
    const auto found = problem_.boundary.find(part.label);
    if (found == problem_.boundary.end()) {
      conditions_.push_back({.is_free = true});
      evolving_.push_back(i);
      continue;
    }
    require(found->second.kind == TransportCondition<T>::Kind::kNormal,
            "the method of lines takes `dirichlet`, `neumann` and `robin`, which the condition on "
            "'{}' is not",
            part.label);
    conditions_.push_back(NodeCondition<T>::of(found->second, nodes_.points[i], part, part.normal));
  }
}

template <Real T>
Vector<T> SemiDiscretisation<T>::unknowns(const Vector<T>& y, const T& t) const {
  Vector<T> z(nodes_.size());
  for (std::size_t k = 0; k < conditions_.size(); ++k) {
    const int i = nodes_.outer[k];
    z[i] = conditions_[k].datum(nodes_.points[i], nodes_.boundary[k].normal, t);
  }
  z(evolving_) = y;
  return z;
}

template <Real T>
Matrix<T> SemiDiscretisation<T>::arguments(const Vector<T>& y, const Vector<T>& v,
                                           const T& t) const {
  const Vector<T> z = unknowns(y, t);
  Matrix<T> d(std::ssize(rows_) + problem_.order - 1, y.size());
  for (Index k = 0; k < std::ssize(rows_); ++k) d.row(k) = row_products(rows_[k], z);
  if (problem_.order == 2) d.row(d.rows() - 1) = v;
  return d;
}

template <Real T>
Vector<T> SemiDiscretisation<T>::rates(const Vector<T>& y, const Vector<T>& v, const T& t) const {
  const Matrix<T> all = arguments(y, v, t);
  Vector<T> f(y.size());
  Point<T> x;
  Vector<T> d;
  for (Index j = 0; j < f.size(); ++j) {
    x = nodes_.points[evolving_[j]];
    d = all.col(j);
    f[j] = problem_.rate(x, t, d);
    if (isfinite(f[j])) continue;
    throw NumericalFailure(fmt::format(
        "the rate is infinite or NaN at {}, for t = {:g} and u = {:.3g}. If the solution does not "
        "blow up, use more nodes or shorter steps",
        describe_point(x), to_double(t), to_double(y[j])));
  }
  return f;
}

template <Real T>
auto SemiDiscretisation<T>::slopes(const Vector<T>& y, const Vector<T>& v, const T& t) const
    -> Slopes {
  const Matrix<T> d = arguments(y, v, t);
  const Vector<T> sizes = derivative_sizes<T>(d, problem_.operators, max_norm(y), extent_);
  const Index count = std::ssize(parts_);
  Slopes result{Matrix<T>(d.rows(), d.cols()), 0, Vector<T>(y.size()), infinity<T>()};
  Vector<T> inflows = Vector<T>::Zero(y.size());
  Point<T> x;
  Point<T> velocity(nodes_.dimension());
  T of_motion = 0;
  ValueRange<T> diffusivities{0, 0};
  for (Index j = 0; j < y.size(); ++j) {
    const int i = evolving_[j];
    x = nodes_.points[i];
    const Vector<T> slopes = best_slopes<T>(
        problem_.slopes ? problem_.slopes(x, t, d.col(j)) : Vector<T>(),
        [&](const Vector<T>& values) { return problem_.rate(x, t, values); }, d.col(j), sizes);
    if (!isfinite(slopes.sum())) {
      throw NumericalFailure(
          fmt::format("the rate or its slope is infinite or NaN at {}, for t = "
                      "{:g} and u = {:.3g}",
                      describe_point(x), to_double(t), to_double(y[j])));
    }
    result.of_arguments.col(j) = slopes;
    T diffusivity = 0;
    T motion = 0;
    T spreading = 0;
    velocity.setZero();
    for (Index k = 0; k < count; ++k) {
      diffusivity += slopes[k] * parts_[k].second.trace() / nodes_.dimension();
      velocity -= slopes[k] * parts_[k].first;
      const T size = abs(slopes[k]) * row_sums_(k, j);
      if (problem_.operators[k].order() == 1) motion = std::max(motion, size);
      if (problem_.operators[k].order() == 2) spreading += size;
    }
    // Where diffusion is about as strong, as it does `u_x / x` next to an axis, motion sets no
    // limit.
    if (motion > 3 * spreading) of_motion = std::max(of_motion, motion);
    diffusivities.include(diffusivity);
    if (nodes_.on_sphere) velocity = tangential(velocity, x);
    const T radius = slopes.head(count).cwiseAbs().dot(row_sums_.col(j));
    const bool wave = problem_.order == 2;
    result.spectral_radius =
        std::max<T>(result.spectral_radius, wave ? T(sqrt(radius) + abs(slopes[count])) : radius);
    result.speeds[j] = sqrt(wave ? T(abs(diffusivity)) : velocity.squaredNorm());
    result.least_diffusivity = std::min<T>(result.least_diffusivity, wave ? T(0) : diffusivity);
    if (!nodes_.is_inner(i)) inflows[j] = -velocity.dot(nodes_.boundary[nodes_.places[i]].normal);
  }
  // A coefficient that only touches zero, as in a porous medium, may dip below it by an error,
  // but not everywhere.
  require(diffusivities.least >= 0 || diffusivities.greatest > 0,
          "at t = {:g} the second derivatives have the factor {:.3g}, and a negative one is "
          "ill-posed: check its sign",
          to_double(t), to_double(diffusivities.least));
  result.is_stiff =
      problem_.order == 1 && result.spectral_radius > 2 * nodes_.intrinsic_dimension() * of_motion;
  // Below a hundredth of the speeds, errors in the solution may decide the sign.
  if (Index j = 0; 100 * inflows.maxCoeff(&j) > result.speeds.maxCoeff() && problem_.order == 1) {
    throw InvalidInput(
        fmt::format("at t = {:g} the characteristics enter through '{}', at {}: give it a "
                    "`dirichlet` condition",
                    to_double(t), nodes_.boundary[nodes_.places[evolving_[j]]].label,
                    describe_point<T>(nodes_.points[evolving_[j]])));
  }
  return result;
}

template <Real T>
SparseRows<T> SemiDiscretisation<T>::jacobian(const Slopes& slopes, const T& factor) const {
  SparseRows<T> jacobian(evolving_.size());
  for (Index j = 0; j < std::ssize(jacobian); ++j) {
    for (Index k = 0; k < std::ssize(rows_); ++k) {
      for (const auto& [column, entry] : rows_[k][j]) {
        const auto place = std::ranges::lower_bound(evolving_, column);
        if (place == evolving_.end() || *place != column) continue;
        entry_at<T>(jacobian[j], place - evolving_.begin()) +=
            factor * slopes.of_arguments(k, j) * entry;
      }
    }
  }
  return jacobian;
}

RADIALIS_INSTANTIATE_CLASS(SemiDiscretisation)

}  // namespace radialis::detail
