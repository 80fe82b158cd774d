// Any bytes give a table or an `InvalidInput`. A table's numbers are plain decimals, which a clean
// file gives back unchanged, and no message holds a control character.

#include <cstdint>
#include <cstdlib>

#include "radialis/io/detail/text_encoding.hpp"
#include "radialis/io/text_table.hpp"
#include "radialis/numeric/error.hpp"

namespace {

using namespace radialis;

void insist(bool condition) {
  if (!condition) std::abort();
}

void check_message(const std::string& text) {
  insist(detail::printable(text) == text);
}

/// The numbers of the table, row by row, without the missing ones.
std::vector<std::string> numbers_of(const TextTable& table) {
  std::vector<std::string> numbers;
  for (std::size_t i = 0; i < table.rows(); ++i) {
    for (std::size_t j = 0; j < table.columns(); ++j) {
      try {
        if (const auto number = table.number(i, j)) numbers.push_back(*number);
      } catch (const InvalidInput& error) {
        check_message(error.what());
        return numbers;
      }
    }
  }
  return numbers;
}

void check_round_trip(const std::vector<std::string>& numbers) {
  std::string clean = "x,y\n";
  for (const std::string& number : numbers) {
    char* end = nullptr;
    std::strtod(number.c_str(), &end);
    insist(end != number.c_str() && (*end == '\0' || *end == '/'));
    clean.append(number).append(",0\n");
  }
  const TextTable again(clean, "clean");
  insist(again.rows() == numbers.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) insist(again.number(i, 0) == numbers[i]);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  set_warning_handler(check_message);
  // The length picks the options, so that every input is also a file as it stands.
  TableFormat format;
  if (size % 7 == 0) format.header = size % 2 == 0;
  if (size % 11 == 0) format.separator = ",;\t "[size % 4];
  if (size % 13 == 0) format.decimal = DecimalMark::kComma;
  if (size % 17 == 0) format.encoding = "windows-1251";
  if (size % 19 == 0) format.skip = size % 3;
  std::vector<std::string> numbers;
  try {
    const TextTable table(std::string(data, data + size), "input", format);
    numbers = numbers_of(table);
    for (std::size_t j = 0; j < table.columns(); ++j) {
      check_message(table.names()[j]);
      static_cast<void>(table.content(j));
    }
    static_cast<void>(table.find(table.names().back()));
  } catch (const InvalidInput& error) {
    check_message(error.what());
  }
  if (!numbers.empty()) check_round_trip(numbers);
  return 0;
}
