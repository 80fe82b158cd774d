#include "radialis/geometry/detail/qhull_cells.hpp"

#include <libqhull_r/libqhull_r.h>

#include <algorithm>
#include <cstdio>
#include <memory>
#include <numeric>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

/// One run of Qhull, whose messages go to memory and not to the terminal.
class QhullRun {
 public:
  QhullRun() : messages_(open_memstream(&text_, &length_)) {
    require<Error>(messages_ != nullptr, "there is no memory left for Qhull");
    qh_zero(state_.get(), messages_);
  }

  ~QhullRun() {
    int blocks = 0;
    int bytes = 0;
    qh_freeqhull(state_.get(), 0);
    qh_memfreeshort(state_.get(), &blocks, &bytes);
    std::fclose(messages_);
    std::free(text_);
  }

  QhullRun(const QhullRun&) = delete;
  QhullRun& operator=(const QhullRun&) = delete;

  /// `points` must outlive the result.
  qhT* solve(Matrix<double>& points, std::string options) {
    const int status =
        qh_new_qhull(state_.get(), static_cast<int>(points.rows()), static_cast<int>(points.cols()),
                     points.data(), 0, options.data(), nullptr, messages_);
    if (status == 0) return state_.get();
    std::fflush(messages_);
    const std::string text(text_, length_);
    const std::size_t start = std::min(text.find("QH6"), text.size());
    throw NumericalFailure(fmt::format(
        "Qhull failed on {} nodes, which may be nearly flat or nearly coincide (status {}): {}",
        points.cols(), status, text.substr(start, text.find('\n', start) - start)));
  }

 private:
  std::unique_ptr<qhT> state_ = std::make_unique<qhT>();
  char* text_ = nullptr;
  std::size_t length_ = 0;
  std::FILE* messages_;
};

/// Qhull starts at dimension 2.
std::vector<std::vector<int>> cells_on_a_line(const Matrix<double>& x, CellKind kind) {
  std::vector<int> order(x.cols());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](int i, int j) { return x(0, i) < x(0, j); });
  const auto same = [&](int i, int j) { return x(0, i) == x(0, j); };
  order.erase(std::unique(order.begin(), order.end(), same), order.end());
  if (kind == CellKind::kHullFacet) return {{order.front()}, {order.back()}};
  std::vector<std::vector<int>> cells;
  for (std::size_t k = 1; k < order.size(); ++k) cells.push_back({order[k - 1], order[k]});
  return cells;
}

std::vector<std::vector<int>> cells_in_space(Matrix<double>& points, CellKind kind) {
  // Qz adds a point at infinity, without which nodes on one sphere would lift to a flat set.
  const bool hull = kind == CellKind::kHullFacet || kind == CellKind::kJoggledHullFacet;
  std::string options = hull ? "qhull Pp" : "qhull Pp d Qbb Qz Q12";
  if (kind == CellKind::kJoggledHullFacet) options += " QJ";
  if (kind == CellKind::kDelaunaySimplex) options += " Qt";
  QhullRun run;
  qhT* qh = run.solve(points, options);
  std::vector<std::vector<int>> cells;
  for (facetT* facet = qh->facet_list; facet != nullptr && facet->next != nullptr;
       facet = facet->next) {
    if (!hull && facet->upperdelaunay) continue;
    std::vector<int> corners(qh_setsize(qh, facet->vertices));
    for (std::size_t k = 0; k < corners.size(); ++k) {
      corners[k] = qh_pointid(qh, SETelemt_(facet->vertices, k, vertexT)->point);
    }
    if (std::ranges::max(corners) < points.cols()) cells.push_back(std::move(corners));
  }
  return cells;
}

}  // namespace

std::vector<std::vector<int>> qhull_cells(Matrix<double> points, CellKind kind) {
  auto cells = points.rows() == 1 ? cells_on_a_line(points, kind) : cells_in_space(points, kind);
  for (std::vector<int>& corners : cells) std::ranges::sort(corners);
  std::ranges::sort(cells);
  return cells;
}

}  // namespace radialis::detail
