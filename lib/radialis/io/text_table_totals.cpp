// The rows below a table that sum it up.

#include <algorithm>

#include "radialis/io/text.hpp"
#include "radialis/io/text_table.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

enum class Summary { kNone, kPossible, kCertain };

/// What the first word of a row says. A site or a point may well be called `Max`.
Summary summary_named(std::string_view word) {
  if (word.ends_with(':')) word.remove_suffix(1);
  const auto is_one_of = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(
        words, [&](std::string_view known) { return same_but_for_case(word, known); });
  };
  if (is_one_of({"total", "totals", "grand total", "sum", "mean", "average", "avg", "summe",
                 "gesamt", "mittelwert", "moyenne", "totale", "suma"})) {
    return Summary::kCertain;
  }
  return is_one_of({"median", "min", "max", "minimum", "maximum", "count", "std", "stdev"})
             ? Summary::kPossible
             : Summary::kNone;
}

}  // namespace

void TextTable::drop_totals() {
  const auto summary = [&](std::size_t row) {
    for (std::size_t j = 0; j < columns(); ++j) {
      if (!cell(row, j).empty()) return summary_named(cell(row, j));
    }
    return Summary::kNone;
  };
  // Further up, such a word is more likely the name of a site.
  std::size_t kept = rows();
  bool certain = false;
  for (; kept > 1 && summary(kept - 1) != Summary::kNone; --kept)
    certain |= summary(kept - 1) == Summary::kCertain;
  while (certain && rows() > kept) {
    warn(
        fmt::format("{}, line {}: by its name this row sums up the others, so it is left out. To "
                    "keep it, rename it",
                    source_, lines_.back()));
    lines_.pop_back();
    ends_.resize(ends_.size() - columns());
  }
}

}  // namespace radialis
