#include "radialis/numeric/detail/dissection.hpp"

#include <lapacke.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

class Dissector {
 public:
  Dissector(Index rows, std::span<const int> column_starts, const int* row_indices)
      : rows_of_(column_starts.size() - 1),
        columns_of_(rows),
        order_(rows),
        row_marks_(rows),
        column_marks_(rows_of_.size()) {
    for (int j = 0; j < std::ssize(rows_of_); ++j) {
      rows_of_[j] = {row_indices + column_starts[j], row_indices + column_starts[j + 1]};
      for (const int i : rows_of_[j]) columns_of_[i].push_back(j);
    }
    std::iota(order_.begin(), order_.end(), 0);
    split(order_);
  }

  std::vector<Front> fronts;

 private:
  /// Larger leaves fill in more zeros, and smaller ones make more fronts.
  static constexpr std::size_t kLeafRows = 64;

  /// Puts `rows` in the order of a breadth-first search from the last of them.
  void sweep(std::span<int> rows) {
    const int waiting = ++mark_;
    for (const int i : rows) row_marks_[i] = waiting;
    std::vector<int> queue;
    const auto visit = [&](int i) {
      if (row_marks_[i] == waiting) queue.push_back(i);
      row_marks_[i] = 0;
    };
    auto root = rows.rbegin();
    for (std::size_t next = 0; queue.size() < rows.size(); ++next) {
      while (next == queue.size()) visit(*root++);
      for (const int j : columns_of_[queue[next]]) {
        if (std::exchange(column_marks_[j], waiting) == waiting) continue;
        for (const int i : rows_of_[j]) visit(i);
      }
    }
    std::ranges::copy(queue, rows.begin());
  }

  /// Appends the fronts of these rows, and returns the columns that they leave.
  std::vector<int> split(std::span<int> rows) {
    Front front;
    std::vector<int>& columns = front.columns;
    if (rows.size() <= kLeafRows) {
      front.rows.assign(rows.begin(), rows.end());
      for (const int i : rows) std::ranges::copy(columns_of_[i], std::back_inserter(columns));
    } else {
      // The first sweep finds an end of the rows' graph, and the second starts there.
      sweep(rows);
      sweep(rows);
      columns = split(rows.first(rows.size() / 2));
      std::ranges::copy(split(rows.subspan(rows.size() / 2)), std::back_inserter(columns));
    }
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    const int own = ++mark_;
    for (const int i : rows) row_marks_[i] = own;
    const auto shared = std::stable_partition(columns.begin(), columns.end(), [&](int j) {
      return std::ranges::all_of(rows_of_[j], [&](int i) { return row_marks_[i] == own; });
    });
    front.pivots = shared - columns.begin();
    std::vector<int> left(shared, columns.end());
    fronts.push_back(std::move(front));
    return left;
  }

  std::vector<std::span<const int>> rows_of_;
  std::vector<std::vector<int>> columns_of_;
  std::vector<int> order_;
  std::vector<int> row_marks_;
  std::vector<int> column_marks_;
  int mark_ = 0;
};

}  // namespace

std::vector<Front> dissect(Index rows, std::span<const int> column_starts, const int* row_indices) {
  return std::move(Dissector(rows, column_starts, row_indices).fronts);
}

void reflect_front(Matrix<double>& a, Vector<double>& tau) {
  const auto rows = static_cast<lapack_int>(a.rows());
  const auto steps = static_cast<lapack_int>(tau.size());
  const auto rest = static_cast<lapack_int>(a.cols()) - steps;
  if (steps == 0) return;
  constexpr lapack_int kPanel = 48;  // Wider panels do more in matrix products, and more in all.
  const lapack_int block = std::min(steps, kPanel);
  Matrix<double> t(block, steps);
  Vector<double> work(block * a.cols());
  lapack_int status = LAPACKE_dgeqrt_work(LAPACK_COL_MAJOR, rows, steps, block, a.data(), rows,
                                          t.data(), block, work.data());
  if (status == 0 && rest > 0) {
    status = LAPACKE_dgemqrt_work(LAPACK_COL_MAJOR, 'L', 'T', rows, rest, steps, block, a.data(),
                                  rows, t.data(), block, &a(0, steps), rows, work.data());
  }
  require<NumericalFailure>(status == 0, "LAPACK's QR failed with status {}", status);
  for (lapack_int k = 0; k < steps; ++k) tau[k] = t(k % block, k);
}

}  // namespace radialis::detail
