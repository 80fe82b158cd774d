#include "radialis/io/table.hpp"

#include <algorithm>

#include "radialis/io/escape.hpp"
#include "radialis/numeric/detail/plain_locale.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

template <std::ranges::range Range, std::invocable<std::ranges::range_value_t<Range>> Format>
std::string joined(const Range& items, std::string_view separator, Format format) {
  std::string line;
  bool first = true;
  for (const auto& item : items) {
    if (!std::exchange(first, false)) line += separator;
    line += format(item);
  }
  return line;
}

std::string latex_cell(const Cell& cell) {
  if (!cell.math.empty()) return "$" + cell.math + "$";
  if (!is_decimal(cell.shown)) return escape_latex(cell.shown);
  const std::size_t e = cell.shown.find_first_of("eE");
  if (e == std::string::npos) return "$" + cell.shown + "$";
  return fmt::format("${} \\times 10^{{{}}}$", cell.shown.substr(0, e), cell.shown.substr(e + 1));
}

}  // namespace

Cell Cell::formula(std::string text, std::string latex) {
  Cell cell(std::move(text));
  cell.math = std::move(latex);
  return cell;
}

std::string Cell::scientific_text(const std::string& decimal, int digits) {
  if (!is_decimal(decimal)) return decimal;
  // MPFR, because the exponent may lie beyond the range of double.
  const std::string text = detail::with_plain_exponent(
      Mpfr(decimal, digits + 20).str(std::max(digits - 1, 1), std::ios::scientific));
  const std::size_t e = text.find('e');
  return fmt::format("{}e{}", text.substr(0, e), std::stol(text.substr(e + 1)));
}

std::string Cell::fixed_text(double x, int decimals) {
  return fmt::format("{:.{}f}", x, decimals);
}

std::string Cell::general_text(double x) {
  return fmt::format("{:.4g}", x);
}

void Table::add(std::vector<Cell> row) {
  require(row.size() == columns_.size(), "a row has {} cells, but the table has {} columns",
          row.size(), columns_.size());
  rows_.push_back(std::move(row));
}

bool Table::is_numeric(std::size_t column) const {
  return std::ranges::any_of(rows_, [&](const auto& row) { return is_decimal(row[column].shown); });
}

std::string Table::csv() const {
  std::string text = joined(columns_, ",", escape_csv) + "\n";
  for (const auto& row : rows_) {
    text += joined(row, ",", [](const Cell& cell) { return escape_csv(cell.exact); }) + "\n";
  }
  return text;
}

std::string Table::markdown() const {
  std::string text = "| " + joined(columns_, " | ", escape_markdown) + " |\n|";
  for (std::size_t j = 0; j < columns_.size(); ++j) text += is_numeric(j) ? " ---: |" : " --- |";
  for (const auto& row : rows_) {
    text += "\n| ";
    text += joined(row, " | ", [](const Cell& cell) { return escape_markdown(cell.shown); }) + " |";
  }
  return text + "\n";
}

std::string Table::latex(std::string_view caption) const {
  std::string text = "\\begin{table}\n\\centering\n\\begin{tabular}{";
  for (std::size_t j = 0; j < columns_.size(); ++j) text += is_numeric(j) ? 'r' : 'l';
  text += "}\n\\hline\n" + joined(columns_, " & ", escape_latex) + " \\\\\n\\hline\n";
  for (const auto& row : rows_) text += joined(row, " & ", latex_cell) + " \\\\\n";
  return text + "\\hline\n\\end{tabular}\n\\caption{" + escape_latex(caption) + "}\n\\end{table}\n";
}

}  // namespace radialis
