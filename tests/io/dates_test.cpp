#include <ctime>

#include "radialis/io/text_table.hpp"
#include "radialis/numeric/decimal.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

double days_of(const std::string& column, std::size_t row = 0) {
  return parse_real<double>(TextTable("date\n" + column, "t").number(row, 0).value());
}

TEST(Dates, AgreeWithTheCLibraryInEverySpelling) {
  Random random(3);
  const std::vector<std::pair<const char*, bool>> spellings{
      {"%Y-%m-%d", false},          {"%Y/%m/%d", false},         {"%d.%m.%Y", false},
      {"%d %b %Y", false},          {"%d-%b-%Y", false},         {"\"%B %d, %Y\"", false},
      {"%Y-%m-%dT%H:%M:%SZ", true}, {"%Y-%m-%d %H:%M:%S", true}, {"%d.%m.%Y %I:%M:%S %p", true}};
  for (int trial = 0; trial < 300; ++trial) {
    const std::time_t moment = random.below(8'000'000'000) - 3'000'000'000;
    for (const auto& [format, has_time] : spellings) {
      std::array<char, 64> text{};
      std::strftime(text.data(), text.size(), format, std::gmtime(&moment));
      const double days = static_cast<double>(moment) / 86'400;
      ASSERT_NEAR(days_of(text.data()), has_time ? days : std::floor(days), 1e-10) << text.data();
      const TextTable beside(fmt::format("when;level\n{};1,5\n", text.data()), "t");
      ASSERT_EQ(parse_real<double>(*beside.number(0, 0)), days_of(text.data()));
    }
  }
}

TEST(Dates, HaveZonesFractionsMonthsAndTimesAlone) {
  EXPECT_EQ(days_of("1970-01-02T02:30+02:30"), 1);
  EXPECT_EQ(days_of("1970-01-01 18:00:00-0600"), 1);
  EXPECT_EQ(days_of("1969-12-31 23:59:59.5"), -0.5 / 86'400);
  EXPECT_EQ(days_of("6:00"), 0.25);
  for (const char* february : {"02/1970", "1970-02", "Feb 1970"}) EXPECT_EQ(days_of(february), 31);
  // Fractions stay fractions.
  EXPECT_EQ(days_of("1/2000"), 1.0 / 2000);
  EXPECT_EQ(days_of("11/2000\n13/2000"), 11.0 / 2000);
  EXPECT_EQ(days_of("10/1000"), 0.01);
}

TEST(Dates, TakeTheOrderOfDayAndMonthFromTheirColumnOrAreRefused) {
  EXPECT_EQ(days_of("01/02/1970\n13/02/1970"), 31);
  EXPECT_EQ(days_of("01/02/1970\n02/13/1970"), 1);
  EXPECT_ERROR(InvalidInput,
               "line 2, column 1 ('date'): '01/02/1970' is a date with an ambiguous order",
               days_of("01/02/1970\n03/03/1970"));
  EXPECT_ERROR(InvalidInput, "line 3", days_of("13/02/1970\n02/13/1970", 1));
  EXPECT_ERROR(InvalidInput, "no date", days_of("2021-02-28\n2021-02-29", 1));
}

}  // namespace
}  // namespace radialis
