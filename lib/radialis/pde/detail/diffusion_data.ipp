#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/diffusion_data.hpp"
#include "radialis/pde/detail/faces.hpp"

namespace radialis::detail {

template <Real T>
DiffusionData<T>::DiffusionData(const PointSet<T>& nodes, const Box<T>& box,
                                AdvectionDiffusion<T> problem, const Backend& backend)
    : equation(std::move(problem)) {
  require(equation.diffusivity >= 0 && isfinite(equation.diffusivity),
          "the diffusivity must be 0 or positive, not {}", to_double(equation.diffusivity));
  require(equation.flow.velocity || equation.flow.departure,
          "the flow has no velocity to trace departure points with");
  // Any cloud touches each face of its bounding box, but that does not make the box its domain.
  const std::uint64_t by_chance =
      equation.on_boundary || box.dimension() == 1 ? 0 : 2 * box.dimension();
  if (!equation.inflow) equation.inflow = equation.boundary;
  if (!equation.inside) equation.inside = within(box);
  if (!equation.on_boundary) equation.on_boundary = on_faces(box);
  backend.together([&] {
    for (Index i = 0; i < nodes.size(); ++i) on_boundary.push_back(equation.on_boundary(nodes[i]));
  });
  const std::uint64_t all = backend.count(nodes.size());
  const std::uint64_t outer =
      backend.count(std::count(on_boundary.begin(), on_boundary.end(), true));
  require(outer > by_chance && outer < all,
          "{} of {} nodes lie on the boundary: put nodes both on it and inside, and name the "
          "former with `on_boundary` unless the domain is their bounding box",
          outer, all);
}

template <Real T>
Vector<T> DiffusionData<T>::right_side(Vector<T> values, const PointSet<T>& nodes,
                                       const Step<T>& step, const T& t, const T& weight) const {
  T largest_increment = 0;
  step.backend.together([&] {
    Point<T> x;
    for (Index i = 0; i < nodes.size(); ++i) {
      if (on_boundary[i]) {
        x = nodes[i];
        values[i] = equation.boundary ? equation.boundary(x, t) : T(0);
        step.growth.allow_value(values[i]);
      } else if (equation.forcing) {
        x = nodes[i];
        const T increment = step.dt * equation.forcing(x, t);
        values[i] += weight * increment;
        if (isnan(increment) || abs(increment) > largest_increment) {
          largest_increment = abs(increment);
        }
      }
    }
  });
  step.allow_increase(largest_increment);
  step.check(nodes, values);
  return values;
}

RADIALIS_INSTANTIATE_CLASS(DiffusionData)

}  // namespace radialis::detail
