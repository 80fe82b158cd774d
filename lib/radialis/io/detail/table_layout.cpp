#include "radialis/io/detail/table_layout.hpp"
#include "radialis/io/detail/dates.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "radialis/io/detail/number_spelling.hpp"
#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {
namespace {

/// Whether `field` is several numbers: the sign of a wrong separator.
bool is_run_of_numbers(std::string_view field) {
  for (const std::string_view gaps : {"\t;| \"", "\t;| \","}) {
    if (field.find_first_of(gaps) == std::string_view::npos) continue;
    int numbers = 0;
    bool other = false;
    for (std::string_view rest = field; !rest.empty() && !other;) {
      const std::string_view piece = rest.substr(0, rest.find_first_of(gaps));
      rest.remove_prefix(std::min(piece.size() + 1, rest.size()));
      if (spells_number(piece)) {
        ++numbers;
      } else {
        other = !spells_missing(piece);
      }
    }
    if (numbers > 0 && !other) return true;
  }
  return false;
}

enum class FieldKind { kNumber, kMissing, kRun, kText };

/// A record with the kind of each field.
struct SampledRow : ScannedRecord {
  SampledRow(const ScannedRecord& record, bool dates_count) : ScannedRecord(record) {
    kinds.reserve(fields.size());
    for (const std::string& field : fields) {
      kinds.push_back(spells_number(field) || (dates_count && spells_date(field))
                          ? FieldKind::kNumber
                      : spells_missing(field)    ? FieldKind::kMissing
                      : is_run_of_numbers(field) ? FieldKind::kRun
                                                 : FieldKind::kText);
    }
    // What is left of an overlong row is no sign of a wrong separator.
    if (fields.size() > kMostColumns) kinds.back() = FieldKind::kText;
  }

  [[nodiscard]] std::size_t count(FieldKind kind) const { return std::ranges::count(kinds, kind); }
  [[nodiscard]] bool is(std::size_t column, FieldKind kind) const {
    return column < kinds.size() && kinds[column] == kind;
  }
  [[nodiscard]] bool has_digits() const {
    return count(FieldKind::kNumber) + count(FieldKind::kRun) > 0;
  }
  [[nodiscard]] bool well_split() const {
    return !comment && count(FieldKind::kNumber) > 0 && count(FieldKind::kRun) == 0;
  }

  std::vector<FieldKind> kinds;
};

/// The first rows of a text, as one separator splits them.
struct LayoutSample {
  LayoutSample(std::string_view text, std::size_t first_line, char gap, bool dates_count = false)
      : separator(gap) {
    // Each separator is tried on the sample, so its size is bounded both ways.
    constexpr std::size_t kMostFields = 100'000;
    constexpr int kMostRows = 1000;
    RecordScanner scanner(text, separator, first_line);
    std::map<std::size_t, int> widths;
    std::size_t fields = 0;
    int numeric_rows = 0;
    for (ScannedRecord record;
         numeric_rows < kMostRows && fields < kMostFields && scanner.next(record);) {
      // Of a block of comments only the last can be the header.
      if (record.comment && !rows.empty() && rows.back().comment) rows.pop_back();
      const SampledRow& row = rows.emplace_back(record, dates_count);
      if (row.comment) continue;
      fields += row.fields.size();
      numeric_rows += row.has_digits() ? 1 : 0;
      if (row.well_split()) {
        // On a tie the later width wins, as titles come first.
        const int votes = ++widths[row.fields.size()];
        if (votes >= support) {
          support = votes;
          width = row.fields.size();
        }
      }
    }
  }

  [[nodiscard]] bool typical(const SampledRow& row) const {
    return row.well_split() && row.fields.size() == width;
  }

  /// Two points for each row that agrees on the width, and for a header that does.
  [[nodiscard]] int score() const {
    if (support == 0 || (width == 1 && separator != ' ')) return 0;
    const auto first = std::ranges::find_if(rows, [&](const auto& row) { return typical(row); });
    const bool headed =
        first != rows.begin() && !first[-1].has_digits() && first[-1].fields.size() == width;
    // Rows such as 1,5 are one column only under one plain name, or as the last resort.
    if (width == 1 && !(headed && first[-1].fields[0].find_first_of(",;|") == std::string::npos)) {
      return 1;
    }
    return 2 * support + (headed ? 2 : 0);
  }

  /// The columns in which the typical rows have more numbers than words.
  [[nodiscard]] std::vector<std::size_t> numeric_columns() const {
    std::vector<int> lead(width);
    std::vector<bool> any(width);
    for (const SampledRow& row : rows) {
      if (!typical(row)) continue;
      for (std::size_t j = 0; j < width; ++j) {
        if (row.is(j, FieldKind::kText)) --lead[j];
        if (!row.is(j, FieldKind::kNumber)) continue;
        ++lead[j];
        any[j] = true;
      }
    }
    std::vector<std::size_t> columns;
    for (std::size_t j = 0; j < width; ++j) {
      if (any[j] && lead[j] >= 0) columns.push_back(j);
    }
    return columns;
  }

