#include "radialis/io/detail/known_formats.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "radialis/io/detail/number_spelling.hpp"
#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::detail {

void refuse_known_text(std::string_view text, const std::string& source) {
  constexpr const char* kConvert =
      "convert it to rows of x, y and z, as gdal_translate -of XYZ does";
  constexpr const char* kExport = "export its vertices as CSV";
  struct Format {
    std::string_view first_word;
    std::string_view second_line;
    const char* name;
    const char* advice;
  };
  constexpr std::array kFormats{Format{"ncols", "nrows", "an ESRI ASCII grid", kConvert},
                                Format{"DSAA", "", "a Surfer grid", kConvert},
                                Format{"ply", "format", "a PLY mesh", kExport},
                                Format{"OFF", "", "an OFF mesh", kExport},
                                Format{"COFF", "", "an OFF mesh", kExport},
                                Format{"NOFF", "", "an OFF mesh", kExport}};
  const std::string_view first = trim_spaces(take_line(text));
  const std::string_view second = trim_spaces(take_line(text));
  for (const Format& format : kFormats) {
    // Without a second sign, a word may be the name of a lone column, which has one number a line.
    const bool matches =
        format.second_line.empty()
            ? first == format.first_word && second.find_first_of(" \t") != std::string_view::npos
            : same_but_for_case(first.substr(0, format.first_word.size()), format.first_word) &&
                  same_but_for_case(second.substr(0, format.second_line.size()),
                                    format.second_line);
    require(!matches, "{} is {}, and no table: {}", source, format.name, format.advice);
  }
}

std::optional<TableLayout> gslib_layout(std::string_view text) {
  const std::string_view title = trim_spaces(take_line(text));
  const std::string_view second = trim_spaces(take_line(text));
  std::size_t count = 0;
  const char* end = std::from_chars(second.data(), second.data() + second.size(), count).ptr;
  // A grid's three sizes may follow the count, but with as many fields as that it is a row of data.
  ScannedRecord row;
  RecordScanner(second, ' ').next(row);
  const bool is_count =
      end == second.data() + second.size() ||
      ((*end == ' ' || *end == '\t') && row.fields.size() >= 4 && row.fields.size() != count);
  if (!is_count || count == 0 || count > kMostColumns) return std::nullopt;
  TableLayout layout{' ', count + 3, {}, count};
  while (layout.names.size() < count) {
    const std::string_view name = trim_spaces(take_line(text));
    if (spells_missing(name) || spells_number(name.substr(0, name.find_first_of(" \t,;"))))
      return std::nullopt;
    if (name == title || name.find_first_of("#%!/") == 0) return std::nullopt;  // Or a comment.
    layout.names.emplace_back(name);
  }
  RecordScanner(text, ' ').next(row);
  const auto is_value = [](const std::string& field) {
    return spells_number(field) || spells_missing(field);
  };
  if (row.fields.size() != count || !std::ranges::all_of(row.fields, is_value)) return std::nullopt;
  return layout;
}

}  // namespace radialis::detail
