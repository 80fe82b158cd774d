#include "radialis/io/matrix_market.hpp"

#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/files.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

/// A line with its end. The format allows no more, and readers cut a longer one short.
std::string market_line(std::string line) {
  constexpr std::size_t kMostCharacters = 1024;
  require(line.size() < kMostCharacters,
          "a line of a Matrix Market file may have {} characters, and one would have {}: write "
          "fewer digits, or CSV",
          kMostCharacters, line.size() + 1);
  return line += '\n';
}

std::string market_banner(std::string_view format, std::string_view comment) {
  std::string text = fmt::format("%%MatrixMarket matrix {} real general\n", format);
  // The format is ASCII, in lines of at most 1024 characters.
  std::string line;
  while (!comment.empty() && line.size() < 1000) {
    const char32_t c = detail::take_character(comment);
    line += c >= ' ' && c < 0x7F ? static_cast<char>(c) : '?';
  }
  return line.empty() ? text : text + "% " + line + "\n";
}

}  // namespace

void write_market_entries(const std::filesystem::path& path, std::string_view comment, Index rows,
                          Index columns, Index count, const std::function<MarketEntry()>& next) {
  AtomicFile file(path);
  file.stream() << market_banner("coordinate", comment)
                << fmt::format("{} {} {}\n", rows, columns, count);
  for (Index k = 0; k < count; ++k) {
    const MarketEntry entry = next();
    require(entry.row >= 0 && entry.row < rows && entry.column >= 0 && entry.column < columns,
            "the entry ({}, {}) lies outside a {} by {} matrix", entry.row, entry.column, rows,
            columns);
    file.stream() << market_line(
        fmt::format("{} {} {}", entry.row + 1, entry.column + 1, entry.value));
  }
  file.commit();
}

void write_market_array(const std::filesystem::path& path, std::string_view comment, Index rows,
                        Index columns, const std::function<std::string(Index, Index)>& entry) {
  AtomicFile file(path);
  file.stream() << market_banner("array", comment) << fmt::format("{} {}\n", rows, columns);
  for (Index j = 0; j < columns; ++j) {
    for (Index i = 0; i < rows; ++i) file.stream() << market_line(entry(i, j));
  }
  file.commit();
}

}  // namespace radialis
