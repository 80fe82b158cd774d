#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/advection_diffusion.hpp"

namespace radialis::detail {

template <Real T>
DiffusionOnNodes<T>::DiffusionOnNodes(PointSet<T> all_nodes, AdvectionDiffusion<T> problem)
    : nodes(std::move(all_nodes)), equation(std::move(problem)) {
  require(equation.diffusivity >= 0 && isfinite(equation.diffusivity),
          "the diffusivity must be 0 or positive, not {}", to_double(equation.diffusivity));
  require(equation.flow.velocity || equation.flow.departure,
          "the flow has no velocity to trace departure points with");
  if (!equation.inflow) equation.inflow = equation.boundary;
  if (!equation.inside) equation.inside = in_bounding_box(nodes, +1);
  const PointPredicate<T> off_the_faces = in_bounding_box(nodes, -1);
  for (Index i = 0; i < nodes.size(); ++i) {
    on_boundary.push_back(equation.on_boundary ? equation.on_boundary(nodes[i])
                                               : !off_the_faces(nodes[i]));
  }
  const Index count = std::count(on_boundary.begin(), on_boundary.end(), true);
  require(count > 0, "no node lies on the boundary: check `on_boundary`");
  require(count < nodes.size(), "every node lies on the boundary: add inner nodes");
  // Any cloud touches each face of its bounding box, but that does not make the box its domain.
  require(equation.on_boundary || nodes.dimension() == 1 || count > 2 * nodes.dimension(),
          "only {} nodes lie on the faces of the bounding box: put nodes on the boundary, and name "
          "them with `on_boundary` unless the domain is that box",
          count);
}

template <Real T>
Vector<T> DiffusionOnNodes<T>::right_side(Vector<T> values, int step, const T& t, const T& dt,
                                          BlowUpCheck<T>& check, const T& weight) const {
  T largest_increment = 0;
  Point<T> x;
  for (Index i = 0; i < nodes.size(); ++i) {
    if (on_boundary[i]) {
      x = nodes[i];
      values[i] = equation.boundary ? equation.boundary(x, t) : T(0);
      check.allow_value(values[i]);
    } else if (equation.forcing) {
      x = nodes[i];
      const T increment = dt * equation.forcing(x, t);
      values[i] += weight * increment;
      if (isnan(increment) || abs(increment) > largest_increment)
        largest_increment = abs(increment);
    }
  }
  check.allow_increase(largest_increment);
  check.check(step, t, nodes, values);
  return values;
}

RADIALIS_INSTANTIATE_CLASS(DiffusionOnNodes)

}  // namespace radialis::detail
