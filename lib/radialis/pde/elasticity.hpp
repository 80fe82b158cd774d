#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "radialis/geometry/domain.hpp"
#include "radialis/geometry/vector_callable.hpp"
#include "radialis/pde/collocation.hpp"

namespace radialis {
namespace detail {
template <Real T>
class LocalWeights;
}

/// An isotropic material, by its Lame constants.
template <Real T>
struct Material {
  T lambda;
  T mu;

  /// From Young's modulus and Poisson's ratio. In two dimensions this is plane strain.
  static Material solid(const T& young, const T& poisson) {
    return {young * poisson / ((1 + poisson) * (1 - 2 * poisson)), young / (2 * (1 + poisson))};
  }

  /// A thin plate that is loaded in its plane.
  static Material plane_stress(const T& young, const T& poisson) {
    return {young * poisson / (1 - square(poisson)), young / (2 * (1 + poisson))};
  }

  /// Hooke's law, `lambda tr(G) I + mu (G + G^T)`, for the gradient `G` of a displacement.
  [[nodiscard]] Matrix<T> stress(const Matrix<T>& gradient) const {
    Matrix<T> sigma = mu * (gradient + gradient.transpose());
    for (Index a = 0; a < sigma.rows(); ++a) sigma(a, a) += lambda * gradient.trace();
    return sigma;
  }
};

/// A vector for each point. An empty function stands for zero.
template <Real T>
using VectorFunction = VectorCallable<T, Point<T>>;

template <Real T>
struct ElasticCondition {
  enum class Kind { kDisplacement, kTraction, kSymmetry };
  /// A function of the point and its outward unit normal; empty for zero.
  using Data = VectorCallable<T, Point<T>, Point<T>>;

  /// `u = g(x)`; by default, a clamp.
  static ElasticCondition displacement(VectorFunction<T> g = {}) {
    if (!g) return {Kind::kDisplacement};
    return {Kind::kDisplacement, [g](const Point<T>& x, const Point<T>& /*n*/) { return g(x); }};
  }
  /// `sigma n = t(x, n)`; by default, a free surface.
  static ElasticCondition traction(Data t = {}) { return {Kind::kTraction, std::move(t)}; }
  /// A plane of symmetry, or rollers: no normal displacement and no tangential traction.
  static ElasticCondition symmetry() { return {Kind::kSymmetry}; }

  Kind kind = Kind::kTraction;
  Data data;
};

/// `div sigma(u) + b = 0`, with a condition for each label of the boundary.
template <Real T>
struct ElasticityProblem {
  Material<T> material;
  VectorFunction<T> body_force;
  std::map<std::string, ElasticCondition<T>> boundary;
};

/// Linear elasticity by strong-form collocation with RBF-FD, MLS or GFDM, and a direct solver.
///
/// Throws `InvalidInput` if a boundary has no condition, or if the conditions leave the body free
/// to move rigidly.
template <Real T>
class ElasticSolution {
 public:
  /// Collocates at the nodes.
  ElasticSolution(const ElasticityProblem<T>& problem, const DomainNodes<T>& nodes,
                  const CollocationOptions<T>& options = {});

  /// Collocates at other `points`, at least as many. The equations, each scaled to a largest entry
  /// of 1, are solved in the least-squares sense by QR.
  ElasticSolution(const ElasticityProblem<T>& problem, const DomainNodes<T>& nodes,
                  const DomainNodes<T>& points, const CollocationOptions<T>& options = {});

  /// A row per point.
  [[nodiscard]] Matrix<T> displacement(const PointSet<T>& points) const;
  /// A tensor per point.
  [[nodiscard]] std::vector<Matrix<T>> stress(const PointSet<T>& points) const;

  /// Of the largest error in a component of the displacement at the nodes, unless the options ask
  /// for none. Infinite if it failed.
  [[nodiscard]] const std::optional<T>& estimate() const { return estimate_; }

  /// An estimate for the system as it was solved.
  [[nodiscard]] const T& condition() const { return condition_; }

 private:
  Material<T> material_;
  std::shared_ptr<const detail::LocalWeights<T>> scheme_;
  Matrix<T> unknowns_;  ///< A row per node.
  T condition_;
  std::optional<T> estimate_;
};

}  // namespace radialis
