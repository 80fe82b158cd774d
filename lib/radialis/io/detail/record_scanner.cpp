#include "radialis/io/detail/record_scanner.hpp"

#include <algorithm>
#include <cstring>

#include "radialis/io/detail/number_spelling.hpp"
#include "radialis/io/detail/text_encoding.hpp"

namespace radialis::detail {

std::size_t ScannedRecord::filled() const {
  std::size_t count = fields.size();
  while (count > 0 && fields[count - 1].empty()) --count;
  return count;
}

bool RecordScanner::ends_field(std::size_t position) const {
  if (position == rest_.size()) return true;
  const char c = rest_[position];
  return c == '\n' || c == separator_ || (separator_ == ' ' && c == '\t');
}

/// Whether a `#` comes next that starts a comment, and not a value such as `#N/A`.
bool RecordScanner::at_remark() const {
  return rest_.starts_with('#') &&
         !spells_spreadsheet_error(rest_.substr(0, rest_.substr(0, 16).find_first_of(",;|\t \n")));
}

void RecordScanner::skip_padding() {
  while (rest_.starts_with(' ') || (separator_ != '\t' && rest_.starts_with('\t'))) {
    rest_.remove_prefix(1);
  }
}

bool RecordScanner::take_comment_mark() {
  if (!at_remark() && !rest_.starts_with('%') && !rest_.starts_with('!') &&
      !rest_.starts_with("//") && !rest_.starts_with("```")) {
    return false;
  }
  rest_.remove_prefix(std::min(rest_.find_first_not_of(rest_.front()), rest_.size()));
  return true;
}

bool RecordScanner::take_quoted(std::string& field) {
  if (!rest_.starts_with('"')) return false;
  std::size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) {
    close = rest_.find('"', close + 2);
  }
  if (close == std::string_view::npos) return false;
  std::size_t end = close + 1;
  while (!ends_field(end) && (rest_[end] == ' ' || rest_[end] == '\t')) ++end;
  if (!ends_field(end)) return false;
  const std::string_view inside = rest_.substr(1, close - 1);
  line_ += std::ranges::count(inside, '\n');
  const std::string_view text = trim_spaces(inside);
  for (std::size_t i = 0; i < text.size(); i += text[i] == '"' ? 2 : 1) field += text[i];
  rest_.remove_prefix(end);
  return true;
}

void RecordScanner::take_plain(std::string& field, bool whole_line) {
  std::size_t end = whole_line ? std::min(rest_.find('\n'), rest_.size()) : 0;
  while (!ends_field(end)) ++end;
  std::string_view text = rest_.substr(0, end);
  // In a label such as "Well # 3" the sign is no remark; after a number it is.
  const std::size_t remark = text.find(" #");
  if (remark != std::string_view::npos && spells_number(trim_spaces(text.substr(0, remark)))) {
    text = text.substr(0, remark);
    end = std::min(rest_.find('\n'), rest_.size());
  }
  text = trim_spaces(text);
  if (text.size() >= 2 && text.front() == '\'' && text.back() == '\'') {
    text = text.substr(1, text.size() - 2);
  }
  field = text;
  rest_.remove_prefix(end);
}

void RecordScanner::take_record(ScannedRecord& record) {
  record.line = line_;
  record.fields.clear();
  skip_padding();
  record.comment = take_comment_mark();
  // A quote in a comment must not reach into the lines after it.
  const std::string_view all = rest_;
  if (record.comment) rest_ = rest_.substr(0, rest_.find('\n'));
  while (true) {
    skip_padding();
    if (separator_ == ' ') {
      if (at_remark()) rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      if (ends_field(0)) break;
    }
    std::string& field = record.fields.emplace_back();
    const bool overflow = record.fields.size() > kMostColumns;
    const bool quoted = !overflow && take_quoted(field);
    if (!quoted) take_plain(field, overflow);
    if (record.fields.size() == 1) record.first_quoted = quoted;
    if (rest_.empty() || rest_.front() == '\n') break;
    rest_.remove_prefix(1);
  }
  rest_ = all.substr(std::min<std::size_t>(rest_.data() - all.data() + 1, all.size()));
  ++line_;
}

std::size_t RecordScanner::take_bare_numbers(std::size_t count, std::string& cells,
                                             std::vector<std::size_t>& ends) {
  // A line end stops the scan within the text.
  if (rest_.rfind('\n') == std::string_view::npos) return 0;
  const std::size_t old_cells = cells.size();
  const std::size_t old_ends = ends.size();
  const char* next = rest_.data();
  for (std::size_t k = 1; k <= count; ++k) {
    const char* const stop = next + std::strspn(next, "0123456789.+-eE");
    // A letter in front could be a name, in a header that repeats.
    if (stop == next || *next > '9' || *stop != (k < count ? separator_ : '\n')) {
      cells.resize(old_cells);
      ends.resize(old_ends);
      return 0;
    }
    ends.push_back(cells.append(next, stop - next).size());
    next = stop + 1;
  }
  rest_.remove_prefix(next - rest_.data());
  return line_++;
}

bool RecordScanner::next(ScannedRecord& record) {
  while (!rest_.empty()) {
    take_record(record);
    if (record.filled() > 0) return true;
  }
  return false;
}

}  // namespace radialis::detail
