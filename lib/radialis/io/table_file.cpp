#include "radialis/io/table_file.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>
#include <iostream>

#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/numeric/error.hpp"
#include "radialis/numeric/memory.hpp"

namespace radialis {

TextTable read_table(const std::filesystem::path& path, const TableFormat& format) {
  // The text, the cells, their offsets and the numbers are all held at some point.
  constexpr double kCopies = 8;
  const std::string source = path == "-" ? "standard input" : detail::printable(path.string());
  std::ifstream file;
  std::size_t expected = 0;
  if (path != "-") {
    std::error_code unknown;
    require(!std::filesystem::is_directory(path, unknown), "cannot read {}: it is a folder",
            source);
    if (const auto size = std::filesystem::file_size(path, unknown); !unknown) {
      require_memory(kCopies * static_cast<double>(size), source, "thin or split the data");
      expected = size;
    }
    file.open(path, std::ios::binary);
    require(file.is_open(), "cannot read {}: {}", source, std::strerror(errno));
  }
  std::istream& stream = file.is_open() ? file : std::cin;
  return {detail::read_lines(stream, source, memory_limit() / kCopies, expected), source, format};
}

}  // namespace radialis
