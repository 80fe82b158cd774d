#include "radialis/geometry/detail/pair_tree.hpp"

#include <numeric>

#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

class PairTreeBuilder {
 public:
  using Cell = PairTree::Cell;
  using Range = PairTree::Range;

  PairTreeBuilder(PairTree& tree, const FarCosts& costs)
      : tree_(tree), costs_(costs), dimension_(static_cast<int>(tree.sources.x.rows())) {}

  void run() {
    tree_.levels.push_back(root());
    touching_ = {{0}};
    near_ = {{}};
    while (!touching_.empty()) divide();
  }

 private:
  using Lists = std::vector<std::vector<int>>;

  /// Its corner and width have few bits, so that the centres of all cells are exact.
  PairTree::Level root() {
    const Matrix<double>& y = tree_.sources.x;
    const Matrix<double>& x = tree_.targets.x;
    Vector<double> lower = y.rowwise().minCoeff().cwiseMin(x.rowwise().minCoeff());
    const Vector<double> upper = y.rowwise().maxCoeff().cwiseMax(x.rowwise().maxCoeff());
    const double extent = (upper - lower).maxCoeff();
    require(isfinite(4 * extent), "the points lie too far apart for a fast sum");
    const double unit = std::isnormal(extent / 64) ? std::ldexp(1.0, std::ilogb(extent) - 5) : 1;
    lower = (lower / unit).array().floor() * unit;
    const double width = std::max(1.0, std::ceil((upper - lower).maxCoeff() / unit)) * unit;
    least_width_ = std::ldexp(max_norm(lower) + width, -40);
    Cell cell{.sources = {0, static_cast<int>(y.cols())},
              .targets = {0, static_cast<int>(x.cols())}};
    for (int axis = 0; axis < dimension_; ++axis) cell.centre[axis] = lower[axis] + width / 2;
    return {width, {cell}, {}, {}};
  }

  static double pairs(const Cell& target, const Cell& source) {
    return static_cast<double>(target.targets.size()) * source.sources.size();
  }

  /// Moves the points below the `middle` to the front, and returns where the others start.
  static int partition(PairTree::Sorted& points, Range range, int axis, double middle) {
    for (;;) {
      while (range.size() > 0 && points.x(axis, range.begin) < middle) ++range.begin;
      while (range.size() > 0 && !(points.x(axis, range.end - 1) < middle)) --range.end;
      if (range.size() == 0) return range.begin;
      points.x.col(range.begin).swap(points.x.col(range.end - 1));
      std::swap(points.original[range.begin], points.original[range.end - 1]);
    }
  }

  /// Those that hold a point.
  std::vector<Cell> children_of(const Cell& cell, double width) {
    std::vector<Cell> parts{{cell.centre, cell.sources, cell.targets}};
    for (int axis = 0; axis < dimension_; ++axis) {
      for (Cell low : std::exchange(parts, {})) {
        Cell high = low;
        low.sources.end = high.sources.begin =
            partition(tree_.sources, high.sources, axis, cell.centre[axis]);
        low.targets.end = high.targets.begin =
            partition(tree_.targets, high.targets, axis, cell.centre[axis]);
        low.centre[axis] -= width / 4;
        high.centre[axis] += width / 4;
        high.side |= 1 << axis;
        for (const Cell& half : {low, high}) {
          if (half.sources.size() + half.targets.size() > 0) parts.push_back(half);
        }
      }
    }
    return parts;
  }

  /// What a pair of children would cost; infinite if no further level pays.
  double cost_of_children() {
    // A point enters or leaves an expansion at about the cost of this many pairs.
    constexpr int kLeastPartners = 100;
    constexpr double kLeastPairs = 1000;
    const PairTree::Level& level = tree_.levels.back();
    const Cell& all = tree_.levels.front().cells.front();
    if (std::min(all.sources.size(), all.targets.size()) < kLeastPartners ||
        level.width < least_width_) {
      return infinity<double>();
    }
    double at_stake = 0;
    for (std::size_t t = 0; t < touching_.size(); ++t) {
      for (const int s : touching_[t]) {
        const double count = pairs(level.cells[t], level.cells[s]);
        if (count > kLeastPairs) at_stake += count;
      }
    }
    if (at_stake == 0) return infinity<double>();
    const double cost = costs_.typical(level.width / 2);
    return at_stake > costs_.preparation * cost ? cost : infinity<double>();
  }

