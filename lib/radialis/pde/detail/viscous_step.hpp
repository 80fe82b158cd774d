#pragma once

#include <vector>

#include "radialis/pde/backward_characteristics.hpp"

namespace radialis::detail {

/// The steps of `BackwardCharacteristics` on one set of nodes. It refers to the domain, the
/// equation, the options and the check, which must outlive it.
template <Real T>
class ViscousStep {
 public:
  ViscousStep(const PointSet<T>& nodes, const Box<T>& domain,
              const ViscousConservationLaw<T>& equation,
              const BackwardCharacteristicsOptions<T>& options, const StencilOptions<T>& stencils,
              BlowUpCheck<T>& check);

  /// Takes `u` from `t - dt` to `t`, as step number `step`.
  [[nodiscard]] Vector<T> take(Vector<T> u, int step, const T& t, const T& dt);

  /// The interpolant of `u` at the points, but the boundary data of time `t` on the faces.
  [[nodiscard]] Vector<T> interpolate(const Vector<T>& u, const PointSet<T>& points, const T& t);

  /// Warns, and returns true, if the nodes are too far apart for a viscous layer of `u`.
  [[nodiscard]] bool warn_if_unresolved(const Vector<T>& u, int step) const;

 private:
  /// At each node.
  struct Motion {
    Matrix<T> velocity;    ///< `f'(u)`, in a column.
    Vector<T> divergence;  ///< `div f'(u)`.
    Vector<T> transport;   ///< `f'(u) . grad u`.
  };

  [[nodiscard]] const PointSet<T>& nodes() const { return stencils_.data().points(); }
  [[nodiscard]] bool on_face(const Point<T>& x) const;
  [[nodiscard]] Point<T> velocity(const T& u) const;
  [[nodiscard]] Motion motion(const Vector<T>& u) const;
  [[nodiscard]] T boundary(const Point<T>& x, const T& t);
  void impose_boundary(Vector<T>& u, const T& t);
  [[nodiscard]] Vector<T> forcing(const T& t) const;
  [[nodiscard]] int substeps(const Vector<T>& u, const T& dt) const;

  /// At each inner node `x`, the `v` with `v = (op s)(x - tau f'(v))`, where `s` interpolates `u`;
  /// NaN if Newton's method finds none.
  [[nodiscard]] Vector<T> trace(const Vector<T>& u, const DifferentialOperator<T>& op,
                                const T& tau) const;

  /// Solves `u_t = eps Laplacian u + F` from `t` to `t + tau`, with `u_t = face_rate` on the faces.
  void diffuse(Vector<T>& u, const Vector<T>& face_rate, const T& t, const T& tau);

  const Box<T>& domain_;
  const ViscousConservationLaw<T>& equation_;
  const BackwardCharacteristicsOptions<T>& options_;
  BlowUpCheck<T>& check_;
  Stencils<T> stencils_;
  /// The partial derivative along each axis, then the Laplacian.
  std::vector<StencilMatrix<T>> derivatives_;
  std::vector<int> inner_;
  std::vector<int> faces_;
  /// Gershgorin's bound on the spectral radius of `eps Laplacian`.
  T stiffness_ = 0;
};

}  // namespace radialis::detail
