#pragma once

#include <cstdint>

#include "radialis/geometry/sphere.hpp"

namespace radialis {

/// The Fibonacci lattice (Swinbank and Purser 2006): node `i`, from 0, has
/// `z = 1 - (2 i + 1) / count` and lies a golden angle east of the one before.
template <Real T>
PointSet<T> fibonacci_nodes(Index count);

/// The `10 k^2 + 2` nodes that cut each edge of an icosahedron into `k` equal arcs. The node of a
/// face with the barycentric coordinates `b` lies along `sum_j sin(b_j theta) v_j`, for the corners
/// `v_j` and the angle `theta` between them. Two corners are the poles.
template <Real T>
PointSet<T> icosahedral_nodes(int k);

/// The points after a rotation about the origin that is uniformly random, and the same for a seed
/// in every precision.
template <Real T>
PointSet<T> turned_at_random(const PointSet<T>& points, std::uint64_t seed);

namespace detail {

/// Archimedes' map from the unit square to the sphere, which keeps areas in proportion. The first
/// coordinate is the longitude in turns, and the second runs from the north pole to the south.
template <Real T>
PointSet<T> wrapped_on_sphere(const PointSet<T>& square_points);

}  // namespace detail
}  // namespace radialis
