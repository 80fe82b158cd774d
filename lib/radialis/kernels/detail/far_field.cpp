#include "radialis/kernels/detail/far_field.hpp"

#include <hwy/aligned_allocator.h>

#include "radialis/numeric/detail/large_matrix.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

std::size_t first_far_level(const PairTree& tree) {
  return std::ranges::find_if(tree.levels, [](const auto& level) { return !level.far.empty(); }) -
         tree.levels.begin();
}

int highest_far_degree(const PairTree& tree, const TranslationTable& table) {
  int degree = 1;
  for (const PairTree::Level& level : tree.levels) {
    if (level.far.empty()) continue;
    for (const Translation& translation : table.at(level.width)) {
      for (const Triple& alpha : translation.exponents) {
        degree = std::max(degree, alpha[0] + alpha[1] + alpha[2]);
      }
    }
  }
  require<NumericalFailure>(degree <= kMostSeriesDegree,
                            "the kernel is not smooth enough away from the origin for fast sums");
  return degree;
}

std::span<double> column_span(Matrix<double>& columns, Index k) {
  return {&columns(0, k), static_cast<std::size_t>(columns.rows())};
}

}  // namespace

TranslationTable::TranslationTable(DirectSum f, double accuracy)
    : f_(std::move(f)),
      accuracy_(accuracy),
      symmetries_(AxisSymmetry::of(f_.op(), f_.dimension())),
      routes_(kOffsets) {
  for (int code = 0; code < kOffsets; ++code) {
    const Triple offset{code % 7 - 3, code / 7 % 7 - 3, code / 49 - 3};
    const auto touches = [](int cells) { return std::abs(cells) <= 1; };
    const auto moves = [](int cells) { return cells != 0; };
    if (std::ranges::all_of(offset, touches) ||
        std::any_of(offset.begin() + f_.dimension(), offset.end(), moves)) {
      continue;
    }
    const auto best = std::ranges::max_element(
        symmetries_, {}, [&](const AxisSymmetry& symmetry) { return symmetry.image(offset); });
    const auto kind = std::ranges::find(kinds_, best->image(offset)) - kinds_.begin();
    if (kind == std::ssize(kinds_)) kinds_.push_back(best->image(offset));
    routes_[code] = {static_cast<int>(kind), static_cast<int>(best - symmetries_.begin())};
  }
}

const std::vector<Translation>& TranslationTable::prepare(double width) {
  std::vector<Translation>& level = levels_[width];
  if (!level.empty()) return level;
  std::vector<std::optional<Translation>> made(kinds_.size());
  parallel_for(std::ssize(kinds_), 1,
               [&](Index k, Index /*end*/) { made[k].emplace(f_, width, kinds_[k], accuracy_); });
  for (std::optional<Translation>& each : made) level.push_back(std::move(*each));
  return level;
}

FarCosts TranslationTable::costs(int uses, double pair_cycles) {
  // Making a translation takes about as long as using it so many times.
  constexpr double kMaking = 1000;
  // Of a pair of cells, on average: for their moments and series, and for short runs of sources.
  constexpr double kOverhead = 1.5;
  const int d = f_.dimension();
  return {[this, d, pair_cycles](double width) {
            const Translation usual(f_, width, {3, d > 1 ? 1 : 0, d > 2 ? 1 : 0}, accuracy_);
            return kOverhead * usual.cycles() / pair_cycles;
          },
          [this, pair_cycles](double width, const Triple& offset) {
            return prepare(width)[route(offset).kind].cycles() / pair_cycles;
          },
          kMaking * std::ssize(kinds_) / uses};
}

FarField::FarField(const PairTree& tree, const TranslationTable& table)
    : tree_(tree),
      table_(table),
      first_level_(first_far_level(tree)),
      basis_(table.function().dimension(), highest_far_degree(tree, table)),
      indices_(tree.levels.size()) {
  for (const AxisSymmetry& symmetry : table.symmetries()) {
    std::vector<SignedPlace>& places = places_.emplace_back();
    for (const Triple& alpha : basis_.exponents()) {
      places.push_back(
          {basis_.index(symmetry.pulled_back(alpha)), static_cast<float>(symmetry.parity(alpha))});
    }
  }
  for (std::size_t l = 0; l < tree.levels.size(); ++l) {
    if (tree.levels[l].far.empty()) continue;
    for (const Translation& translation : table.at(tree.levels[l].width)) {
      std::vector<int>& indices = indices_[l].emplace_back();
      for (const Triple& alpha : translation.exponents) indices.push_back(basis_.index(alpha));
    }
  }
}

