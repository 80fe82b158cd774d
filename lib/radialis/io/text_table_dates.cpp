// The columns of a table that hold dates.

#include "radialis/io/detail/dates.hpp"
#include "radialis/io/detail/number_spelling.hpp"
#include "radialis/io/text.hpp"
#include "radialis/io/text_table.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {

std::optional<TextTable::Dates> TextTable::find_dates(std::size_t column,
                                                      std::optional<DateOrder> preferred) const {
  std::optional<Dates> found;
  std::optional<DateOrder> shown;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string_view text = cell(row, column);
    if (detail::spells_missing(text)) continue;
    const bool day_first = detail::plain_date(text, DateOrder::kDayFirst).has_value();
    const bool month_first = detail::plain_date(text, DateOrder::kMonthFirst).has_value();
    // One mistyped date is reported when it is read, but a number makes it a column of numbers.
    if (!day_first && !month_first && (!found || detail::spells_number(text))) return std::nullopt;
    if (day_first != month_first && !shown)
      shown = day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
    found = Dates{shown ? shown : preferred};
  }
  return found;
}

std::optional<DateOrder> TextTable::date_order() const {
  for (const std::optional<Dates>& dates : dates_) {
    if (dates && dates->order) return dates->order;
  }
  return std::nullopt;
}

std::optional<std::string> TextTable::days(std::size_t row, std::size_t column) const {
  const std::string_view text = cell(row, column);
  if (detail::spells_missing(text)) return std::nullopt;
  const std::optional<DateOrder> order = dates_[column]->order;
  std::optional<std::string> plain = detail::plain_date(text, order.value_or(DateOrder::kDayFirst));
  const bool ambiguous = !order && plain != detail::plain_date(text, DateOrder::kMonthFirst);
  if (plain && !ambiguous) return plain;
  throw InvalidInput(fmt::format("{}: {} {}. Write the dates as 2021-12-31",
                                 describe_cell(row, column), quoted_excerpt(text),
                                 ambiguous ? "is a date with an ambiguous order of day and month"
                                           : "is no date like those above it"));
}

}  // namespace radialis
