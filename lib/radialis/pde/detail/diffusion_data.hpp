#pragma once

#include "radialis/pde/advection_diffusion.hpp"
#include "radialis/pde/detail/stepper.hpp"

namespace radialis::detail {

/// An advection-diffusion problem on given nodes, checked, and with its defaults filled in.
template <Real T>
class DiffusionData {
 public:
  /// `box` bounds the nodes of all processes.
  DiffusionData(const PointSet<T>& nodes, const Box<T>& box, AdvectionDiffusion<T> problem,
                const Backend& backend = Backend());

  /// The data of an implicit step: `values + weight dt f` at the inner nodes and `g` at the others,
  /// at time `t`. They are checked for growth as a result of `step` would be.
  [[nodiscard]] Vector<T> right_side(Vector<T> values, const PointSet<T>& nodes,
                                     const Step<T>& step, const T& t, const T& weight = 1) const;

  AdvectionDiffusion<T> equation;
  std::vector<bool> on_boundary;
};

}  // namespace radialis::detail
