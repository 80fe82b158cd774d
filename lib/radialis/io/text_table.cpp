#include "radialis/io/text_table.hpp"
#include "radialis/numeric/detail/large_matrix.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "radialis/io/detail/known_formats.hpp"
#include "radialis/io/detail/number_spelling.hpp"
#include "radialis/io/detail/table_layout.hpp"
#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

/// The separator of a first line such as `sep=;`, which Excel reads.
std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || !same_but_for_case(line.substr(0, 4), "sep=")) return std::nullopt;
  if (std::string_view(",;|:\t ").find(line[4]) == std::string_view::npos) return std::nullopt;
  return line[4];
}

/// Programs print the largest `float` with anything from six to seventeen digits.
bool is_marker(const std::string& plain, const std::vector<double>& markers) {
  double x = 0;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), x);
  if (error != std::errc() || end != plain.data() + plain.size()) return false;
  return std::ranges::any_of(markers, [&](double marker) {
    return std::abs(x - marker) <= (std::abs(marker) >= 1e20 ? 1e-5 * std::abs(marker) : 0);
  });
}

DecimalMark other_mark(DecimalMark mark) {
  return mark == DecimalMark::kPoint ? DecimalMark::kComma : DecimalMark::kPoint;
}

const char* mark_name(DecimalMark mark) {
  return mark == DecimalMark::kPoint ? "point" : "comma";
}

/// What the cells of a column say about its decimal mark.
struct MarkEvidence {
  MarkEvidence(const TextTable& table, std::size_t column) {
    for (std::size_t row = 0; row < table.rows() && !certain; ++row) {
      const std::string_view text = table.cell(row, column);
      if (std::ranges::none_of(text,
                               [](char c) { return c == '.' || c == ',' || (c & 0x80) != 0; }))
        continue;
      const auto point = detail::plain_number(text, DecimalMark::kPoint);
      const auto comma = detail::plain_number(text, DecimalMark::kComma);
      if (point == comma) continue;
      if (!point || !comma) {
        certain = point ? DecimalMark::kPoint : DecimalMark::kComma;
      } else {
        const bool dot = point->find('.') != std::string::npos;
        const DecimalMark mark = dot ? DecimalMark::kPoint : DecimalMark::kComma;
        mixed = mixed || (seen && *seen != mark);
        if (!seen) first_doubt = row;
        seen = mark;
      }
    }
  }

  std::optional<DecimalMark> certain;
  std::optional<DecimalMark> seen;  ///< The mark in cells such as `1,234`, which read both ways.
  bool mixed = false;
  std::size_t first_doubt = 0;
};

}  // namespace

TextTable::TextTable(std::string bytes, std::string_view source, const TableFormat& format)
    : source_(detail::printable(source)) {
  const char separator =
      split(detail::decode_text(std::move(bytes), source_, format.encoding), format);
  require(rows() > 0, "{} has no rows of numbers", source_);
  for (std::string& name : names_) name = detail::printable(name);
  drop_totals();
  settle_marks(separator, format.decimal);
  markers_.resize(columns());
  for (std::size_t j = 0; j < columns(); ++j) dates_.push_back(find_dates(j, format.date_order));
}

