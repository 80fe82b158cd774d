#include "radialis/kernels/detail/tree_sum.hpp"

#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::detail {
namespace {

/// Of a term that comes from memory.
constexpr double kStoredCycles = 2.5;
constexpr double kMostStoredTerms = 1e8;

bool storing_pays(const DirectSum& f, Index sources, Index targets, int uses, double share) {
  constexpr std::array kUsualNearSources{60.0, 600.0, 6000.0};
  return f.cycles() > 1.5 * (kStoredCycles + 2 * f.cycles() / uses) &&
         kUsualNearSources[f.dimension() - 1] * std::max(sources, targets) <
             share * kMostStoredTerms;
}

/// Calls `visit(range)` for the near sources of a cell, and returns their number.
template <std::invocable<PairTree::Range> Visit>
Index visit_near(const PairTree::Level& level, int cell, Visit visit) {
  Index count = 0;
  for (int k = level.cells[cell].near.begin; k < level.cells[cell].near.end; ++k) {
    const PairTree::Range sources = level.cells[level.near[k]].sources;
    visit(sources);
    count += sources.size();
  }
  return count;
}

}  // namespace

std::string obstacle_to_fast_sums(const Kernel<double>& kernel, int dimension) {
  const std::string& name = kernel.properties().name;
  if (dimension > 3) return fmt::format("fast sums take up to 3 dimensions, not {}", dimension);
  if (!kernel.function().factors().empty()) {
    return fmt::format("fast sums need a radial kernel, which {} is not", name);
  }
  if (kernel.properties().compact) {
    return fmt::format("fast sums need a kernel of unbounded support, which {} lacks", name);
  }
  return {};
}

double kernel_magnitude(const DirectSum& f, double extent) {
  const bool scale_free = f.kernel().function().polyharmonic_power().has_value();
  const double least = (scale_free ? extent : std::min(extent, f.kernel().scale())) / 4;
  double largest = 0;
  for (int step = 0; extent * std::exp2(-step / 2.0) >= least; ++step) {
    largest = std::max(largest, f.size_at(extent * std::exp2(-step / 2.0)));
  }
  return largest;
}

TreeSum::TreeSum(DirectSum f, const PointSet<double>& sources, const PointSet<double>& targets,
                 double accuracy, int uses, double share)
    : table_(std::move(f), accuracy),
      keeps_entries_(storing_pays(table_.function(), sources.size(), targets.size(), uses, share)),
      tree_(sources, targets,
            table_.costs(uses, keeps_entries_ ? kStoredCycles : table_.function().cycles())),
      far_(tree_, table_) {
  constexpr int kMostTargets = 256;
  for (const PairTree::Level& level : tree_.levels) {
    std::vector<NearTask>& tasks = near_tasks_.emplace_back();
    for (int k = 0; k < std::ssize(level.cells); ++k) {
      if (level.cells[k].near.size() == 0) continue;
      const PairTree::Range all = level.cells[k].targets;
      for (int first = all.begin; first < all.end; first += kMostTargets) {
        tasks.push_back({k, {first, std::min(first + kMostTargets, all.end)}, {}});
      }
    }
  }
  if (keeps_entries_)
    keep_entries(share * std::min(2 * kMostStoredTerms, memory_limit() / 4 / sizeof(double)));
}

void TreeSum::keep_entries(double room) {
  const Index d = tree_.sources.x.rows();
  for (std::size_t l = 0; l < tree_.levels.size(); ++l) {
    std::vector<Index> counts;
    for (const NearTask& task : near_tasks_[l]) {
      const Index count = visit_near(tree_.levels[l], task.cell, [](PairTree::Range) {});
      room -= static_cast<double>(count) * task.targets.size();
      if (room > 0) counts.push_back(count);
    }
    parallel_for(std::ssize(counts), 1, [&](Index k, Index /*end*/) {
      NearTask& task = near_tasks_[l][k];
      Matrix<double> y(d, counts[k]);
      double* next = y.data();
      visit_near(tree_.levels[l], task.cell, [&](PairTree::Range sources) {
        next = std::copy_n(&tree_.sources.x(0, sources.begin), d * sources.size(), next);
      });
      task.entries = table_.function().entries(y, &tree_.targets.x(0, task.targets.begin),
                                               task.targets.size());
    });
  }
}

void TreeSum::add_near(std::size_t level, const Vector<double>& weights,
                       Vector<double>& sums) const {
  const std::span<const NearTask> tasks = near_tasks_[level];
  parallel_for(std::ssize(tasks), 1 + std::ssize(tasks) / 512, [&](Index begin, Index end) {
    std::vector<double> gathered;
    for (const NearTask& task : tasks.subspan(begin, end - begin)) {
      const std::span<double> own(&sums[task.targets.begin], task.targets.size());
      if (task.entries.size() > 0) {
        gathered.assign(task.entries.rows(), 0.0);
        double* next = gathered.data();
        visit_near(tree_.levels[level], task.cell, [&](PairTree::Range sources) {
          next = std::copy_n(&weights[sources.begin], sources.size(), next);
        });
        add_stored_sums(task.entries.data(), gathered, own);
        continue;
      }
      DirectSum::Accumulator sum(table_.function(), &tree_.targets.x(0, task.targets.begin), own);
      visit_near(tree_.levels[level], task.cell, [&](PairTree::Range sources) {
        sum.add(&tree_.sources.x(0, sources.begin),
                std::span(&weights[sources.begin], sources.size()));
      });
      sum.flush();
    }
  });
}

Vector<double> TreeSum::operator()(const Vector<double>& weights) const {
  const Vector<double> sorted = weights(tree_.sources.original);
  Vector<double> sums = Vector<double>::Zero(tree_.targets.x.cols());
  for (std::size_t level = 0; level < tree_.levels.size(); ++level) add_near(level, sorted, sums);
  far_.add(sorted, sums);
  Vector<double> result(sums.size());
  result(tree_.targets.original) = sums;
  return result;
}

}  // namespace radialis::detail
