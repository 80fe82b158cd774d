#include "radialis/geometry/neighbours.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/collocation_system.hpp"
#include "radialis/pde/detail/posed_problem.hpp"
#include "radialis/pde/interface_problem.hpp"

namespace radialis {
namespace detail {

/// One region of an `InterfaceProblem`, with its own half of the condition at its nodes on the
/// interface: `u_0 = jump`, or `k_1 du_1/dn_1 = flux_jump`. It refers to the nodes.
template <Real T>
class CoupledRegion {
 public:
  CoupledRegion(const InterfaceProblem<T>& whole, int region, const DomainNodes<T>& nodes,
                const CollocationOptions<T>& options)
      : nodes_(nodes),
        problem_(whole.regions[region]),
        degree_(options.degree),
        weights_(collocation_weights<T>(nodes.points(), options, nodes.metric())) {
    for (int i = nodes.interior_count(); i < nodes.size(); ++i) {
      if (nodes.label(i) == whole.interface) shared_.push_back(i);
    }
    require(!shared_.empty(), "region {} has no boundary '{}'", region, whole.interface);
    for (const int i : shared_) {
      const T k = whole.conductivities[region](nodes.points()[i]);
      if (k > 0 && isfinite(k)) continue;
      throw InvalidInput(
          fmt::format("the conductivity of region {} must be positive, but is {} at {}", region,
                      to_double(k), describe_point<T>(nodes.points()[i])));
    }
    require(!problem_.boundary.contains(whole.interface),
            "region {} has a condition on the interface '{}', where the other region sets it",
            region, whole.interface);
    // The interface fixes no constant, so it counts as a flux condition here.
    problem_.boundary.emplace(whole.interface, neumann<T>(0));
    posed().require_second_order();
    anchored_ = posed().is_anchored();
    const Coefficient<T> jump = region == 0 ? whole.jump : whole.flux_jump;
    problem_.boundary.at(whole.interface) =
        region == 0 ? dirichlet<T>(jump) : robin<T>(0, whole.conductivities[1], jump);
  }

  [[nodiscard]] bool anchored() const { return anchored_; }
  /// Its nodes on the interface.
  [[nodiscard]] const std::vector<int>& shared() const { return shared_; }
  [[nodiscard]] Vector<T> data() const { return posed().data(); }

  [[nodiscard]] SparseRows<T> rows() const {
    SparseRows<T> rows = posed().rows(weights_);
    posed().stabilise_fluxes(rows, [&] {
      return std::make_shared<LocalWeights<T>>(
          penalty_weights(nodes_.points(), degree_, nodes_.metric()));
    });
    return rows;
  }

  /// This region's share of the rows of the `other` at its nodes on the interface. `factors`
  /// multiply the value and the gradient.
  [[nodiscard]] SparseRows<T> rows_for(const CoupledRegion& other,
                                       const typename Assembly<T>::Equations& factors) const {
    require_meets(other);
    Assembly<T> assembly(weights_, other.nodes_.points(), false);
    assembly.collocate(other.shared_, value_and_gradient<T>(nodes_.dimension()), factors);
    return std::move(assembly).rows();
  }

  [[nodiscard]] Vector<T> values(const Vector<T>& unknowns) const {
    if (weights_.nodal()) return unknowns;
    return weights_.evaluate(unknowns, nodes_.points(), {DifferentialOperator<T>::identity()})
        .front();
  }

 private:
  [[nodiscard]] PosedProblem<T> posed() const {
    return PosedProblem<T>::on(problem_, nodes_, backend_);
  }

