#include "radialis/io/table.hpp"

#include "radialis/io/escape.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

Table sample_table() {
  Table table({"name", "x_1"});
  table.add({"a|b, \"c\"", Cell::scientific(-1.0 / 30000)});
  table.add({"=1+1", 12});
  return table;
}

TEST(Table, CsvHasEveryDigitAndNoFormula) {
  EXPECT_EQ(sample_table().csv(),
            "name,x_1\n\"a|b, \"\"c\"\"\",-3.3333333333333335e-05\n'=1+1,12\n");
}

TEST(Table, MarkdownAndLatexShowRoundedNumbersAndLiteralText) {
  EXPECT_EQ(sample_table().markdown(),
            "| name | x\\_1 |\n| --- | ---: |\n| a\\|b, \"c\" | -3.333e-5 |\n| =1+1 | 12 |\n");
  EXPECT_TRUE(contains(sample_table().latex("5%"), "& $-3.333 \\times 10^{-5}$ \\\\\n"));
  EXPECT_TRUE(contains(sample_table().latex("5%"), "\\caption{5\\%}"));
  EXPECT_EQ(escape_latex("\\input{x}"), "\\textbackslash{}input\\{x\\}");
}

TEST(Table, ShowsNumbersBeyondTheRangeOfDouble) {
  EXPECT_EQ(Cell(Mpfr("1.23456e-400")).shown, "1.235e-400");
  EXPECT_EQ(Cell(0.25).shown, "0.25");
  EXPECT_EQ(Cell(infinity<double>()).shown, "inf");
}

TEST(Table, RefusesARaggedRow) {
  EXPECT_ERROR(InvalidInput, "2 columns", sample_table().add({1}));
}

}  // namespace
}  // namespace radialis
