#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace radialis::detail {

/// The most fields in a row of a table.
inline constexpr std::size_t kMostColumns = 20'000;

/// A row of a table, split into fields that have lost their quotes and outer spaces.
struct ScannedRecord {
  std::size_t line = 0;       ///< Where it starts, counted from 1.
  bool comment = false;       ///< The fields are then the words of the comment.
  bool first_quoted = false;  ///< Whether the first field had quotes.
  /// At most `kMostColumns + 1`: the last then holds all that is left of the line.
  std::vector<std::string> fields;

  /// The number of fields without the empty ones at the end.
  [[nodiscard]] std::size_t filled() const;
};

/// Splits decoded text into records, as RFC 4180 does, but never fails: a stray quote is an
/// ordinary character. The separator `' '` stands for any run of spaces and tabs.
class RecordScanner {
 public:
  RecordScanner(std::string_view text, char separator, std::size_t first_line = 1)
      : rest_(text), separator_(separator), line_(first_line) {}

  /// Reads the next record that has anything in it. Returns false at the end of the text.
  bool next(ScannedRecord& record);

  /// A short cut for the usual row: if the next line is `count` bare numbers with single
  /// separators, appends them to `cells` and their ends to `ends`, and returns that line. Otherwise
  /// returns 0.
  std::size_t take_bare_numbers(std::size_t count, std::string& cells,
                                std::vector<std::size_t>& ends);

 private:
  [[nodiscard]] bool ends_field(std::size_t position) const;
  [[nodiscard]] bool at_remark() const;
  void skip_padding();
  bool take_comment_mark();
  bool take_quoted(std::string& field);
  void take_plain(std::string& field, bool whole_line);
  void take_record(ScannedRecord& record);

  std::string_view rest_;
  char separator_;
  std::size_t line_;
};

}  // namespace radialis::detail
