#include "radialis/geometry/sphere_nodes.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/random.hpp"

namespace radialis {
namespace detail {

template <Real T>
PointSet<T> wrapped_on_sphere(const PointSet<T>& square_points) {
  Matrix<T> x(3, square_points.size());
  for (Index i = 0; i < x.cols(); ++i) {
    const T longitude = 2 * pi<T>() * square_points[i][0];
    const T share = square_points[i][1];
    const T radius = 2 * sqrt(share * (1 - share));
    x.col(i) = point<T>({radius * cos(longitude), radius * sin(longitude), 1 - 2 * share});
  }
  return PointSet<T>(std::move(x));
}

template <Real T>
void require_room_on_sphere(Index count) {
  require_memory(array_bytes<T>(8, count), fmt::format("a set of {} nodes", count),
                 "use fewer nodes");
}

/// The poles, and between them two rings of five.
template <Real T>
std::vector<Point<T>> icosahedron_corners() {
  std::vector<Point<T>> corners{point<T>({T(0), T(0), T(1)}), point<T>({T(0), T(0), T(-1)})};
  const T height = 1 / sqrt(T(5));
  for (int k = 0; k < 10; ++k) {
    const T longitude = k * pi<T>() / 5;
    corners.push_back(point<T>({2 * height * cos(longitude), 2 * height * sin(longitude),
                                k % 2 == 0 ? height : T(-height)}));
  }
  return corners;
}

RADIALIS_INSTANTIATE_FUNCTION(wrapped_on_sphere)

}  // namespace detail

template <Real T>
PointSet<T> fibonacci_nodes(Index count) {
  require(count >= 1, "cannot make {} nodes", count);
  detail::require_room_on_sphere<T>(count);
  const T golden_turn = (3 - sqrt(T(5))) / 2;
  Matrix<T> x(2, count);
  for (Index i = 0; i < count; ++i) {
    const T turns = T(i) * golden_turn;
    x(0, i) = turns - floor(turns);
    x(1, i) = T(2 * i + 1) / T(2 * count);
  }
  return detail::wrapped_on_sphere(PointSet<T>(std::move(x)));
}

template <Real T>
PointSet<T> icosahedral_nodes(int k) {
  constexpr int kMostParts = 10'000;
  require(k >= 1 && k <= kMostParts, "an icosahedron's edge takes 1 to {} parts, not {}",
          kMostParts, k);
  detail::require_room_on_sphere<T>(Index{10} * k * k);
  const std::vector<Point<T>> v = detail::icosahedron_corners<T>();
  std::vector<T> sines(k + 1);
  for (int j = 0; j <= k; ++j) sines[j] = sin(j * atan(T(2)) / k);
  std::vector<Point<T>> nodes = v;
  const auto adjacent = [&](int a, int b) { return v[a].dot(v[b]) > 0; };
  const auto add = [&](const Point<T>& x) { nodes.push_back(detail::unit_vector(x)); };
  const auto fill_face = [&](int a, int b, int c) {
    for (int i = 1; i < k; ++i) {
      for (int j = 1; i + j < k; ++j) {
        add(sines[i] * v[a] + sines[j] * v[b] + sines[k - i - j] * v[c]);
      }
    }
  };
  const auto corners = static_cast<int>(v.size());
  for (int a = 0; a < corners; ++a) {
    for (int b = a + 1; b < corners; ++b) {
      if (!adjacent(a, b)) continue;
      for (int i = 1; i < k; ++i) add(sines[i] * v[a] + sines[k - i] * v[b]);
      for (int c = b + 1; c < corners; ++c) {
        if (adjacent(a, c) && adjacent(b, c)) fill_face(a, b, c);
      }
    }
  }
  return {3, nodes};
}

template <Real T>
PointSet<T> turned_at_random(const PointSet<T>& points, std::uint64_t seed) {
  require(points.dimension() == 3, "only points in space can be turned, not in dimension {}",
          points.dimension());
  // A spin about the poles, and then the north pole goes to a uniformly random place.
  Random random(seed);
  const T spin = 2 * pi<T>() * random.uniform<T>();
  const Point<T> pole =
      detail::wrapped_on_sphere(PointSet<T>{{random.uniform<T>(), random.uniform<T>()}})[0];
  const Matrix<T> plane = east_and_north(pole);
  const Point<T> first = T(cos(spin)) * plane.col(0) + T(sin(spin)) * plane.col(1);
  const Point<T> second = T(cos(spin)) * plane.col(1) - T(sin(spin)) * plane.col(0);
  Matrix<T> x(3, points.size());
  for (Index i = 0; i < x.cols(); ++i) {
    x.col(i) = points[i][0] * first + points[i][1] * second + points[i][2] * pole;
  }
  return PointSet<T>(std::move(x));
}

RADIALIS_INSTANTIATE_FUNCTION(fibonacci_nodes)
RADIALIS_INSTANTIATE_FUNCTION(icosahedral_nodes)
RADIALIS_INSTANTIATE_FUNCTION(turned_at_random)

}  // namespace radialis
