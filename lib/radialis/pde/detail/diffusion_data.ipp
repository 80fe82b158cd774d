#include "radialis/numeric/instantiate.hpp"
#include "radialis/pde/detail/diffusion_data.hpp"
#include "radialis/pde/detail/faces.hpp"

namespace radialis::detail {

/// How many faces of the `box` the nodes on them span, along each of their axes. A disc touches
/// each face of its bounding box, but only with a short arc.
template <Real T>
int spanned_faces(const PointSet<T>& nodes, const Box<T>& box, const Backend& backend) {
  const int d = box.dimension();
  const T margin = face_margin(box);
  int spanned = 0;
  for (int face = 0; face < 2 * d; ++face) {
    const int across = face / 2;
    const T& level = (face % 2 == 0 ? box.lower : box.upper)[across];
    Box<T> reach{box.upper, box.lower};
    for (Index i = 0; i < nodes.size(); ++i) {
      if (abs(nodes[i][across] - level) > margin) continue;
      reach = {reach.lower.cwiseMin(nodes[i]), reach.upper.cwiseMax(nodes[i])};
    }
    bool spans = true;
    for (int axis = 0; axis < d; ++axis) {
      const T span = backend.largest(reach.upper[axis]) + backend.largest<T>(-reach.lower[axis]);
      // Three nodes in the middles of a face's thirds span two of them; an L has faces of a half.
      spans = spans && (axis == across || 5 * span > 3 * (box.upper[axis] - box.lower[axis]));
    }
    spanned += spans ? 1 : 0;
  }
  return spanned;
}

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
  const int faces = 2 * box.dimension();
  const int spanned = equation.on_boundary ? faces : spanned_faces(nodes, box, backend);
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
  if (spanned == faces) return;
  const std::string fault = fmt::format(
      "the nodes cover only {} of the {} faces of their bounding box, so that is not the domain: "
      "give `on_boundary` and `inside`, or state a `TransportProblem`",
      spanned, faces);
  if (spanned == 0) throw InvalidInput(fault);
  if (backend.leads()) warn(fault);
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
        step.allow_value(values[i]);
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