  char separator;
  std::vector<SampledRow> rows;
  std::size_t width = 0;  ///< The commonest among the rows with numbers.
  int support = 0;        ///< How many have it.
};

LayoutSample best_sample(std::string_view text, std::size_t first_line, bool dates_count) {
  // On a tie the earlier wins: commas and spaces also occur inside fields.
  LayoutSample best(text, first_line, '\t', dates_count);
  for (const char separator : {';', '|', ',', ' '}) {
    LayoutSample sample(text, first_line, separator, dates_count);
    if (sample.score() > best.score()) best = std::move(sample);
  }
  return best;
}

/// Dates count as numbers only where there are no others, since titles and names have dates too.
LayoutSample sample_of(std::string_view text, std::size_t first_line,
                       std::optional<char> separator) {
  const auto sample = [&](bool dates_count) {
    return separator ? LayoutSample(text, first_line, *separator, dates_count)
                     : best_sample(text, first_line, dates_count);
  };
  LayoutSample plain = sample(false);
  if (plain.width > 1 && plain.separator != ' ') return plain;
  // The spaces within a lone date are no separators.
  LayoutSample lone(text, first_line, '\t', true);
  const auto is_date = [](const SampledRow& row) {
    return row.fields.size() == 1 && spells_date(row.fields[0]);
  };
  if (!separator && 2 * std::ranges::count_if(lone.rows, is_date) >= std::ssize(lone.rows) &&
      lone.support > 0)
    return lone;
  return plain.support > 0 ? plain : sample(true);
}

/// Whether a row holds units or a ruled line, which follow the names and do not replace them.
bool is_units_row(const SampledRow& row) {
  static const std::set<std::string_view> units{
      "m", "km", "cm", "mm", "µm", "nm", "ft", "in", "s",   "ms",  "min", "kg",   "g",    "mg",
      "K", "°C", "°F", "°",  "%",  "Pa", "V",  "Hz", "deg", "rad", "ppm", "unit", "units"};
  const auto is_unit = [](std::string_view field) {
    return field.find_first_not_of("-:= ") == std::string_view::npos || field.starts_with('(') ||
           field.starts_with('[') || field.find('/') != std::string_view::npos ||
           units.contains(field);
  };
  std::set<std::string_view> seen;
  const auto repeats = [&](std::string_view field) {
    return !field.empty() && !seen.insert(field).second;
  };
  return std::ranges::all_of(row.fields, is_unit) || std::ranges::any_of(row.fields, repeats);
}

/// Tells titles, names and data apart among the rows above the first complete row of numbers.
class HeaderSearch {
 public:
  explicit HeaderSearch(const LayoutSample& sample)
      : sample_(sample), numeric_(sample.numeric_columns()) {
    const auto& rows = sample.rows;
    auto found = std::ranges::find_if(rows, [&](const SampledRow& row) {
      return !row.comment && count_in_numeric(row, FieldKind::kNumber) == numeric_.size() &&
             row.has_digits() && (row.filled() <= sample.width || row.count(FieldKind::kText) == 0);
    });
    if (found == rows.end()) {
      found = std::ranges::find_if(rows, [&](const auto& row) { return sample.typical(row); });
    }
    complete_ = found - rows.begin();
  }

  [[nodiscard]] std::size_t least_fields() const {
    return numeric_.empty() ? 0 : numeric_.back() + 1;
  }

  /// The row of names. Words alone are the best sign; then a comment; then mostly words.
  [[nodiscard]] std::optional<std::size_t> header() const {
    std::optional<std::size_t> words, comment, mostly_words;
    for (std::size_t i = 0; i < complete_; ++i) {
      const SampledRow& row = sample_.rows[i];
      if (!spans_columns(row)) continue;
      if (row.comment) {
        if (!row.has_digits() && row.fields.size() == sample_.width) comment = i;
      } else if (!row.has_digits()) {
        if (!words || !is_units_row(row)) words = i;
      } else if (2 * count_in_numeric(row, FieldKind::kText) > numeric_.size() &&
                 std::ranges::none_of(row.fields, is_mistyped)) {
        mostly_words = i;
      }
    }
    return words ? words : comment ? comment : mostly_words;
  }

