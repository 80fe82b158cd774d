#pragma once

#include <array>
#include <string_view>

#include "radialis/geometry/domain.hpp"

namespace radialis {

/// How the inner nodes of a domain are spread. Those of the boundary are always even. On the
/// sphere a grid is icosahedral, what is jittered is a Fibonacci lattice, and the seed turns every
/// layout at random.
enum class Layout {
  kFill,      ///< `Domain::fill_count`: scattered and quasi-uniform.
  kJittered,  ///< A grid, with each coordinate moved by up to a quarter of a spacing.
  kHalton,    ///< Halton's (1960) sequence, shifted at random by the seed.
  kRandom,    ///< Independent uniform points, which leave gaps and clusters.
  kGrid,
  kFibonacci,    ///< On the sphere alone, where it is `kFill`.
  kIcosahedral,  ///< On the sphere alone, where it is `kGrid`.
};

/// Those that every domain has.
inline constexpr std::array kLayouts{Layout::kFill, Layout::kJittered, Layout::kHalton,
                                     Layout::kRandom, Layout::kGrid};

/// `fill`, `jittered`, `halton`, `random`, `grid`, `fibonacci` or `icosahedral`.
std::string layout_name(Layout layout);
Layout parse_layout(std::string_view name);

/// About `count` nodes: exactly so many for `kFill`, on a box for `kHalton` and `kRandom`, and on
/// the sphere for all but the icosahedral ones.
template <Real T>
DomainNodes<T> place_nodes(const Domain<T>& domain, Index count, Layout layout = Layout::kFill,
                           std::uint64_t seed = 1);

/// Nodes of your own, reordered so that the inner ones come first. Those on the boundary, to about
/// 1e-10 of the domain's size, get its normals and labels. Throws `InvalidInput` for one outside.
/// On the sphere, it is `DomainNodes::on_sphere`.
template <Real T>
DomainNodes<T> classify_nodes(const Domain<T>& domain, const PointSet<T>& points);

}  // namespace radialis