char TextTable::split(std::string_view text, const TableFormat& format) {
  std::size_t first_line = 1;
  for (; first_line <= format.skip && !text.empty(); ++first_line) detail::take_line(text);
  std::string_view after = text;
  const std::optional<char> declared = declared_separator(detail::take_line(after));
  if (declared) {
    text = after;
    ++first_line;
  }
  const std::optional<char> separator = format.separator ? format.separator : declared;
  std::optional<detail::TableLayout> gslib;
  if (first_line == 1 && !separator && !format.header) {
    detail::refuse_known_text(text, source_);
    gslib = detail::gslib_layout(text);
  }
  const detail::TableLayout layout =
      gslib ? *gslib : detail::find_layout(text, first_line, source_, separator, format.header);
  names_ = layout.names;
  detail::reserve_large(cells_, text.size());
  std::size_t most_rows = 1;
  for (std::size_t at = 0; (at = text.find('\n', at)) != std::string_view::npos; ++at) ++most_rows;
  lines_.reserve(most_rows);
  detail::reserve_large(ends_, std::min(most_rows * columns(), text.size() / 2) + 1);
  detail::RecordScanner scanner(text, layout.separator, first_line);
  for (detail::ScannedRecord record; scanner.next(record);) {
    if (record.comment || record.line < layout.first_data_line) continue;
    // Files that were joined end to end repeat their header.
    if (record.fields == names_ && !detail::spells_number(names_.front())) continue;
    if (record.filled() > columns()) {
      detail::refuse_row_width(source_, record.line, record.filled(), columns(), layout.separator);
    }
    // Between runs of spaces an absent field leaves no trace of where it was.
    if (record.fields.size() < (layout.separator == ' ' ? columns() : layout.least_fields)) {
      detail::refuse_row_width(source_, record.line, record.fields.size(), columns(),
                               layout.separator);
    }
    constexpr int kMostCellsPerByte = 16;  // Short rows are padded, which must not exhaust memory.
    require(ends_.size() < kMostCellsPerByte * text.size(),
            "{}, line {}: the header has {} columns, but the rows have far fewer", source_,
            record.line, columns());
    record.fields.resize(columns());
    for (const std::string& field : record.fields) ends_.push_back((cells_ += field).size());
    lines_.push_back(record.line);
    while (const std::size_t line = scanner.take_bare_numbers(columns(), cells_, ends_)) {
      lines_.push_back(line);
    }
  }
  return layout.separator;
}

void TextTable::settle_marks(char separator, std::optional<DecimalMark> preferred) {
  std::vector<MarkEvidence> evidence;
  evidence.reserve(columns());
  for (std::size_t j = 0; j < columns(); ++j) evidence.emplace_back(*this, j);
  const auto shown = [&](DecimalMark mark) {
    return std::ranges::any_of(evidence, [&](const auto& each) { return each.certain == mark; });
  };
  const bool points = shown(DecimalMark::kPoint);
  const bool commas = shown(DecimalMark::kComma);
  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  const DecimalMark customary = separator == ';' ? DecimalMark::kComma : DecimalMark::kPoint;
  for (std::size_t j = 0; j < columns(); ++j) {
    const MarkEvidence& column = evidence[j];
    std::optional<DecimalMark> mark = column.certain ? column.certain : preferred;
    if (!mark && !column.seen) mark = customary;
    if (!mark && points != commas) {
      mark = points ? DecimalMark::kPoint : DecimalMark::kComma;
      if (column.mixed || column.seen != mark) {
        const std::string_view text = cell(column.first_doubt, j);
        warn_message(
            Message(fmt::format("{}: {} is read as {}, since other columns have a decimal {}. ",
                                describe_cell(column.first_doubt, j), quoted_excerpt(text),
                                *detail::plain_number(text, *mark), mark_name(*mark)),
                    "If that is wrong, give ",
                    Remedy{Setting::kDecimalMark, mark_name(other_mark(*mark))}));
      }
    }
    if (!mark && !points && !column.mixed && column.seen == customary) mark = customary;
    marks_.push_back(mark);
  }
}

std::string_view TextTable::cell(std::size_t row, std::size_t column) const {
  const std::size_t k = row * columns() + column;
  return std::string_view(cells_).substr(ends_[k], ends_[k + 1] - ends_[k]);
}

std::optional<std::size_t> TextTable::find(std::string_view name) const {
  name = detail::trim_spaces(name);
  if (name.empty()) return std::nullopt;
  const bool exact = std::ranges::find(names_, name) != names_.end();
  std::optional<std::size_t> found;
  for (std::size_t j = 0; j < columns(); ++j) {
    if (exact ? names_[j] != name : !same_but_for_case(names_[j], name)) continue;
    require(!found, "{}: columns {} and {} are both called {}. Choose one by its number", source_,
            found.value_or(0) + 1, j + 1, quoted_excerpt(name));
    found = j;
  }
  return found;
}

