#include "radialis/io/text_table.hpp"

#include <sstream>

#include "radialis/io/detail/number_spelling.hpp"
#include "radialis/io/detail/record_scanner.hpp"
#include "radialis/io/detail/text_encoding.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

using namespace std::string_literals;

/// The names, then the numbers row by row: `x y: 1 2; 3 ?`.
std::string table_summary(const std::string& bytes, const TableFormat& format = {}) {
  const TextTable table(bytes, "t.csv", format);
  std::string text;
  for (const std::string& name : table.names()) text += name.empty() ? "_ " : name + " ";
  text.back() = ':';
  for (std::size_t i = 0; i < table.rows(); ++i) {
    for (std::size_t j = 0; j < table.columns(); ++j) {
      const bool label = table.content(j) == TextTable::Content::kLabels;
      text += " " + (label ? std::string(table.cell(i, j)) : table.number(i, j).value_or("?"));
    }
    if (i + 1 < table.rows()) text += ';';
  }
  return text;
}

/// Latin-1 text in units of `width` bytes.
std::string widened(const std::string& text, int width, bool big_endian) {
  std::string bytes;
  for (const char c : text) {
    const std::string zeros(width - 1, '\0');
    bytes += big_endian ? zeros + c : c + zeros;
  }
  return bytes;
}

TEST(TextTable, ReadsEveryLayoutAsTheCleanFile) {
  for (const char* text : {
           "x,y\n1.5,2\n3,4.25\n",
           "x;y\r\n1,5;2\r\n3;4,25",
           "x\ty\r1,5\t2\r3\t4,25\r",
           "x y\n1,5 2\n3 4,25\n",
           "x,y\r\r\n1.5,2\r\r\n3,4.25\r\r\n\x1A",
           "  x\t\t y\n 1.5 \t2\n\n3\t\t4.25  \n",
           "x|y\n1.5|2\n3|4.25\n",
           "\"x\", \"y\"\n\"1,5\", \"2\"\n\"3\" ,\"4,25\"\n",
           "'x','y'\n'1.5','2'\n'3','4.25'\n",
           "sep=;\nx;y\n1.5;2\n3;4.25\n",
           "# made on 3 May\n# x y\n1.5 2 # first\n% gone\n3 4.25\n",
           "#x,y\n1.5,2 # first, of two\n// gone\n3,4.25\n",
           "Survey 7, \"north\n\nRows:,2\nx,y\nm,m\n1.5,2\n,\n3,4.25\n,\n",
           "Position,Position\nx,y\n[km],[s]\n1.5,2\n3,4.25\n",
           "```csv\nx,y\n1.5,2\nx,y\n3,4.25\n```\n",
       }) {
    EXPECT_EQ(table_summary(text), "x y: 1.5 2; 3 4.25") << text;
  }
}

TEST(TextTable, KeepsLabelsIndicesAndGapsInTheirColumns) {
  EXPECT_EQ(table_summary("site\tx\tz\nWell 1\t1\t2\nWell # 2\t\t4\n"),
            "site x z: Well 1 1 2; Well # 2 ? 4");
  EXPECT_EQ(table_summary("\"a\nb\",\"c \"\"d\"\"\"\n1,2\n"), "a b c \"d\": 1 2");
  EXPECT_EQ(table_summary("\"x\" \"y\"\n\"1\" 5 6\n\"2\" 7 8\n"), "_ x y: 1 5 6; 2 7 8");
  EXPECT_EQ(table_summary(",x\n0,5.5\n1,6\n"), "_ x: 0 5.5; 1 6");
  EXPECT_EQ(table_summary("| x |\n| --- |\n| 1 |\n"), "_ x _: ? 1 ?");
  EXPECT_EQ(table_summary("x,y\n#N/A,1\n2,n/a\n3,4\n"), "x y: ? 1; 2 ?; 3 4");
  EXPECT_EQ(table_summary("2\n1 2 3\n4 5 6\n"), "_ _ _: 1 2 3; 4 5 6");
  EXPECT_EQ(table_summary("x,y,2020\n1,2,3\n4,5,6\n"), "x y 2020: 1 2 3; 4 5 6");
  EXPECT_EQ(table_summary("x\n1,5\n2,25\n"), "x: 1.5; 2.25");
  EXPECT_EQ(table_summary("1,5\n2,25\n"), "_ _: 1 5; 2 25");
}

