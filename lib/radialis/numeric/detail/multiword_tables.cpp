#include "radialis/numeric/detail/multiword_tables.hpp"

#include "radialis/numeric/detail/wide_float.hpp"

namespace radialis::detail {
namespace {

WideFloat table_number(double x) {
  return WideFloat::exactly(x).with_bits(53 * (kMostWords + 1));
}

/// Each word is the nearest to what is left, so that any first few are a rounding of `x`.
Words rounded_words(WideFloat x) {
  Words words;
  for (double& word : words) {
    word = mpfr_get_d(x.data(), MPFR_RNDN);
    x = x - table_number(word);
  }
  return words;
}

void set_entry(MultiwordTables::Table& table, int j, const WideFloat& x) {
  const Words words = rounded_words(x);
  for (int l = 0; l < kMostWords; ++l) table[l][j & (MultiwordTables::kEntries - 1)] = words[l];
}

MultiwordTables compute_tables() {
  constexpr int kSteps = 1 << MultiwordTables::kStageBits;
  MultiwordTables tables{};
  for (const int stage : {0, 1}) {
    const double h = stage == 0 ? 1.0 / kSteps : 1.0 / kSteps / kSteps;
    for (int j = 1 - kSteps; j < kSteps; ++j) {
      set_entry(tables.logarithms[stage], j, -table_number(1 / (1 + j * h)).apply(mpfr_log));
      if (j >= 0) set_entry(tables.powers[stage], j, table_number(j * h).apply(mpfr_exp2));
    }
  }
  WideFloat factorial = table_number(1);
  for (int k = 0; k < std::ssize(tables.logarithm_series); ++k) {
    tables.logarithm_series[k] = rounded_words(table_number(k % 2 == 0 ? 1 : -1) / (k + 1));
    tables.exponential_series[k] = rounded_words(1 / factorial);
    factorial *= k + 1;
  }
  tables.log_two = rounded_words(table_number(2).apply(mpfr_log));
  return tables;
}

}  // namespace

const MultiwordTables& multiword_tables() {
  static const MultiwordTables tables = compute_tables();
  return tables;
}

}  // namespace radialis::detail