TextTable::Content TextTable::content(std::size_t column) const {
  // Beside other coordinates, `March 2021` is rather the name of a survey.
  const bool worded =
      columns() > 2 && !cell(0, column).empty() && std::isalpha(cell(0, column)[0] & 0xff) != 0;
  if (has_dates(column) && !worded) return Content::kNumbers;
  // Labels mostly stand first, and there some may be plain numbers, so a sample is counted.
  const std::size_t sample = column == 0 ? 1000 : 0;
  std::size_t numbers = 0;
  std::size_t words = 0;
  std::set<std::string_view> distinct_words;
  std::set<std::string_view> after_digits;
  for (std::size_t row = 0; row < rows() && (numbers == 0 || row < sample); ++row) {
    const std::string_view text = cell(row, column);
    if (detail::spells_missing(text)) continue;
    const std::size_t start = text.find_first_not_of("+-.,<>~$ ");
    const bool digit = start != std::string_view::npos && text[start] >= '0' && text[start] <= '9';
    // With a unit or a typing error, it will be refused when it is read.
    const bool faulty = digit && (column > 0 || text.find_first_of(".,") != std::string_view::npos);
    if (faulty || detail::spells_number(text) || detail::spells_infinity(text)) {
      ++numbers;
    } else if (!digit) {
      ++words;
      if (distinct_words.size() < 3) distinct_words.insert(text);
    } else if (after_digits.size() < 3) {
      after_digits.insert(
          text.substr(std::min(text.find_first_not_of("0123456789.,:/- ", start), text.size())));
    }
  }
  if (numbers > 0)
    return words > numbers && column == 0 && distinct_words.size() == 3 ? Content::kLabels
                                                                        : Content::kNumbers;
  // Numbers with a unit or two are still meant as numbers, and will be refused.
  if (words > 0 || after_digits.size() == 3) return Content::kLabels;
  return after_digits.empty() ? Content::kNothing : Content::kNumbers;
}

std::optional<std::string> TextTable::number(std::size_t row, std::size_t column) const {
  if (has_dates(column)) return days(row, column);
  std::optional<std::string> plain = decimal(row, column);
  if (plain && !markers_[column].empty() && is_marker(*plain, markers_[column])) plain.reset();
  return plain;
}

double TextTable::bare_number(std::size_t row, std::size_t column) const {
  if (has_dates(column) || !markers_[column].empty()) return NAN;
  const std::string_view text = cell(row, column);
  if (marks_[column] != DecimalMark::kPoint && text.find('.') != std::string_view::npos) return NAN;
  double x = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), x);
  const bool whole = error == std::errc() && end == text.data() + text.size();
  return whole && std::isfinite(x) ? x : NAN;
}

std::optional<std::string> TextTable::decimal(std::size_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  const DecimalMark mark = marks_[column].value_or(DecimalMark::kPoint);
  std::optional<std::string> plain = detail::plain_number(text, mark);
  if (plain && marks_[column]) return plain;
  const std::optional<std::string> other = detail::plain_number(text, other_mark(mark));
  if (plain && plain == other) return plain;
  if (detail::spells_missing(text)) return std::nullopt;
  Message fault("is not a number. Correct it, or write NaN if the value is missing");
  if (plain && other) {
    fault = Message(
        fmt::format("may be {} or {}. Give ", quoted_excerpt(*plain), quoted_excerpt(*other)),
        Remedy{Setting::kDecimalMark, "point"}, " or ", Remedy{Setting::kDecimalMark, "comma"});
  } else if (other) {
    fault = Message(
        fmt::format("has a decimal {}, but the column has a decimal {} above it. Use one mark",
                    mark_name(other_mark(mark)), mark_name(mark)));
  } else if (detail::spells_infinity(text)) {
    fault = Message("is not finite. Correct it, or write NaN if the value is missing");
  }
  throw InvalidInput(Message(describe_cell(row, column), ": ", quoted_excerpt(text), " ", fault));
}

std::string TextTable::describe_column(std::size_t column) const {
  const std::string& name = names_[column];
  return fmt::format("column {}{}", column + 1,
                     name.empty() ? "" : " (" + quoted_excerpt(name) + ")");
}

std::string TextTable::describe_cell(std::size_t row, std::size_t column) const {
  return fmt::format("{}, line {}, {}", source_, line(row), describe_column(column));
}

}  // namespace radialis