  /// Leaves in `touching_` the pairs that are worth halving, and returns the children of their
  /// cells.
  std::vector<std::vector<Cell>> choose_pairs() {
    const double cost = cost_of_children();
    const std::vector<Cell>& cells = tree_.levels.back().cells;
    const auto keep_pairs = [&](const std::function<bool(std::size_t, int)>& pays) {
      std::vector<bool> involved(cells.size());
      for (std::size_t t = 0; t < cells.size(); ++t) {
        for (const int s : std::exchange(touching_[t], {})) {
          const bool kept = pays(t, s);
          (kept ? touching_ : near_)[t].push_back(s);
          if (kept) involved[t] = involved[s] = true;
        }
      }
      return involved;
    };
    const std::vector<bool> tried =
        keep_pairs([&](std::size_t t, int s) { return pairs(cells[t], cells[s]) > 2 * cost; });
    std::vector<std::vector<Cell>> children(cells.size());
    parallel_for(std::ssize(cells), 1 + std::ssize(cells) / 64, [&](Index begin, Index end) {
      for (Index k = begin; k < end; ++k) {
        if (tried[k]) children[k] = children_of(cells[k], tree_.levels.back().width);
      }
    });
    const std::vector<bool> halved = keep_pairs([&](std::size_t t, int s) {
      return pairs(cells[t], cells[s]) > cost * children[t].size() * children[s].size();
    });
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (!halved[k]) children[k].clear();
    }
    return children;
  }

  static Range append(std::vector<int>& all, const std::vector<int>& more) {
    all.insert(all.end(), more.begin(), more.end());
    return {static_cast<int>(all.size() - more.size()), static_cast<int>(all.size())};
  }

  /// Finishes the last level, and starts the next if there is one.
  void divide() {
    const std::vector<std::vector<Cell>> children = choose_pairs();
    PairTree::Level& level = tree_.levels.back();
    PairTree::Level next{level.width / 2, {}, {}, {}};
    for (std::size_t k = 0; k < level.cells.size(); ++k) {
      level.cells[k].near = append(level.near, near_[k]);
      level.cells[k].children.begin = static_cast<int>(next.cells.size());
      next.cells.insert(next.cells.end(), children[k].begin(), children[k].end());
      level.cells[k].children.end = static_cast<int>(next.cells.size());
    }
    const Lists parents = std::exchange(touching_, Lists(next.cells.size()));
    near_.assign(next.cells.size(), {});
    for (std::size_t k = 0; k < level.cells.size(); ++k) {
      for (int t = level.cells[k].children.begin; t < level.cells[k].children.end; ++t) {
        next.cells[t].far.begin = static_cast<int>(next.far.size());
        for (const int parent : parents[k]) sort_partners(next, t, level.cells[parent].children);
        next.cells[t].far.end = static_cast<int>(next.far.size());
      }
    }
    if (!next.cells.empty()) tree_.levels.push_back(std::move(next));
  }

  void sort_partners(PairTree::Level& level, int t, Range partners) {
    for (int s = partners.begin; s < partners.end; ++s) {
      const double count = pairs(level.cells[t], level.cells[s]);
      if (count == 0) continue;
      const Triple offset = level.offset(level.cells[t], level.cells[s]);
      if (std::ranges::all_of(offset, [](int cells) { return std::abs(cells) <= 1; })) {
        touching_[t].push_back(s);
      } else {
        (count > costs_.at(level.width, offset) ? level.far : near_[t]).push_back(s);
      }
    }
  }

  PairTree& tree_;
  const FarCosts& costs_;
  int dimension_;
  double least_width_ = 0;
  Lists touching_;  ///< For each cell of the last level, its undecided source cells.
  Lists near_;
};

PairTree::Sorted still_unsorted(const PointSet<double>& points) {
  std::vector<int> original(points.size());
  std::iota(original.begin(), original.end(), 0);
  return {points.coordinates(), std::move(original)};
}

}  // namespace

Triple PairTree::Level::offset(const Cell& target, const Cell& source) const {
  Triple steps{};
  for (std::size_t axis = 0; axis < steps.size(); ++axis) {
    // Centres are exact, and so is this.
    steps[axis] = static_cast<int>((target.centre[axis] - source.centre[axis]) / width);
  }
  return steps;
}

PairTree::PairTree(const PointSet<double>& given_sources, const PointSet<double>& given_targets,
                   const FarCosts& costs)
    : sources(still_unsorted(given_sources)), targets(still_unsorted(given_targets)) {
  PairTreeBuilder(*this, costs).run();
}

}  // namespace radialis::detail
