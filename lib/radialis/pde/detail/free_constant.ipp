#include "radialis/geometry/detail/grading.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/convection.hpp"
#include "radialis/pde/detail/free_constant.hpp"

namespace radialis::detail {

/// `L u + c = f` with `u = 0` at one node.
template <Real T>
class PinnedSystem {
 public:
  PinnedSystem(BoundaryValueProblem<T> problem, const DomainNodes<T>& nodes,
               const CollocationOptions<T>& options) {
    const Matrix<T> x = nodes.interior().coordinates();
    const Point<T> centre = x.rowwise().mean();
    (x.colwise() - centre).colwise().squaredNorm().minCoeff(&pin_);
    const Point<T> place = x.col(pin_);
    const auto parts = OperatorParts<T>::of(problem.op.at(place), nodes.dimension());
    const T reaction =
        -parts.second.trace() / square(local_spacings(nodes, PointSet<T>::single(place))[0]);
    const Coefficient<T> spike = [=](const Point<T>& y) { return y == place ? reaction : T(0); };
    problem.op = problem.op + spike * DifferentialOperator<T>::identity();
    method = collocate(problem, nodes, options);

    Vector<T> data = Vector<T>::Zero(nodes.size());
    data[pin_] = reaction;
    one = method->solve(data);
    data.head(nodes.interior_count()).setOnes();
    unit_source_ = method->solve(data);
  }

  /// `u` and `c`.
  [[nodiscard]] std::pair<Solved<T>, T> solve(const Vector<T>& data) const {
    Solved<T> u = method->solve(data);
    const T c = u.values[pin_] / unit_source_.values[pin_];
    u.unknowns -= c * unit_source_.unknowns;
    u.values -= c * unit_source_.values;
    return {std::move(u), c};
  }

  SharedDiscretisation<T> method;
  /// The constant function.
  Solved<T> one;

 private:
  Index pin_ = 0;
  Solved<T> unit_source_;
};

/// Whether the operator is one multiple of the Laplacian at all inner nodes.
template <Real T>
bool is_laplacian(const VariableOperator<T>& op, const DomainNodes<T>& nodes) {
  const DifferentialOperator<T> first = op.at(nodes.points()[0]);
  if (first.terms().empty()) return false;
  const auto multiple =
      first.terms().front().coefficient * DifferentialOperator<T>::laplacian(nodes.dimension());
  for (Index i = 0; i < nodes.interior_count(); ++i) {
    if (op.at(nodes.points()[i]) != multiple) return false;
  }
  return true;
}

template <Real T>
class FreeConstant final : public Discretisation<T> {
 public:
  FreeConstant(const BoundaryValueProblem<T>& problem, const DomainNodes<T>& nodes,
               const CollocationOptions<T>& options)
      : inner_(nodes.interior_count()),
        system_(problem, nodes, options),
        averager_(is_laplacian(problem.op, nodes)
                      ? system_
                      : PinnedSystem<T>({DifferentialOperator<T>::laplacian(nodes.dimension()), 0,
                                         problem.boundary},
                                        nodes, options)) {
    Vector<T> unit_flux = Vector<T>::Zero(nodes.size());
    betas_.resize(nodes.size() - inner_);
    for (Index i = inner_; i < nodes.size(); ++i) {
      unit_flux[i] = betas_[i - inner_] =
          problem.boundary.at(nodes.label(i)).beta(nodes.points()[i]);
    }
    source_per_flux_ = abs(system_.solve(unit_flux).second);
  }

  [[nodiscard]] std::optional<T> condition() const override { return system_.method->condition(); }

  [[nodiscard]] Solved<T> solve(const Vector<T>& data) const override {
    auto [u, c] = system_.solve(data);
    Vector<T> inside = u.values;
    inside.tail(betas_.size()).setZero();
    const T mean = averager_.solve(inside).second;
    u.unknowns -= mean * system_.one.unknowns;
    u.values -= mean * system_.one.values;
    T size = data.head(inner_).cwiseAbs().mean();
    if (betas_.size() > 0) {
      size += source_per_flux_ * data.tail(betas_.size()).cwiseQuotient(betas_).cwiseAbs().mean();
    }
    u.imbalance = size > 0 ? std::min<T>(abs(c) / size, 1) : T(0);
    return std::move(u);
  }

  [[nodiscard]] Vector<T> evaluate(const Vector<T>& unknowns, const PointSet<T>& points,
                                   const DifferentialOperator<T>& op) const override {
    return system_.method->evaluate(unknowns, points, op);
  }

 private:
  Index inner_;
  PinnedSystem<T> system_;
  PinnedSystem<T> averager_;
  Vector<T> betas_;
  T source_per_flux_;
};

template <Real T>
SharedDiscretisation<T> collocate_up_to_constant(const BoundaryValueProblem<T>& problem,
                                                 const DomainNodes<T>& nodes,
                                                 const CollocationOptions<T>& options) {
  return std::make_shared<FreeConstant<T>>(problem, nodes, options);
}

RADIALIS_INSTANTIATE_FUNCTION(collocate_up_to_constant)

}  // namespace radialis::detail
