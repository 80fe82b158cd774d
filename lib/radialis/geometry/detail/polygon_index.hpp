#pragma once

#include <vector>

#include "radialis/geometry/detail/region.hpp"

namespace radialis::detail {

/// Tests points against a polygon, in a time that grows with the edges at the point's height and
/// not with all of them: a tree over runs of consecutive edges holds the heights that each spans.
class PolygonIndex {
 public:
  explicit PolygonIndex(std::vector<Place> vertices) : vertices_(std::move(vertices)) {
    vertices_.push_back(vertices_.front());
    spans_.resize(4 * vertices_.size() / kRun + 4);
    build(1, 0, edges());
  }

  /// A ray from a point inside crosses an odd number of edges.
  [[nodiscard]] bool contains(const Place& x) const { return crosses_odd(x, 1, 0, edges()); }

 private:
  /// So many edges are scanned faster than they are split.
  static constexpr std::size_t kRun = 8;

  struct Span {
    double low;
    double high;
    double right;
  };

  [[nodiscard]] std::size_t edges() const { return vertices_.size() - 1; }

  void build(std::size_t at, std::size_t begin, std::size_t end) {
    Span span{vertices_[end].y(), vertices_[end].y(), vertices_[end].x()};
    for (std::size_t k = begin; k < end; ++k) {
      span = {std::min(span.low, vertices_[k].y()), std::max(span.high, vertices_[k].y()),
              std::max(span.right, vertices_[k].x())};
    }
    spans_[at] = span;
    if (end - begin <= kRun) return;
    build(2 * at, begin, (begin + end) / 2);
    build(2 * at + 1, (begin + end) / 2, end);
  }

  [[nodiscard]] bool crosses_odd(const Place& x, std::size_t at, std::size_t begin,
                                 std::size_t end) const {
    const Span& span = spans_[at];
    if (x.y() < span.low || x.y() >= span.high || x.x() > span.right) return false;
    if (end - begin > kRun) {
      return crosses_odd(x, 2 * at, begin, (begin + end) / 2) !=
             crosses_odd(x, 2 * at + 1, (begin + end) / 2, end);
    }
    bool odd = false;
    for (std::size_t k = begin; k < end; ++k) {
      const Place& a = vertices_[k];
      const Place& b = vertices_[k + 1];
      if ((a.y() > x.y()) != (b.y() > x.y()) &&
          x.x() < a.x() + (x.y() - a.y()) * (b.x() - a.x()) / (b.y() - a.y())) {
        odd = !odd;
      }
    }
    return odd;
  }

  std::vector<Place> vertices_;  ///< The first again at the end.
  std::vector<Span> spans_;      ///< The halves of run `k` are `2k` and `2k + 1`.
};

}  // namespace radialis::detail
