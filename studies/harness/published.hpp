#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "radialis/io/table.hpp"

namespace radialis {

/// A row of a plain CSV file, by column name.
using Record = std::map<std::string, std::string>;

/// The rows of CSV text as Radialis writes it: a header, commas, and quotes where needed.
std::vector<Record> parse_records(std::string_view csv);

/// The rows of `studies/published/NAME.csv`.
std::vector<Record> published(const std::string& name);

/// Whether `computed` rounds to the decimal `printed`, at the digits that it shows.
template <Real T>
bool rounds_to(const T& computed, const std::string& printed) {
  const std::size_t e = std::min(printed.find_first_of("eE"), printed.size());
  const std::size_t point = std::min(printed.find('.'), e - 1);
  const int exponent = e < printed.size() ? std::stoi(printed.substr(e + 1)) : 0;
  const T last_place = integer_power(T(10), exponent - static_cast<int>(e - 1 - point));
  return 2 * abs(computed - parse_real<T>(printed)) <= last_place;
}

}  // namespace radialis
