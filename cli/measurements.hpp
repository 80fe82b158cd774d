#pragma once

#include "cli/coverage.hpp"
#include "radialis/approximation/axis_map.hpp"
#include "radialis/approximation/gram_matrix.hpp"
#include "radialis/approximation/lebesgue.hpp"
#include "radialis/approximation/local_interpolant.hpp"
#include "radialis/approximation/spectrum.hpp"
#include "radialis/geometry/spacing.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/symmetric_eigen.hpp"

// The quantities of `diagnose`, in the flat coordinates of an `AxisMap`.

namespace radialis::cli {

/// The nodes' box, with the whole of each period.
template <Real T>
Box<T> periodic_box(const AxisMap<T>& axes, const PointSet<T>& nodes) {
  Box<T> box = nodes.bounding_box();
  for (int axis = 0; axis < box.dimension(); ++axis) {
    if (axes.periods()[axis] > 0) box.upper[axis] = box.lower[axis] + axes.periods()[axis];
  }
  return box;
}

/// The nodes and their images a period to either side, among which distances are plain ones.
template <Real T>
PointSet<T> with_images(const AxisMap<T>& axes, PointSet<T> nodes) {
  for (int axis = 0; axis < nodes.dimension(); ++axis) {
    if (axes.periods()[axis] == 0) continue;
    Matrix<T> x = nodes.coordinates().replicate(1, 3);
    x.row(axis).head(nodes.size()).array() -= axes.periods()[axis];
    x.row(axis).tail(nodes.size()).array() += axes.periods()[axis];
    nodes = PointSet<T>(std::move(x));
  }
  return nodes;
}

template <Real T>
void require_room_for_diagnosis(const PointSet<T>& nodes) {
  require_memory(3 * array_bytes<T>(nodes.size(), nodes.size()),
                 fmt::format("the diagnosis of a dense system on {} nodes", nodes.size()),
                 Message("diagnose local stencils, such as ", Remedy{Setting::kNeighbours, "30"}));
}

template <Real T>
struct Spacing {
  T separation;
  /// Where maxima are taken.
  ConvexRegion<T> region;
  Maximum<T> hole;
  bool is_exact = true;
};

template <Real T>
Spacing<T> measure_spacing(const AxisMap<T>& axes, const PointSet<T>& nodes, bool over_box) {
  if (axes.geographic()) {
    const Coverage<T> coverage(nodes, over_box);
    return {coverage.separation(), coverage.region(), coverage.largest_hole(), coverage.is_whole()};
  }
  const PointSet<T> images = with_images(axes, nodes);
  const T separation = separation_distance(images);
  const ConvexRegion<T> region =
      over_box ? ConvexRegion<T>::box(periodic_box(axes, nodes)) : ConvexRegion<T>::hull(nodes);
  return {separation, region, fill_distance(images, region)};
}

template <Real T>
struct Lebesgue {
  BatchFunction<T> function;
  Maximum<T> peak;
  T condition;
  std::optional<T> solver_condition;  ///< Of a global system.
};

template <Real T>
Lebesgue<T> measure_stencils(const AxisMap<T>& axes, const PointSet<T>& nodes,
                             const StencilOptions<T>& options, const ConvexRegion<T>& region) {
  const auto stencils = std::make_shared<Stencils<T>>(nodes, options, axes.metric(nodes));
  return {[stencils](const PointSet<T>& x) { return local_lebesgue_function(*stencils, x); },
          local_lebesgue_constant(*stencils, region),
          stencil_condition(*stencils, nodes),
          {}};
}

template <Real T>
Lebesgue<T> measure_system(const AxisMap<T>& axes, const PointSet<T>& nodes,
                           const Kernel<T>& kernel, int degree, const ConvexRegion<T>& region) {
  const auto basis =
      std::make_shared<LagrangeBasis<T>>(nodes, InterpolantOptions<T>{kernel, degree}, axes);
  return {[basis](const PointSet<T>& x) { return basis->lebesgue_function(x); },
          basis->lebesgue_constant(region),
          spectral_condition(symmetric_eigenvalues(
              gram_matrix_with<T>(axes.bent_polynomials(degree), kernel, axes.bent(nodes)))),
          basis->system().condition()};
}

}  // namespace radialis::cli
