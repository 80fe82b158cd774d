#include "cli/answer.hpp"

#include <fmt/compile.h>

#include <array>
#include <iostream>

#include "cli/grid.hpp"
#include "radialis/geometry/sphere.hpp"
#include "radialis/io/escape.hpp"
#include "radialis/io/files.hpp"
#include "radialis/io/matrix_market.hpp"
#include "radialis/io/vtk.hpp"
#include "radialis/numeric/blocks.hpp"
#include "radialis/numeric/threads.hpp"

namespace radialis::cli {
namespace {

std::string csv_rows(const Answer& answer, Index begin, Index end) {
  std::string text;
  std::array<char, 32> digits{};  // A double takes at most 24.
  for (Index row = begin; row < end; ++row) {
    for (const Column& column : answer.columns) {
      if (column.plain) {
        const char* stop = fmt::format_to(digits.data(), FMT_COMPILE("{}"), column.number(row));
        text.append(digits.data(), stop - digits.data());
      } else {
        text +=
            column.role == Column::Role::kLiteral ? escape_csv(column.text(row)) : column.text(row);
      }
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

void write_csv(const Answer& answer, std::ostream& out) {
  for (const Column& column : answer.columns) {
    out << escape_csv(column.name) << (&column == &answer.columns.back() ? '\n' : ',');
  }
  constexpr Index kRows = 1024;  // Few writes, and no copy of the whole answer.
  std::vector<std::string> texts(std::size_t{4} * thread_count());
  for_each_block(answer.rows, kRows * std::ssize(texts), [&](Index first, Index last) {
    if (!out) return;
    parallel_for(last - first, kRows, [&](Index begin, Index end) {
      texts[begin / kRows] = csv_rows(answer, first + begin, first + end);
    });
    for (std::string& text : texts) out << std::exchange(text, {});
  });
}

void write_market(const Answer& answer, const std::string& path) {
  const std::vector<Column>& columns = answer.columns;
  if (answer.sparse_shape) {
    Index row = -1;
    write_market_entries(path, "a row per point, a column per node", answer.sparse_shape->first,
                         answer.sparse_shape->second, answer.rows, [&] {
                           ++row;
                           return MarketEntry{static_cast<Index>(columns[0].number(row)),
                                              static_cast<Index>(columns[1].number(row)),
                                              columns[2].text(row)};
                         });
    return;
  }
  std::string names = "columns:";
  for (const Column& column : columns) names += " " + column.name;
  write_market_array(path, names, answer.rows, std::ssize(columns),
                     [&](Index i, Index j) { return columns[j].text(i); });
}

void write_unstructured_grid(const Answer& answer, const std::string& path) {
  std::vector<VtuArray> fields;
  for (const Column& column : answer.columns) {
    if (column.role == Column::Role::kCoordinate && !answer.geographic) continue;
    fields.push_back(
        {column.name, answer.rows, 1, [&column](Index row, Index) { return column.number(row); }});
  }
  VtuArray places{"Points", answer.rows, std::ssize(answer.places),
                  [&](Index row, Index axis) { return answer.places[axis].number(row); }};
  if (answer.geographic) {
    const Matrix<double> degrees = Matrix<double>::NullaryExpr(
        2, answer.rows, [&](Index axis, Index row) { return places.entry(row, axis); });
    places.components = 3;
    places.entry = [x = from_geographic(PointSet<double>(degrees))](Index row, Index axis) {
      return x.coordinates()(axis, row);
    };
  }
  write_vtu_arrays(path, places, fields, grid_simplices(answer.grid));
}

}  // namespace

Column literal_column(std::string name, std::vector<std::string> entries) {
  const auto shared = std::make_shared<const std::vector<std::string>>(std::move(entries));
  return {
      std::move(name), Column::Role::kLiteral, [shared](Index row) { return (*shared)[row]; }, {}};
}

Column index_column(std::string name, std::vector<int> entries) {
  const auto shared = std::make_shared<const std::vector<int>>(std::move(entries));
  return {std::move(name), Column::Role::kLiteral,
          [shared](Index row) { return std::to_string((*shared)[row]); },
          [shared](Index row) { return (*shared)[row]; }};
}

std::string rounded_text(const std::string& text, int digits) {
  constexpr int kGuardDigits = 30;  // So that the rounding to binary moves no printed digit.
  return is_decimal(text) ? Mpfr(text, digits + kGuardDigits).str(digits) : text;
}

void round_answer(Answer& answer, int digits) {
  // More than a `double` has, so that points stay apart.
  constexpr int kLeastCoordinateDigits = 20;
  for (Column& column : answer.columns) {
    if (column.role == Column::Role::kLiteral) continue;
    const int kept =
        column.role == Column::Role::kResult ? digits : std::max(digits, kLeastCoordinateDigits);
    column.plain = false;
    column.text = [kept, exact = column.text](Index row) { return rounded_text(exact(row), kept); };
  }
}

void write_answer(const Answer& answer, const OutputOptions& options) {
  const std::string format = options.format();
  if (!options.to_file()) {
    write_csv(answer, std::cout);
  } else if (format == ".csv") {
    AtomicFile file(options.out);
    write_csv(answer, file.stream());
    file.commit();
  } else if (format == ".mtx") {
    write_market(answer, options.out);
  } else {
    require(format == ".vtu", "there is no writer for the format {}", format);
    write_unstructured_grid(answer, options.out);
  }
  // Last, so that a missing gnuplot does not cost the numbers.
  if (!options.plot.empty()) save_figure(answer.figure(), options.plot);
}

}  // namespace radialis::cli
