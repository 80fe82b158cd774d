#include "radialis/geometry/detail/grading.hpp"
#include "radialis/numeric/detail/operator_parts.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/free_constant.hpp"

namespace radialis::detail {

/// The inner node that is nearest to the centre of all.
template <Real T>
struct Pin {
  Pin(const PosedProblem<T>& posed, const std::vector<int>& inner)
      : backend(posed.backend), place(posed.nodes.dimension()) {
    const Matrix<T>& x = posed.nodes.coordinates();
    Point<T> centre(x.rows());
    for (Index axis = 0; axis < x.rows(); ++axis) {
      centre[axis] = backend.total<T>(x.row(axis)(inner).sum()) / T(backend.count(inner.size()));
    }
    std::pair<T, T> nearest{infinity<T>(), infinity<T>()};
    for (const int i : inner) {
      const std::pair<T, T> rank{(x.col(i) - centre).squaredNorm(), T(backend.place_of(i))};
      if (!(rank < nearest)) continue;
      nearest = rank;
      own = i;
    }
    if (-backend.largest<T>(-nearest.first) < nearest.first) nearest.second = infinity<T>();
    if (-backend.largest<T>(-nearest.second) < nearest.second) own.reset();
    for (Index axis = 0; axis < x.rows(); ++axis) place[axis] = value(x.row(axis));
  }

  /// Of a vector with an entry per own node, in every process.
  [[nodiscard]] T value(const Vector<T>& u) const { return backend.total<T>(own ? u[*own] : T(0)); }

  const Backend& backend;
  std::optional<int> own;
  Point<T> place;
};

/// `L u + c = f` with `u = 0` at one node.
template <Real T>
class PinnedSystem {
 public:
  /// `inside` is 1 at the inner nodes, and 0 at the others.
  PinnedSystem(BoundaryValueProblem<T> problem, Pin<T> pin, const T& spacing,
               const Vector<T>& inside, const ProblemFactory<T>& factory)
      : pin_(std::move(pin)) {
    const Point<T> place = pin_.place;
    const auto parts = OperatorParts<T>::of(problem.op.at(place), static_cast<int>(place.size()));
    const T reaction = -parts.second.trace() / square(spacing);
    const Coefficient<T> spike = [=](const Point<T>& y) { return y == place ? reaction : T(0); };
    problem.op = problem.op + spike * DifferentialOperator<T>::identity();
    solver_ = factory(problem);

    Vector<T> data = Vector<T>::Zero(inside.size());
    if (pin_.own) data[*pin_.own] = reaction;
    one = solver_(data);
    unit_source_ = solver_(inside);
  }

  /// `u` and `c`.
  [[nodiscard]] std::pair<Solved<T>, T> solve(const Vector<T>& data) const {
    Solved<T> u = solver_(data);
    const T at_pin = pin_.value(u.values);
    const T c = at_pin / pin_.value(unit_source_.values);
    u.unknowns -= c * unit_source_.unknowns;
    u.values -= c * unit_source_.values;
    return {std::move(u), c};
  }

  /// The constant function.
  Solved<T> one;

 private:
  Pin<T> pin_;
  NodalSolver<T> solver_;
  Solved<T> unit_source_;
};

/// Whether the operator is one multiple of the Laplacian at the `place` and all `inner` nodes.
template <Real T>
bool is_laplacian(const PosedProblem<T>& posed, const std::vector<int>& inner,
                  const Point<T>& place) {
  bool differs = true;
  posed.backend.together([&] {
    const DifferentialOperator<T> first = posed.problem.op.at(place);
    if (first.terms().empty()) return;
    const auto multiple = first.terms().front().coefficient *
                          DifferentialOperator<T>::laplacian(posed.nodes.dimension());
    differs = std::ranges::any_of(
        inner, [&](int i) { return posed.problem.op.at(posed.nodes[i]) != multiple; });
  });
  return !posed.backend.any(differs);
}

template <Real T>
NodalSolver<T> solver_up_to_constant(const PosedProblem<T>& posed, const Function<T>& spacing,
                                     const ProblemFactory<T>& factory) {
  const Backend& backend = posed.backend;
  std::vector<int> inner;
  std::vector<int> outer;
  Vector<T> inside = Vector<T>::Zero(posed.nodes.size());
  Vector<T> betas = inside;
  backend.together([&] {
    for (int i = 0; i < inside.size(); ++i) {
      const BoundaryCondition<T>* given = posed.condition(i);
      (given ? outer : inner).push_back(i);
      (given ? betas : inside)[i] = given ? given->beta(posed.nodes[i]) : T(1);
    }
  });
  const Pin<T> pin(posed, inner);
  const auto pinned = [&, h = spacing(pin.place)](const BoundaryValueProblem<T>& problem) {
    return std::make_shared<const PinnedSystem<T>>(problem, pin, h, inside, factory);
  };
  const bool averages = is_laplacian(posed, inner, pin.place);
  const auto system = pinned(posed.problem);
  const auto averager = averages
                            ? system
                            : pinned({DifferentialOperator<T>::laplacian(posed.nodes.dimension()),
                                      0, posed.problem.boundary});
  const T source_per_flux =
      backend.any(!outer.empty()) ? T(abs(system->solve(betas).second)) : T(0);

  return [=, &backend](const Vector<T>& data) -> Solved<T> {
    auto [u, c] = system->solve(data);
    const T mean = averager->solve(u.values.cwiseProduct(inside)).second;
    u.unknowns -= mean * system->one.unknowns;
    u.values -= mean * system->one.values;
    const auto mean_size = [&](const Vector<T>& v) -> T {
      const T sum = backend.total<T>(v.cwiseAbs().sum());
      return sum / T(std::max<std::uint64_t>(backend.count(v.size()), 1));
    };
    T size = mean_size(data(inner));
    size += source_per_flux * mean_size(data(outer).cwiseQuotient(betas(outer)));
    u.imbalance = size > 0 ? std::min<T>(abs(c) / size, 1) : T(0);
    return std::move(u);
  };
}

template <Real T>
class FreeConstant final : public Discretisation<T> {
 public:
  FreeConstant(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
               const CollocationOptions<T>& options) {
    solver_ = solver_up_to_constant<T>(
        PosedProblem<T>::on(problem, nodes, backend_),
        [&](const Point<T>& x) -> T { return local_spacings(nodes, PointSet<T>::single(x))[0]; },
        [&](const BoundaryValueProblem<T>& pinned) -> NodalSolver<T> {
          const SharedDiscretisation<T> method = collocate(pinned, nodes, options);
          if (!method_) method_ = method;
          return [method](const Vector<T>& data) { return method->solve(data); };
        });
  }

  [[nodiscard]] std::optional<T> condition() const override { return method_->condition(); }
  [[nodiscard]] Solved<T> solve(const Vector<T>& data) const override { return solver_(data); }
  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const override {
    return method_->evaluate(unknowns, points, op);
  }

 private:
  Backend backend_;
  SharedDiscretisation<T> method_;
  NodalSolver<T> solver_;
};

template <Real T>
SharedDiscretisation<T> collocate_up_to_constant(const BoundaryValueProblem<T>& problem,
                                                 const DomainNodes<T>& nodes,
                                                 const CollocationOptions<T>& options) {
  return std::make_shared<FreeConstant<T>>(problem, nodes, options);
}

RADIALIS_INSTANTIATE_FUNCTION(solver_up_to_constant)
RADIALIS_INSTANTIATE_FUNCTION(collocate_up_to_constant)

}  // namespace radialis::detail