  /// The first row of data. A faulty one counts, so that it is reported and not lost as a title.
  [[nodiscard]] std::size_t first_data(std::optional<std::size_t> header_row) const {
    for (std::size_t i = header_row ? *header_row + 1 : 0; i < complete_; ++i) {
      const SampledRow& row = sample_.rows[i];
      if (row.comment) continue;
      if (!row.has_digits()) {
        if (spans_columns(row) || header_row) {
          if (std::ranges::any_of(row.fields, is_mistyped)) return i;
        }
        continue;
      }
      const std::size_t words = row.count(FieldKind::kText);
      const bool lone_count = row.filled() == 1 && row.is(0, FieldKind::kNumber);
      const bool full = row.filled() >= least_fields() && row.filled() <= sample_.width;
      if (header_row || full || (words == 0 && !lone_count)) return i;
    }
    return complete_;
  }

 private:
  /// Whether a word starts as a decimal does, like `9.O1`.
  static bool is_mistyped(std::string_view field) {
    const std::size_t mark = field.find_first_not_of("+-0123456789");
    return mark != std::string_view::npos && mark > 0 && (field[mark] == '.' || field[mark] == ',');
  }

  [[nodiscard]] std::size_t count_in_numeric(const SampledRow& row, FieldKind kind) const {
    return std::ranges::count_if(numeric_, [&](std::size_t j) { return row.is(j, kind); });
  }

  /// Whether the row has an entry over every column of numbers; an index column may lack one.
  [[nodiscard]] bool spans_columns(const SampledRow& row) const {
    if (sample_.separator == ' ' && row.fields.size() != sample_.width) return false;
    const auto named = [&](std::size_t j) {
      return j < row.fields.size() && (!row.fields[j].empty() || j == 0);
    };
    return row.count(FieldKind::kText) > 0 && std::ranges::all_of(numeric_, named) &&
           !std::ranges::all_of(row.fields, is_mistyped);
  }

  const LayoutSample& sample_;
  std::vector<std::size_t> numeric_;
  std::size_t complete_;
};

/// The names in a row of words that is too short for a header; none if it is a title.
std::vector<std::string> short_header(const LayoutSample& sample, std::size_t data,
                                      const std::string& source) {
  if (data == 0) return {};
  const SampledRow& above = sample.rows[data - 1];
  const SampledRow& row = sample.rows[data];
  if (above.comment || above.has_digits()) return {};
  std::vector<std::string> names = above.fields;
  if (row.first_quoted && names.size() + 1 == sample.width) {  // R gives its row labels no name
    names.insert(names.begin(), "");
    return names;
  }
  if (sample.separator != ' ' && above.filled() > 1 && above.filled() < row.filled()) {
    refuse_row_width(source, row.line, row.filled(), above.filled(), sample.separator);
  }
  return {};
}

}  // namespace

void refuse_row_width(const std::string& source, std::size_t line, std::size_t found,
                      std::size_t expected, char separator) {
  require(found <= kMostColumns, "{}, line {}: a table can have at most {} columns", source, line,
          kMostColumns);
  Message remedy("Put text that holds the separator in quotes");
  if (found < expected) {
    remedy = Message("Write NaN for a missing value");
  } else if (separator == ',') {
    remedy = Message(
        "If commas are decimal marks too, separate the fields by semicolons; "
        "if a title is taken for the header, give ",
        Remedy{Setting::kSkip});
  }
  throw InvalidInput(Message(
      fmt::format("{}, line {}, column {}: the row has {} field{}, but the table has {}. ", source,
                  line, std::min(found, expected) + 1, found, found == 1 ? "" : "s", expected),
      remedy));
}

TableLayout find_layout(std::string_view text, std::size_t first_line, const std::string& source,
                        std::optional<char> separator, std::optional<bool> header) {
  const LayoutSample sample = sample_of(text, first_line, separator);
  const auto& rows = sample.rows;
  const auto first = std::ranges::find_if(rows, [](const auto& row) { return !row.comment; });
  require(first != rows.end(), "{} is empty: it has no rows of numbers", source);
  require(sample.support > 0, "{} has no rows of numbers: line {} ends with {}", source,
          rows.back().line, quoted_excerpt(rows.back().fields[rows.back().filled() - 1]));

  const HeaderSearch search(sample);
  TableLayout layout{sample.separator, first->line, {}, search.least_fields()};
  if (!header) {
    const std::optional<std::size_t> names = search.header();
    const std::size_t data = search.first_data(names);
    layout.first_data_line = rows[data].line;
    layout.names = names ? rows[*names].fields : short_header(sample, data, source);
  } else if (*header) {
    layout.names = first->fields;
    ++layout.first_data_line;
  }
  if (layout.names.empty()) layout.names.resize(sample.width);
  if (layout.names.size() > kMostColumns) {
    refuse_row_width(source, first->line, layout.names.size(), 0, sample.separator);
  }
  layout.least_fields = std::min(layout.least_fields, layout.names.size());
  return layout;
}

}  // namespace radialis::detail