TEST(TextTable, FollowsTheFormatThatItIsGiven) {
  EXPECT_EQ(table_summary("1,5\n2,25\n", {.separator = ';'}), "_: 1.5; 2.25");
  EXPECT_EQ(table_summary("9,9\n0,1\n2,3\n", {.skip = 1, .header = true}), "0 1: 2 3");
  EXPECT_EQ(table_summary("\xE2\xFB\xF1\n1\n", {.encoding = "windows-1251"}), "выс: 1");
  EXPECT_ERROR(InvalidInput, "'x' is not a number", table_summary("x\n1\n", {.header = false}));
  EXPECT_ERROR(InvalidInput, "unknown encoding",
               table_summary("\xE2\n1\n", {.encoding = "elvish"}));
}

TEST(TextTable, DecodesUnicodeAndCodePages) {
  const std::string latin = "x\tH\xF6he\r\n1\t2\r\n";
  for (const std::string& bytes :
       {"\xEF\xBB\xBFx\tHöhe\n1\t2"s, "\xFF\xFE" + widened(latin, 2, false),
        "\xFE\xFF" + widened(latin, 2, true), widened(latin, 2, false), widened(latin, 2, true),
        "\xFF\xFE\0\0"s + widened(latin, 4, false)}) {
    EXPECT_EQ(warnings_of([&] { EXPECT_EQ(table_summary(bytes), "x Höhe: 1 2"); }), "");
  }
  EXPECT_TRUE(contains(warnings_of([&] { EXPECT_EQ(table_summary(latin), "x Höhe: 1 2"); }),
                       "Windows-1252"));
  EXPECT_ERROR(InvalidInput, "workbook", table_summary("PK\x03\x04...."));
  EXPECT_ERROR(InvalidInput, "line 2: a zero byte", table_summary("x,y,value\n1,2,3\0\n"s));
  EXPECT_ERROR(InvalidInput, "not valid UTF-16", table_summary("\xFF\xFEx"));
}

TEST(TextTable, RespellsNumbersDigitForDigit) {
  const std::map<std::string, std::string> spellings{
      {"+.5", ".5"},         {"5.", "5."},
      {"1.5D+03", "1.5e03"}, {"1.5-100", "1.5e-100"},
      {"1,5E-3", "1.5e-3"},  {"1.234E+05", "1.234e05"},
      {"2*^3", "2e3"},       {"2×10^−3", "2e-3"},
      {"−１．５", "-1.5"},   {"1,234.5", "1234.5"},
      {"1.234,5", "1234.5"}, {"1\u00A0234,5", "1234.5"},
      {"1'234.5", "1234.5"}, {"1.234.567", "1234567"},
      {"-1/3", "-1/3"}};
  for (const auto& [spelling, plain] : spellings) {
    EXPECT_EQ(table_summary("x;y\n0;" + spelling), "x y: 0 " + plain);
  }
  for (const char* text : {"1e", "1.2.3", "12%", "0x10", "1,23,4", "2024-01-02", "1.5 m", "--1"}) {
    EXPECT_FALSE(detail::spells_number(text)) << text;
  }
}

TEST(TextTable, NeverGuessesAtThousandsInSilence) {
  EXPECT_EQ(table_summary("x,y\n1.234,5\n"), "x y: 1.234 5");
  EXPECT_EQ(table_summary("x;y\n1,234;5\n"), "x y: 1.234 5");
  EXPECT_EQ(table_summary("x;y\n1.234;5\n2,5;6\n"), "x y: 1234 5; 2.5 6");
  EXPECT_ERROR(InvalidInput, "may be '1.234' or '1234'", table_summary("x;y\n1.234;5\n"));
  EXPECT_ERROR(InvalidInput, "TableFormat::decimal", table_summary("x,y\n\"1,234\",5\n"));
  EXPECT_EQ(table_summary("x;y\n1.234;5\n", {.decimal = DecimalMark::kComma}), "x y: 1234 5");
  EXPECT_TRUE(contains(warnings_of([] { table_summary("x;y\n1.234;0,5\n"); }), "read as 1234"));
}

TEST(TextTable, AnErrorNamesTheFileLineAndColumn) {
  const std::map<std::string, std::string> faults{
      {"x,y\n1,2\n\n# c\n3,9.O1\n", "t.csv, line 5, column 2 ('y'): '9.O1' is not a number"},
      {"9.O1,1,2\n3,4,5\n6,7,8\n", "line 1, column 1: '9.O1'"},
      {"x,y\nabout 1,2\n3,4\n", "line 2, column 1 ('x'): 'about 1'"},
      {"\"a\nb\",y\n1,-inf\n2,3\n", "line 3, column 2 ('y'): '-inf' is not finite"},
      {"x;y\n1.5;1\n2,5;1\n", "line 3, column 1 ('x'): '2,5' has a decimal comma"},
      {"x,y\n1,2\n3\n4,5\n", "line 3, column 2: the row has 1 field,"},
      {"1 2 3\n4,5,6\n7,8,9\n", "line 1, column 2"},
      {"x,y\n1,5,2,5\n3,5,4,5\n", "line 2, column 3: the row has 4 fields, but the table has 2"},
      {"x,y\n1,2\n3,\x1B[2J\n", "' [2J'"},
      {"x,y\n", "has no rows of numbers"},
      {"\n \n", "is empty"}};
  for (const auto& fault : faults) {
    EXPECT_ERROR(InvalidInput, fault.second, table_summary(fault.first)) << fault.first;
  }
}

