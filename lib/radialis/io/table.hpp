#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "radialis/numeric/decimal.hpp"

namespace radialis {

/// An entry of a table. CSV gets `exact`, with every digit; Markdown and LaTeX get `shown`.
struct Cell {
  Cell() = default;
  Cell(std::string text) : exact(text), shown(std::move(text)) {}
  Cell(const char* text) : Cell(std::string(text)) {}
  template <std::integral Integer>
  Cell(Integer n) : Cell(std::to_string(n)) {}
  /// Shown to four significant digits.
  template <Real T>
  Cell(const T& x) : exact(to_string(x)), shown(significant(x)) {}

  /// Shown as `1.234e-5`, with `digits` significant digits.
  template <Real T>
  static Cell scientific(const T& x, int digits = 4) {
    return with_text(x, scientific_text(to_string(x), digits));
  }

  /// Shown with `decimals` digits after the point.
  template <Real T>
  static Cell fixed(const T& x, int decimals = 2) {
    return with_text(x, fixed_text(to_double(x), decimals));
  }

  /// A formula: plain `text` in CSV and Markdown, and `latex`, unescaped, in math mode.
  static Cell formula(std::string text, std::string latex);

  std::string exact;
  std::string shown;
  std::string math;

 private:
  template <Real T>
  static Cell with_text(const T& x, std::string text) {
    Cell cell(std::move(text));
    cell.exact = to_string(x);
    return cell;
  }

  template <Real T>
  static std::string significant(const T& x) {
    const bool moderate = x == 0 || (1000 * abs(x) >= 1 && abs(x) < 9999);
    return moderate ? general_text(to_double(x)) : scientific_text(to_string(x), 4);
  }

  static std::string scientific_text(const std::string& decimal, int digits);
  static std::string fixed_text(double x, int decimals);
  static std::string general_text(double x);
};

/// Rows of cells under a header, written as CSV, Markdown or LaTeX. In each, text stays text.
class Table {
 public:
  explicit Table(std::vector<std::string> columns) : columns_(std::move(columns)) {}

  /// Throws `InvalidInput` unless the row has a cell per column.
  void add(std::vector<Cell> row);

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<std::vector<Cell>>& rows() const { return rows_; }

  [[nodiscard]] std::string csv() const;
  [[nodiscard]] std::string markdown() const;
  /// A `table` environment that needs no package.
  [[nodiscard]] std::string latex(std::string_view caption) const;

 private:
  [[nodiscard]] bool is_numeric(std::size_t column) const;

  std::vector<std::string> columns_;
  std::vector<std::vector<Cell>> rows_;
};

}  // namespace radialis