  /// Stencils would extrapolate across a gap or an overlap in silence. So each of the other's nodes
  /// on the interface needs one of ours nearby that faces it, and lies on the same surface.
  void require_meets(const CoupledRegion& other) const {
    const PointSet<T> own = nodes_.points().subset(shared_);
    const PointSet<T> theirs = other.nodes_.points().subset(other.shared_);
    const auto at_most = [](Index size, int count) {
      return static_cast<int>(std::min<Index>(size, count));
    };
    // At a corner the closest node may lie on the next face.
    const int tried = at_most(own.size(), 2 * nodes_.dimension());
    const NeighbourTable closest = NeighbourSearch(own).nearest(theirs, tried);
    const int count = at_most(nodes_.size(), 4 * nodes_.dimension());
    const NeighbourTable around = NeighbourSearch(nodes_.points()).nearest(own, count);
    for (Index i = 0; i < theirs.size(); ++i) {
      const Point<T> opposite = other.nodes_.normal(other.shared_[i]);
      bool met = false;
      for (int k = 0; k < tried && !met; ++k) {
        const int near = closest(k, i);
        const Point<T> normal = nodes_.normal(shared_[near]);
        const Point<T> way = theirs[i] - own[near];
        const T reach = sqrt((nodes_.points()[around(count - 1, near)] - own[near]).squaredNorm());
        // A chord of a sphere is perpendicular to the mean of the normals at its ends.
        const T gap = std::min<T>(abs(way.dot(normal - opposite)) / 2, abs(way.dot(normal)));
        met = normal.dot(opposite) < 0 && way.squaredNorm() <= square(reach) && 50 * gap <= reach;
      }
      if (met) continue;
      throw InvalidInput(fmt::format(
          "the regions do not meet face to face at {}, which is on the interface: they have a gap "
          "or an overlap there, or too few nodes for its shape",
          describe_point<T>(theirs[i])));
    }
  }

  const DomainNodes<T>& nodes_;
  BoundaryValueProblem<T> problem_;
  int degree_;
  LocalWeights<T> weights_;
  Backend backend_;
  std::vector<int> shared_;
  bool anchored_ = false;
};

}  // namespace detail

template <Real T>
InterfaceSolution<T> solve_interface(const InterfaceProblem<T>& problem,
                                     const DomainNodes<T>& first, const DomainNodes<T>& second,
                                     const CollocationOptions<T>& options) {
  require(is_local(options.method) && options.method != Method::kHermiteRbfFd,
          "an interface problem is solved by rbf-fd, mls or gfdm, not by {}",
          method_name(options.method));
  require(!first.is_on_sphere() && !second.is_on_sphere(), "the sphere has no interface");
  const int dimension = first.dimension();
  require(second.dimension() == dimension, "the regions have {} and {} dimensions", dimension,
          second.dimension());
  check_collocation(options.method, options.degree, options.neighbours, dimension,
                    std::min(first.size(), second.size()));
  const detail::CoupledRegion<T> zero(problem, 0, first, options);
  const detail::CoupledRegion<T> one(problem, 1, second, options);
  require(zero.anchored() || one.anchored(),
          "any constant may be added to a solution: give a part of the outer boundary a Dirichlet "
          "or a Robin condition, or an operator a term in u");

  const Index offset = first.size();
  detail::SparseRows<T> rows = zero.rows();
  rows.resize(offset + second.size());
  const auto add = [&](const detail::SparseRows<T>& block, Index top, Index left) {
    for (Index i = 0; i < std::ssize(block); ++i) {
      for (const auto& [column, entry] : block[i]) rows[top + i].emplace_back(left + column, entry);
    }
  };
  const auto minus_value = [&](Index /*node*/) {
    Matrix<T> factors = Matrix<T>::Zero(1, 1 + dimension);
    factors(0) = -1;
    return factors;
  };
  const auto outward_flux = [&](Index node) {
    const T k = problem.conductivities[0](second.points()[node]);
    const Point<T> inward = second.normal(node);
    Matrix<T> factors = Matrix<T>::Zero(1, 1 + dimension);
    for (int axis = 0; axis < dimension; ++axis) factors(1 + axis) = -k * inward[axis];
    return factors;
  };
  add(one.rows(), offset, offset);
  add(one.rows_for(zero, minus_value), 0, offset);
  add(zero.rows_for(one, outward_flux), offset, 0);

  Vector<T> data(rows.size());
  data.head(offset) = zero.data();
  data.tail(second.size()) = one.data();
  const detail::CollocationSystem<T> system(
      std::move(rows), data.size(),
      detail::SolverPlan::elliptic(dimension, LinearSolver::kDirect, {}));
  const Vector<T> unknowns = system.solve(data).x;
  return {{zero.values(unknowns.head(offset)), one.values(unknowns.tail(second.size()))},
          system.condition().value_or(0)};
}

RADIALIS_INSTANTIATE_FUNCTION(solve_interface)

}  // namespace radialis
