#include "cli/grid.hpp"

#include "harness/command_line.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis::cli {

std::vector<int> parse_grid(const std::string& text, int dimension) {
  std::vector<int> sides;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find_first_of("xX,", start), text.size());
    sides.push_back(
        parse_integer(text.substr(start, end - start), "each side of --grid, as in 200x100,"));
    start = end + 1;
  }
  if (sides.size() == 1) sides.resize(dimension, sides.front());
  require(std::ssize(sides) == dimension,
          "--grid {} has {} sides, but the nodes have {} coordinates. To choose columns, give "
          "--coordinates and --values",
          text, sides.size(), dimension);
  return sides;
}

SimplexTable grid_simplices(const std::vector<int>& sides) {
  struct Direction {
    int stride;
    int cells;
  };
  std::vector<Direction> axes;
  Index points = 1;
  Index count = 1;
  for (auto side = sides.rbegin(); side != sides.rend(); points *= *side++) {
    if (*side == 1) continue;
    axes.push_back({static_cast<int>(points), *side - 1});
    count *= (*side - 1) * std::ssize(axes);
  }
  if (axes.empty()) return {};
  require_memory(array_bytes<float>(std::ssize(axes) + 1, count), "the mesh of the grid",
                 "use a coarser grid, or write CSV");
  SimplexTable simplices(axes.size() + 1, count);
  const auto by_stride = [](const Direction& a, const Direction& b) { return a.stride < b.stride; };
  Index next = 0;
  for (int corner = 0; corner < points; ++corner) {
    const auto on_far_face = [&](const Direction& a) {
      return corner / a.stride % (a.cells + 1) == a.cells;
    };
    if (std::ranges::any_of(axes, on_far_face)) continue;
    // A simplex for each order in which the axes lead to the opposite corner.
    do {
      simplices(0, next) = corner;
      for (Index k = 0; k < std::ssize(axes); ++k) {
        simplices(k + 1, next) = simplices(k, next) + axes[k].stride;
      }
      // An odd order gives a mirror image, which VTK would count as a negative volume.
      bool mirrored = false;
      for (auto a = axes.begin(); a != axes.end(); ++a) {
        for (auto b = a + 1; b != axes.end(); ++b) mirrored ^= by_stride(*a, *b);
      }
      if (mirrored) std::swap(simplices(0, next), simplices(1, next));
      ++next;
    } while (std::next_permutation(axes.begin(), axes.end(), by_stride));
  }
  return simplices;
}

}  // namespace radialis::cli