TEST(TextTable, FindsNamesInAnyCase) {
  const TextTable table("HÖHE,t,T,Zinc,ZINC\n1,2,3,4,5\n", "t.csv");
  EXPECT_EQ(table.find("höhe"), 0);
  EXPECT_EQ(table.find("T"), 2);
  EXPECT_EQ(table.find("lead"), std::nullopt);
  EXPECT_ERROR(InvalidInput, "columns 4 and 5", table.find("zinc"));
}

TEST(TextTable, RefusesWhatIsPastALimit) {
  std::istringstream endless("x\n" + std::string(2 * detail::kMostLineBytes, '1'));
  EXPECT_ERROR(InvalidInput, "line 2: a line can have at most",
               detail::read_lines(endless, "t", 1e9));
  EXPECT_LT(endless.tellg(), 1.1 * detail::kMostLineBytes);
  std::string row = "1";
  for (std::size_t j = 1; j < detail::kMostColumns; ++j) row += ",1";
  EXPECT_EQ(TextTable(row, "t").columns(), detail::kMostColumns);
  EXPECT_ERROR(InvalidInput, "at most 20000 columns", TextTable(row + ",1", "t"));
  EXPECT_ERROR(InvalidInput, "at most 20000 columns", TextTable(row + ",1,1,1", "t"));
}

/// A random table, and the bytes of it in a random dialect.
struct RandomTableFile {
  explicit RandomTableFile(std::uint64_t seed) : random(seed) {
    const Index columns = 2 + random.below(4);
    const std::string gap = pick({",", ", ", ";", "\t", " ", "   ", "|"});
    const std::string end = pick({"\n", "\r\n", "\r"});
    const std::string quote = pick({"", "", "\""});
    const std::string mark = gap[0] == ',' && quote.empty() ? "." : pick({".", ","});
    const std::string power = pick({"e", "E", "D"});
    const auto add_line = [&](const std::vector<std::string>& fields) {
      for (Index j = 0; j < columns; ++j)
        bytes.append(j > 0 ? gap : "").append(quote + fields[j]) += quote;
      bytes += end;
      bytes += pick({"", "", "", end, "# 1, 2" + end});
    };
    bytes = pick({"", "A title" + end + end, "# \"a remark" + end});
    if (random.below(3) > 0) add_line(names = {"east", "north", "up", "time", "zinc"});
    for (Index rows = 1 + random.below(6); rows > 0; --rows) {
      std::vector<std::string> fields;
      for (Index j = 0; j < columns; ++j) {
        const std::string whole = pick({"", "-"}) + std::to_string(random.below(2000));
        // Three digits after the mark could be a group of thousands.
        const std::string fraction =
            std::to_string(random.below(100)) + pick({"", "12345678901234567890"});
        const std::string exponent = pick({"", "", "-7", "12"});
        numbers.push_back(
            fmt::format("{}.{}{}{}", whole, fraction, exponent.empty() ? "" : "e", exponent));
        fields.push_back(fmt::format("{}{}{}{}{}", whole, mark, fraction,
                                     exponent.empty() ? "" : power, exponent));
      }
      add_line(fields);
    }
    names.resize(columns);
    bytes = pick({bytes, "\xEF\xBB\xBF" + bytes, "\xFF\xFE" + widened(bytes, 2, false)});
  }

  std::string pick(const std::vector<std::string>& choices) {
    return choices[random.below(std::ssize(choices))];
  }

  Random random;
  std::vector<std::string> names;
  std::vector<std::string> numbers;
  std::string bytes;
};

TEST(TextTable, RoundTripsRandomTablesInRandomDialects) {
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const RandomTableFile file(seed);
    SCOPED_TRACE(file.bytes);
    const TextTable table(file.bytes, "t");
    std::vector<std::string> numbers;
    for (std::size_t k = 0; k < table.rows() * table.columns(); ++k) {
      numbers.push_back(table.number(k / table.columns(), k % table.columns()).value());
    }
    ASSERT_EQ(numbers, file.numbers);
    if (!file.names[0].empty()) {
      ASSERT_EQ(table.names(), file.names);
    }
  }
}

}  // namespace
}  // namespace radialis
