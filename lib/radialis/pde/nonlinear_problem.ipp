#include "radialis/approximation/detail/local_space.hpp"
#include "radialis/approximation/detail/local_weights.hpp"
#include "radialis/numeric/detail/slopes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/posed_problem.hpp"
#include "radialis/pde/detail/steady_system.hpp"
#include "radialis/pde/nonlinear_problem.hpp"

namespace radialis::detail {

/// A function, as far as the equations see it. All of it is linear in the function.
template <Real T>
struct Iterate {
  [[nodiscard]] Iterate towards(const Iterate& other, const T& part) const {
    return {values + part * (other.values - values), inner + part * (other.inner - inner),
            outer + part * (other.outer - outer)};
  }

  Vector<T> values;
  /// A column per inner node, with each `L_k u`.
  Matrix<T> inner;
  /// A column per node of the boundary, with `u` and `du/dn`.
  Matrix<T> outer;
};

/// The linear problem that touches a nonlinear one at an iterate. It refers to both.
template <Real T>
class Linearisation {
 public:
  using Op = DifferentialOperator<T>;

  Linearisation(const NonlinearProblem<T>& problem, const DomainNodes<T>& nodes)
      : problem_(problem), nodes_(nodes) {
    for (int i = 0; i < nodes.size(); ++i) places_.emplace(key(nodes.points()[i]), i);
    for (Index k = 0; k < std::ssize(problem.operators); ++k) {
      const Coefficient<T> slope = [this, k](const Point<T>& x) { return inner_(k, place(x)); };
      linear_.op = linear_.op + slope * problem.operators[k];
    }
    const auto outer = [this](int k) -> Coefficient<T> {
      return [this, k](const Point<T>& x) { return outer_(k, place(x) - nodes_.interior_count()); };
    };
    for (const auto& [label, condition] : problem.boundary) {
      linear_.boundary[label] =
          condition.linear().value_or(BoundaryCondition<T>{outer(0), outer(1)});
    }
    given_ = linear_.data(nodes);
  }
  Linearisation(const Linearisation&) = delete;
  Linearisation& operator=(const Linearisation&) = delete;
  ~Linearisation() = default;

  /// From the nodal `values` of a function, and what gives its derivatives anywhere.
  template <std::invocable<const PointSet<T>&, const Op&> Evaluate>
  [[nodiscard]] Iterate<T> sampled(Vector<T> values, const Evaluate& evaluate) const {
    const Index first = nodes_.interior_count();
    Iterate<T> u{std::move(values), Matrix<T>(problem_.operators.size(), first),
                 Matrix<T>::Zero(2, nodes_.size() - first)};
    for (Index k = 0; k < u.inner.rows(); ++k) {
      const Op& op = problem_.operators[k];
      u.inner.row(k) =
          op == Op::identity() ? Vector<T>(u.values.head(first)) : evaluate(nodes_.interior(), op);
    }
    u.outer.row(0) = u.values.tail(u.outer.cols());
    for (int axis = 0; axis < nodes_.dimension(); ++axis) {
      const Vector<T> slopes = evaluate(nodes_.boundary(), Op::along(axis));
      for (Index k = 0; k < slopes.size(); ++k) {
        u.outer(1, k) += nodes_.normal(first + k)[axis] * slopes[k];
      }
    }
    return u;
  }

  /// Its left-hand sides at `u`. They hold until the next call.
  const BoundaryValueProblem<T>& at(const Iterate<T>& u) {
    inner_.resize(u.inner.rows(), u.inner.cols());
    outer_.resize(2, u.outer.cols());
    const Vector<T> inner_sizes = sizes(u.inner, u, problem_.operators);
    const Vector<T> outer_sizes = sizes(u.outer, u, {Op::identity(), Op::along(0)});
    for (Index i = 0; i < nodes_.size(); ++i) {
      const Index k = i - nodes_.interior_count();
      const auto f = [&](const Vector<T>& d) { return residual(i, d); };
      if (k >= 0 && is_linear(i)) continue;
      const Vector<T> d = k < 0 ? u.inner.col(i) : u.outer.col(k);
      const auto& exact = k < 0 ? problem_.slopes : problem_.boundary.at(nodes_.label(i)).slopes;
      (k < 0 ? inner_.col(i) : outer_.col(k)) =
          best_slopes<T>(exact ? exact(nodes_.points()[i], d) : Vector<T>(), f, d,
                         k < 0 ? inner_sizes : outer_sizes);
    }
    return linear_;
  }

  /// Whether each of those equations has finite slopes, and not only zeros.
  [[nodiscard]] bool is_sound() const {
    return isfinite(max_norm(inner_)) && inner_.cwiseAbs().colwise().maxCoeff().minCoeff() > 0;
  }

  /// `J u - F(u)` with those left-hand sides `J`: the data whose solution is the next iterate.
  [[nodiscard]] Vector<T> data(const Iterate<T>& u) const {
    Vector<T> data = given_;
    for (Index i = 0; i < nodes_.size(); ++i) {
      const Index k = i - nodes_.interior_count();
      if (k >= 0 && is_linear(i)) continue;
      const Vector<T> d = k < 0 ? u.inner.col(i) : u.outer.col(k);
      data[i] = d.dot(k < 0 ? inner_.col(i) : outer_.col(k)) - residual(i, d);
    }
    return data;
  }

 private:
  static std::vector<T> key(const Point<T>& x) { return {x.begin(), x.end()}; }
  [[nodiscard]] Index place(const Point<T>& x) const { return places_.at(key(x)); }

  [[nodiscard]] bool is_linear(Index i) const {
    return problem_.boundary.at(nodes_.label(i)).linear().has_value();
  }

