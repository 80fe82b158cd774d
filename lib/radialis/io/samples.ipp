#include <algorithm>

#include "radialis/io/detail/sample_checks.hpp"
#include "radialis/io/samples.hpp"
#include "radialis/io/text.hpp"
#include "radialis/numeric/decimal.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/instantiate.hpp"
#include "radialis/numeric/memory.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis {
namespace detail {

/// NaN if the cell is missing.
template <Real T>
T parse_cell(const TextTable& table, std::size_t row, std::size_t column) {
  if constexpr (std::same_as<T, double>) {
    if (const double bare = table.bare_number(row, column); !isnan(bare)) return bare;
  }
  const std::optional<std::string> text = table.number(row, column);
  try {
    return text ? parse_real<T>(*text) : T(NAN);
  } catch (const InvalidInput&) {
    refuse_cell(table, row, column,
                Message("is not finite in the working precision. Correct it, or raise the ",
                        Remedy{Setting::kPrecision}));
  }
}

/// The numbers in `columns`, a matrix column per row of the table, with NaN where one is missing.
/// The first `dimension` of them are coordinates.
template <Real T>
Matrix<T> parse_columns(const TextTable& table, const ColumnList& columns, Index dimension) {
  require(dimension > 0, "{}: there is no column of coordinates", table.source());
  for (const std::size_t j : columns) {
    require(j < table.columns(), "{} has no column {}", table.source(), j + 1);
    if (table.content(j) != TextTable::Content::kNothing) continue;
    throw InvalidInput(Message(table.source(), ": ", table.describe_column(j),
                               " has no values. Fill it, or choose columns with ",
                               Remedy{Setting::kCoordinates}, " and ", Remedy{Setting::kValues}));
  }
  const auto count = static_cast<Index>(table.rows());
  require(count <= std::numeric_limits<int>::max(), "{} has too many rows", table.source());
  require_memory(3 * array_bytes<T>(std::ssize(columns), count), table.source(),
                 Message("thin the data, or lower the ", Remedy{Setting::kPrecision}));
  const T largest = integer_power(T(10), kMostCoordinateExponent);
  Matrix<T> numbers(std::ssize(columns), count);
  constexpr Index kRowsPerTask = 4096;
  parallel_for(count, kRowsPerTask, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      for (Index k = 0; k < numbers.rows(); ++k) {
        numbers(k, i) = parse_cell<T>(table, i, columns[k]);
        if (k >= dimension || !(abs(numbers(k, i)) > largest)) continue;
        refuse_cell(
            table, i, columns[k],
            Message(fmt::format("is beyond 1e{}, the limit for a coordinate. Change the units",
                                kMostCoordinateExponent)));
      }
    }
  });
  return numbers;
}

/// Removes from `rows` those whose coordinates an earlier one has.
template <Real T>
void merge_repeated_rows(const TextTable& table, const Matrix<T>& numbers,
                         const ColumnList& columns, Index dimension, std::vector<int>& rows) {
  const auto before = [&](int a, int b) {
    const T* x = &numbers(0, a);
    const T* y = &numbers(0, b);
    return std::lexicographical_compare(x, x + dimension, y, y + dimension);
  };
  std::vector<int> sorted = rows;
  std::stable_sort(sorted.begin(), sorted.end(), before);
  std::vector<std::pair<int, int>> pairs;
  std::vector<bool> dropped(numbers.cols());
  for (std::size_t first = 0, k = 1; k < sorted.size(); ++k) {
    if (before(sorted[first], sorted[k])) {
      first = k;
    } else {
      pairs.emplace_back(sorted[first], sorted[k]);
      dropped[sorted[k]] = true;
    }
  }
  std::sort(pairs.begin(), pairs.end());
  for (const std::pair<int, int>& pair : pairs) {
    for (Index k = dimension; k < numbers.rows(); ++k) {
      if (numbers(k, pair.first) == numbers(k, pair.second)) continue;
      throw InvalidInput(Message(
          fmt::format("{}: lines {} and {} give the same node different values in {}, {} and {}. ",
                      table.source(), table.line(pair.first), table.line(pair.second),
                      table.describe_column(columns[k]),
                      quoted_excerpt(table.cell(pair.first, columns[k])),
                      quoted_excerpt(table.cell(pair.second, columns[k]))),
          "Remove one, or fit between them with ", Remedy{Setting::kSmoothing}));
    }
  }
  warn_of_repeated_rows(table, pairs);
  std::erase_if(rows, [&](int row) { return dropped[row]; });
}

}  // namespace detail

template <Real T>
Samples<T> read_samples(const TextTable& table, const ColumnList& coordinates,
                        const ColumnList& values, RepeatedNodes repeated) {
  ColumnList columns = coordinates;
  columns.insert(columns.end(), values.begin(), values.end());
  const Index dimension = std::ssize(coordinates);
  Matrix<T> numbers = detail::parse_columns<T>(table, columns, dimension);

  std::vector<int> rows, missing;
  for (int i = 0; i < numbers.cols(); ++i) {
    const T* entries = &numbers(0, i);
    const bool gap =
        std::any_of(entries, entries + numbers.rows(), [](const T& x) { return isnan(x); });
    (gap ? missing : rows).push_back(i);
  }
  require(!rows.empty(), "{}: every row has a missing entry", table.source());
  detail::warn_of_missing_rows(table, missing);
  const auto spacing = [&] {
    return detail::NodeSpacing(
        PointSet<double>(numbers(Eigen::seqN(0, dimension), rows).template cast<double>()));
  };
  detail::NodeSpacing gaps = spacing();
  if (repeated == RepeatedNodes::kMerge && gaps.least == 0) {
    detail::merge_repeated_rows(table, numbers, columns, dimension, rows);
    gaps = spacing();
  }
  detail::check_node_spacing(table, gaps, rows, repeated, precision_digits<T>());

  Matrix<T> x(dimension, std::ssize(rows));
  Matrix<T> f(std::ssize(rows), std::ssize(values));
  for (Index i = 0; i < x.cols(); ++i) {
    for (Index k = 0; k < dimension; ++k) x(k, i) = numbers(k, rows[i]);
    for (Index k = 0; k < f.cols(); ++k) f(i, k) = numbers(dimension + k, rows[i]);
  }
  return {PointSet<T>(std::move(x)), std::move(f), std::move(rows)};
}

template <Real T>
PointSet<T> read_points(const TextTable& table, const ColumnList& coordinates) {
  Matrix<T> x = detail::parse_columns<T>(table, coordinates, std::ssize(coordinates));
  for (Index k = 0; k < x.size(); ++k) {
    if (!isnan(x.data()[k])) continue;
    throw InvalidInput(table.describe_cell(k / x.rows(), coordinates[k % x.rows()]) +
                       ": the coordinate is missing. Fill it in, or remove the line");
  }
  return PointSet<T>(std::move(x));
}

RADIALIS_INSTANTIATE_FUNCTION(read_samples)
RADIALIS_INSTANTIATE_FUNCTION(read_points)

}  // namespace radialis
