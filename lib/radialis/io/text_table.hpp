#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radialis/io/date_order.hpp"
#include "radialis/io/number_spelling.hpp"

namespace radialis {

/// What the reader cannot always tell from a file. By default it finds out, or says that it cannot.
struct TableFormat {
  std::optional<char> separator;  ///< `' '` stands for any run of spaces and tabs.
  /// The mark in numbers such as `1,234`, where nothing else in their column settles it.
  std::optional<DecimalMark> decimal;
  std::string encoding;        ///< Of a file that is not Unicode, such as `windows-1250`.
  std::size_t skip = 0;        ///< Lines to pass over at the top.
  std::optional<bool> header;  ///< Whether the first row after those holds the names.
  /// In dates such as `01/02/2021`, where nothing else in their column settles it.
  std::optional<DateOrder> date_order;
};

/// A table of numbers as people save them: with any separator, decimal mark, encoding and line
/// ends, and with or without titles, comments and a header. It keeps the cells as text, so that
/// they can go straight into any precision. Rows and columns are counted from 0.
class TextTable {
 public:
  enum class Content {
    kNothing,  ///< Every cell is missing.
    kLabels,   ///< Words, some of which may start with digits.
    kNumbers,  ///< Or dates.
  };

  /// Reads the `bytes` of a file, which messages call `source`. Throws `InvalidInput`.
  TextTable(std::string bytes, std::string_view source, const TableFormat& format = {});

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] std::size_t rows() const { return lines_.size(); }
  [[nodiscard]] std::size_t columns() const { return names_.size(); }

  /// A name per column, free of control characters; empty where the file gives none.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The column of that name, in any letter case. Throws `InvalidInput` if there are two.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  [[nodiscard]] Content content(std::size_t column) const;

  /// The line of the file on which a row starts, counted from 1.
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines_[row]; }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;

  /// The cell as `parse_real` reads it; nothing if it is missing. A date is in days from 1970.
  /// Throws `InvalidInput`, with the place and the text, if it is no number or is ambiguous.
  [[nodiscard]] std::optional<std::string> number(std::size_t row, std::size_t column) const;
  /// A short cut to the same number, for a plain decimal that needs no interpreting; otherwise NaN.
  [[nodiscard]] double bare_number(std::size_t row, std::size_t column) const;

  [[nodiscard]] bool has_dates(std::size_t column) const { return dates_[column].has_value(); }
  /// That of the first column of dates which has one.
  [[nodiscard]] std::optional<DateOrder> date_order() const;
  /// These numbers are missing values in that column. `mark_missing` chooses the columns.
  void set_markers(std::size_t column, std::vector<double> markers) {
    markers_.at(column) = std::move(markers);
  }

  /// `column 2 ('y')`, for messages.
  [[nodiscard]] std::string describe_column(std::size_t column) const;
  /// `data.csv, line 7, column 2 ('y')`.
  [[nodiscard]] std::string describe_cell(std::size_t row, std::size_t column) const;

 private:
  struct Dates {
    std::optional<DateOrder> order;
  };

  /// Stores the rows, and returns the separator.
  char split(std::string_view text, const TableFormat& format);
  void settle_marks(char separator, std::optional<DecimalMark> preferred);
  void drop_totals();
  [[nodiscard]] std::optional<Dates> find_dates(std::size_t column,
                                                std::optional<DateOrder> preferred) const;
  [[nodiscard]] std::optional<std::string> days(std::size_t row, std::size_t column) const;
  [[nodiscard]] std::optional<std::string> decimal(std::size_t row, std::size_t column) const;

  std::string source_;
  std::vector<std::string> names_;
  std::vector<std::size_t> lines_;
  std::string cells_;                 ///< Row by row, with nothing in between.
  std::vector<std::size_t> ends_{0};  ///< Cell `k` runs from `ends_[k]` to `ends_[k + 1]`.
  std::vector<std::optional<DecimalMark>> marks_;  ///< Per column; none where it is in doubt.
  std::vector<std::optional<Dates>> dates_;
  std::vector<std::vector<double>> markers_;
};

}  // namespace radialis
