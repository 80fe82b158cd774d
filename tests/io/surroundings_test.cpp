// What the locale, the code page or the size of the numbers must not change.

#include <locale>
#include <regex>
#include <set>

#include "radialis/io/detail/process.hpp"
#include "radialis/io/figure.hpp"
#include "radialis/io/files.hpp"
#include "radialis/io/matrix_market.hpp"
#include "radialis/io/table.hpp"
#include "radialis/io/text_table.hpp"
#include "radialis/io/vtk.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

std::string drawn(const Panel& panel) {
  const TemporaryFolder folder;
  save_figure({{panel}}, folder.path() / "figure.svg");
  return read_file(folder.path() / "figure.svg");
}

std::string all_kinds_of_output() {
  std::string text;
  for (const char* number : {"1.5", "-1234567.25e-1200", "1/3"}) {
    text += to_string(parse_real<double>(number)) + to_string(parse_real<Quad>(number)) +
            to_string(parse_real<Mpfr>(number)) + Cell(parse_real<Mpfr>(number)).shown +
            Cell::scientific(parse_real<Quad>(number)).shown + "\n";
  }
  const TemporaryFolder folder;
  write_vtu<double>(folder.path() / "u.vtu", PointSet<double>(random_matrix<double>(2, 1500, 1)),
                    {});
  return text + read_file(folder.path() / "u.vtu") +
         drawn({.series = {{.x = {0.5, 1234.5, 20'000}, .y = {0.25, 0.125, 0.75}}}});
}

TEST(Surroundings, ALocaleWithADecimalCommaChangesNothing) {
  const TemporaryFolder folder;
  const auto made = detail::run_process({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./de_DE"},
                                        folder.path());
  ASSERT_TRUE(made && made->status == 0) << "this needs the package locales";
  const std::string plain = all_kinds_of_output();
  setenv("LOCPATH", folder.path().c_str(), 1);
  const std::locale before = std::locale::global(std::locale("de_DE"));
  const std::string mark = std::localeconv()->decimal_point;
  std::string german;
  EXPECT_NO_THROW(german = all_kinds_of_output());
  std::locale::global(before);
  unsetenv("LOCPATH");
  EXPECT_EQ(mark, ",");
  EXPECT_EQ(german.substr(0, 900), plain.substr(0, 900));
  EXPECT_TRUE(german == plain);
}

TEST(Surroundings, TicksOfMapCoordinatesHaveDistinctLabels) {
  for (const auto& [origin, width] :
       {std::pair{5e6, 4.0}, {-4.1e5, 0.5}, {1.7e9, 100.0}, {52.5, 1e-5}}) {
    const std::string svg =
        drawn({.series = {{.x = {origin, origin + width}, .y = {2 * origin, 2 * origin + width}}}});
    const std::regex label(">(-?[0-9][^<]*)</tspan>");
    std::multiset<std::string> all;
    for (std::sregex_iterator k(svg.begin(), svg.end(), label); k != std::sregex_iterator(); ++k)
      all.insert((*k)[1]);
    EXPECT_GE(all.size(), 8U);
    EXPECT_EQ(std::set(all.begin(), all.end()).size(), all.size()) << origin;
  }
}

TEST(Surroundings, ACodePageThatHoldsALetterBackLosesNone) {
  for (const auto& [encoding, last] :
       {std::pair{"windows-1258", "ab"}, {"windows-1255", "a\xE0"}}) {
    const TextTable table(std::string("x,\xE1\n1,c\n2,") + last, "table", {.encoding = encoding});
    EXPECT_GE(table.cell(1, 1).size(), 2U) << encoding;
  }
}

TEST(Surroundings, MatrixMarketRefusesALineThatReadersWouldCut) {
  const TemporaryFolder folder;
  const auto write = [&](std::size_t digits) {
    write_market_array(folder.path() / "a.mtx", "", 1, 1,
                       [&](Index, Index) { return std::string(digits, '1'); });
  };
  write(1023);
  EXPECT_ERROR(InvalidInput, "1024 characters", write(1024));
  EXPECT_ERROR(InvalidInput, "1024 characters",
               write_market_entries(folder.path() / "a.mtx", "", 1, 1, 1, [] {
                 return MarketEntry{0, 0, std::string(1020, '1')};
               }));
}

}  // namespace
}  // namespace radialis