  [[nodiscard]] T residual(Index i, const Vector<T>& d) const {
    const Point<T> x = nodes_.points()[i];
    return i < nodes_.interior_count() ? problem_.residual(x, d)
                                       : problem_.boundary.at(nodes_.label(i))(x, d[0], d[1]);
  }

  [[nodiscard]] Vector<T> sizes(const Matrix<T>& derivatives, const Iterate<T>& u,
                                const std::vector<Op>& operators) const {
    const Box<T> box = nodes_.points().bounding_box();
    return derivative_sizes<T>(derivatives, operators, max_norm(u.values),
                               max_norm(box.upper - box.lower));
  }

  const NonlinearProblem<T>& problem_;
  const DomainNodes<T>& nodes_;
  std::map<std::vector<T>, int> places_;
  BoundaryValueProblem<T> linear_;
  /// The data of the linear conditions.
  Vector<T> given_;
  /// The slopes of the equations, laid out as in an `Iterate`.
  Matrix<T> inner_;
  Matrix<T> outer_;
};

template <Real T>
Iterate<T> first_iterate(const NonlinearProblem<T>& problem, const DomainNodes<T>& nodes,
                         const Linearisation<T>& linearisation) {
  const Vector<T> values = sample<T>(problem.guess, nodes.points());
  require(isfinite(max_norm(values)), "the guess is infinite or NaN at a node");
  StencilOptions<T> space = LocalSpace<T>{StencilUse::kCollocation, {}, 2}.stencils(
      nodes.intrinsic_dimension(), nodes.size());
  space.warn_of_growth = false;
  const LocalWeights<T> weights(Stencils<T>(nodes.points(), space, nodes.metric()));
  return linearisation.sampled(
      values, [&](const PointSet<T>& points, const DifferentialOperator<T>& op) -> Vector<T> {
        return weights.evaluate(values, points, {op}).front();
      });
}

/// The first of the parts 1, 1/2, 1/4, ... of the way from `u` to `next` after which the same
/// matrix asks for a shorter way.
template <Real T>
std::optional<Iterate<T>> damped(const Iterate<T>& u, const Iterate<T>& next,
                                 const Linearisation<T>& linearisation,
                                 const Discretisation<T>& method) {
  constexpr int kMostHalvings = 20;
  const T way = sqrt((next.values - u.values).squaredNorm());
  T part = 1;
  for (int halvings = 0; halvings <= kMostHalvings; ++halvings, part /= 2) {
    Iterate<T> trial = u.towards(next, part);
    const Vector<T> data = linearisation.data(trial);
    if (!isfinite(max_norm(data))) continue;
    const T rest = sqrt((method.solve(data).values - trial.values).squaredNorm());
    if (rest <= (1 - part / 4) * way) return trial;
  }
  return std::nullopt;
}

template <Real T>
BoundaryValueSolution<T> solve_by_newton(const NonlinearProblem<T>& problem,
                                         const DomainNodes<T>& nodes,
                                         const CollocationOptions<T>& options) {
  require(static_cast<bool>(problem.residual), "the residual of the equation is missing");
  require_conditions(nodes, problem.boundary);
  for (const auto& op : problem.operators) op.require_dimension(nodes.dimension());
  Linearisation<T> linearisation(problem, nodes);
  Iterate<T> u = first_iterate(problem, nodes, linearisation);
  CollocationOptions<T> plain = options;
  plain.estimate = false;
  constexpr int kMostSteps = 100;
  T change = infinity<T>();
  T size = max_norm(u.values);
  int step = 1;
  for (; step <= kMostSteps; ++step) {
    const BoundaryValueProblem<T>& linear = linearisation.at(u);
    const Vector<T> data = linearisation.data(u);
    require<NumericalFailure>(isfinite(max_norm(data)),
                              "the equation or its slope is infinite or NaN in step {} of Newton's "
                              "method: give a guess at which both are finite",
                              step);
    // The step that follows squares the error.
    const bool last = change <= sqrt(epsilon<T>()) * size;
    const SteadySystem<T> system = [&]() -> SteadySystem<T> {
      try {
        return {linear, nodes, last ? options : plain};
      } catch (const InvalidInput& error) {
        if (linearisation.is_sound()) throw;
        throw NumericalFailure(Message(fmt::format("in step {} of Newton's method, ", step),
                                       error.message(), ": give another guess"));
      }
    }();
    if (last) return {system, data};
    require<NumericalFailure>(!system.has_free_constant() || options.mean,
                              "in step {} of Newton's method nothing fixes the constant: give "
                              "another guess or, if the equation leaves it free, a `mean`",
                              step);
    const Discretisation<T>& method = *system.method();
    const Solved<T> solved = method.solve(data);
    const Iterate<T> next = linearisation.sampled(
        solved.values, [&](const PointSet<T>& points, const DifferentialOperator<T>& op) {
          return method.evaluate(solved.unknowns, points, op);
        });
    change = max_norm(next.values - u.values);
    size = std::max<T>(max_norm(next.values), step == 1 ? size : T(size / 2));
    // Near the solution, rounding would decide the test.
    std::optional<Iterate<T>> better =
        change <= cbrt(epsilon<T>()) * size ? next : damped(u, next, linearisation, method);
    if (!better) break;
    u = std::move(*better);
  }
  throw NumericalFailure(fmt::format(
      "Newton's method did not converge: in step {} it would still change u by {:.2g}. The "
      "problem may have no solution near the guess: give a better one, such as the solution for a "
      "weaker nonlinearity",
      std::min(step, kMostSteps), to_double(change)));
}

RADIALIS_INSTANTIATE_FUNCTION(solve_by_newton)

}  // namespace radialis::detail
