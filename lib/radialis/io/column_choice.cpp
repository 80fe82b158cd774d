#include "radialis/io/column_choice.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <numeric>

#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

std::size_t named_column(const TextTable& table, const std::string& name) {
  if (const auto found = table.find(name)) return *found;
  std::size_t number = 0;
  const char* end = std::from_chars(name.data(), name.data() + name.size(), number).ptr;
  if (end == name.data() + name.size() && number >= 1 && number <= table.columns()) {
    return number - 1;
  }
  ColumnList all(table.columns());
  std::iota(all.begin(), all.end(), 0);
  throw InvalidInput(fmt::format("{} has no column {}: its columns are {}", table.source(),
                                 quoted_excerpt(name), describe_columns(table, all)));
}

/// The first and the last column of `3-200`, or twice that of any other name.
std::pair<std::size_t, std::size_t> named_range(const TextTable& table, const std::string& name) {
  const std::size_t dash = name.find('-');
  const bool is_range = name.find_first_not_of("0123456789-") == std::string::npos &&
                        dash == name.rfind('-') && dash > 0 && dash < name.size() - 1 &&
                        !table.find(name);
  const std::size_t first = named_column(table, is_range ? name.substr(0, dash) : name);
  const std::size_t last = is_range ? named_column(table, name.substr(dash + 1)) : first;
  require(first <= last, "{}: the range of columns {} runs backwards", table.source(), name);
  return {first, last};
}

bool is_index_column(const TextTable& table, std::size_t column) {
  const std::vector<std::string>& names = table.names();
  if (column == 0 && names.size() > 1 && names[0].empty() && !names[1].empty()) return true;
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"id", "index", "fid", "objectid", "Unnamed: 0"},
      [&](std::string_view word) { return same_but_for_case(names[column], word); });
}

}  // namespace

ColumnList named_columns(const TextTable& table, const std::vector<std::string>& names) {
  ColumnList columns;
  for (const std::string& name : names) {
    const auto [first, last] = named_range(table, name);
    for (std::size_t column = first; column <= last; ++column) {
      require(std::ranges::find(columns, column) == columns.end(), "{}: {} is chosen twice",
              table.source(), table.describe_column(column));
      columns.push_back(column);
    }
  }
  return columns;
}

ColumnList data_columns(const TextTable& table) {
  ColumnList columns;
  for (std::size_t j = 0; j < table.columns(); ++j) {
    const TextTable::Content content = table.content(j);
    const bool padding = content == TextTable::Content::kNothing && table.names()[j].empty();
    if (content != TextTable::Content::kLabels && !padding && !is_index_column(table, j)) {
      columns.push_back(j);
    }
  }
  return columns;
}

ColumnList matching_columns(const TextTable& table, const TextTable& other,
                            const ColumnList& columns) {
  ColumnList matches;
  for (const std::size_t j : columns) {
    const std::string& name = other.names()[j];
    if (std::ranges::count(other.names(), name) > 1) return {};
    const auto found = table.find(name);
    if (!found || std::ranges::find(matches, *found) != matches.end()) return {};
    matches.push_back(*found);
  }
  return matches;
}

std::string meaning_of_name(const std::string& name) {
  static const std::map<std::string, std::string> abbreviations{{"lon", "longitude"},
                                                                {"long", "longitude"},
                                                                {"lng", "longitude"},
                                                                {"lat", "latitude"},
                                                                {"decimallongitude", "longitude"},
                                                                {"decimallatitude", "latitude"},
                                                                {"east", "easting"},
                                                                {"north", "northing"},
                                                                {"e", "easting"},
                                                                {"n", "northing"}};
  std::string word = name.substr(0, name.find_first_of(" ([/"));
  for (char& c : word) c = static_cast<char>(std::tolower(c & 0xff));
  for (const std::string_view unit : {"_degrees", "_deg", "_dd", "_m", "_km"}) {
    if (word.ends_with(unit)) word = word.substr(0, word.rfind(unit));
  }
  const auto found = abbreviations.find(word);
  return found == abbreviations.end() ? word : found->second;
}

std::string describe_columns(const TextTable& table, const ColumnList& columns) {
  constexpr std::size_t kMostListed = 12;  // More would bury the rest of the message.
  std::string text;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (k > 0) text += ", ";
    if (k == kMostListed) return text + "...";
    const std::string& name = table.names()[columns[k]];
    text += name.empty() ? std::to_string(columns[k] + 1) : quoted_excerpt(name);
  }
  return text;
}

}  // namespace radialis