auto FarField::moments_of(const Vector<double>& weights) const -> std::vector<Columns> {
  std::vector<Columns> moments(tree_.levels.size());
  for (std::size_t l = tree_.levels.size(); l-- > first_level_;) {
    const PairTree::Level& level = tree_.levels[l];
    moments[l] = large_matrix<double>(basis_.size(), std::ssize(level.cells));
    parallel_for(moments[l].cols(), 4, [&](Index begin, Index end) {
      Vector<double> share(basis_.size());
      for (Index k = begin; k < end; ++k) {
        const PairTree::Cell& cell = level.cells[k];
        moments[l].col(k).setZero();
        if (cell.children.size() == 0 && cell.sources.size() > 0) {
          add_moments(basis_.layout(), {cell.centre, level.width / 2},
                      &tree_.sources.x(0, cell.sources.begin),
                      std::span(&weights[cell.sources.begin], cell.sources.size()),
                      &moments[l](0, k));
        }
        for (int child = cell.children.begin; child < cell.children.end; ++child) {
          const PairTree::Cell& below = tree_.levels[l + 1].cells[child];
          if (below.sources.size() == 0) continue;
          share = moments[l + 1].col(child);
          basis_.to_parent(below.side, std::span(share.data(), share.size()));
          moments[l].col(k) += share;
        }
      }
    });
  }
  return moments;
}

void FarField::translate(std::size_t level, Index begin, Index end, const Columns& moments,
                         Columns& series) const {
  const PairTree::Level& cells = tree_.levels[level];
  if (cells.far.empty()) return;
  struct Pair {
    const double* moments;
    double* series;
    int symmetry;
  };
  const std::vector<Translation>& translations = table_.at(cells.width);
  std::vector<std::vector<Pair>> by_kind(translations.size());
  for (Index t = begin; t < end; ++t) {
    for (int k = cells.cells[t].far.begin; k < cells.cells[t].far.end; ++k) {
      const auto& route = table_.route(cells.offset(cells.cells[t], cells.cells[cells.far[k]]));
      by_kind[route.kind].push_back({&moments(0, cells.far[k]), &series(0, t), route.symmetry});
    }
  }
  constexpr Index kBatch = StripMatrix::kBatch;
  const Index room = (basis_.size() + StripMatrix::kRows) * kBatch;
  const auto work = hwy::AllocateAligned<double>(2 * room);
  if (!work) throw std::bad_alloc();
  double* const x = work.get();
  double* const y = x + room;
  std::fill_n(x, room, 0.0);
  for (std::size_t kind = 0; kind < by_kind.size(); ++kind) {
    const std::vector<int>& indices = indices_[level][kind];
    const Index size = std::ssize(indices);
    for (std::span<const Pair> rest = by_kind[kind]; !rest.empty();) {
      const auto batch = rest.first(std::min(kBatch, std::ssize(rest)));
      rest = rest.subspan(batch.size());
      for (Index lane = 0; lane < std::ssize(batch); ++lane) {
        const SignedPlace* places = places_[batch[lane].symmetry].data();
        const double* from = batch[lane].moments;
        for (Index j = 0; j < size; ++j) {
          x[j * kBatch + lane] = places[indices[j]].sign * from[places[indices[j]].index];
        }
      }
      multiply_strips(translations[kind].matrix, x, y);
      for (Index lane = 0; lane < std::ssize(batch); ++lane) {
        const SignedPlace* places = places_[batch[lane].symmetry].data();
        const double factor = table_.symmetries()[batch[lane].symmetry].factor;
        double* to = batch[lane].series;
        for (Index i = 0; i < size; ++i) {
          to[places[indices[i]].index] += factor * places[indices[i]].sign * y[i * kBatch + lane];
        }
      }
    }
  }
}

void FarField::add(const Vector<double>& weights, Vector<double>& sums) const {
  std::vector<Columns> moments = moments_of(weights);
  Columns above;
  for (std::size_t l = first_level_; l < tree_.levels.size(); ++l) {
    const PairTree::Level& level = tree_.levels[l];
    const std::vector<PairTree::Cell>& parents = tree_.levels[l - 1].cells;
    Columns series = large_matrix<double>(basis_.size(), std::ssize(level.cells));
    // Enough parents for full batches of each kind of translation.
    const Index group = basis_.layout().dimension == 3 ? 2 : 16;
    parallel_for(std::ssize(parents), group, [&](Index begin, Index end) {
      for (Index p = begin; p < end; ++p) {
        for (int k = parents[p].children.begin; k < parents[p].children.end; ++k) {
          series.col(k).setZero();
          if (l == first_level_ || level.cells[k].targets.size() == 0) continue;
          series.col(k) = above.col(p);
          basis_.to_child(level.cells[k].side, column_span(series, k));
        }
      }
      const int first = parents[begin].children.begin;
      const int last = parents[end - 1].children.end;
      translate(l, first, last, moments[l], series);
      for (int k = first; k < last; ++k) {
        const PairTree::Cell& cell = level.cells[k];
        if (cell.children.size() > 0 || cell.targets.size() == 0) continue;
        add_series_values(basis_.layout(), {cell.centre, level.width / 2}, &series(0, k),
                          &tree_.targets.x(0, cell.targets.begin),
                          std::span(&sums[cell.targets.begin], cell.targets.size()));
      }
    });
    moments[l].resize(0, 0);
    above = std::move(series);
  }
}

}  // namespace radialis::detail
