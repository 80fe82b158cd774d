#include "radialis/io/samples.hpp"

#include "radialis/io/files.hpp"
#include "radialis/io/matrix_market.hpp"
#include "radialis/io/table_file.hpp"
#include "radialis/numeric/precision.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

TEST(Samples, NumbersGoStraightIntoTheWorkingPrecision) {
  const ScopedDigits digits(60);
  const TextTable table("x;f\n0,1;1/3\n1,00000000000000000000000000001;1D-400\n", "t");
  const Samples<Mpfr> samples = read_samples<Mpfr>(table, {0}, {1});
  EXPECT_EQ(samples.nodes[0][0], Mpfr(1) / 10);
  EXPECT_EQ(samples.values(0, 0), Mpfr(1) / 3);
  EXPECT_LT(abs((samples.nodes[1][0] - 1) * 1e29 - 1), 1e-15);
  EXPECT_EQ(samples.values(1, 0), Mpfr("1e-400"));
}

TEST(Samples, RememberTheirRows) {
  const TextTable table("x,f\n0,1\n,2\n1,3\n-0.0,1\n2,4\n", "t");
  const std::string warnings = warnings_of([&] {
    EXPECT_EQ(read_samples<double>(table, {0}, {1}).rows, (std::vector{0, 2, 4}));
    EXPECT_EQ(read_samples<double>(table, {0}, {1}, RepeatedNodes::kKeep).rows,
              (std::vector{0, 2, 3, 4}));
  });
  EXPECT_TRUE(contains(warnings, "line 3 has a missing entry"));
  EXPECT_TRUE(contains(warnings, "lines 2 and 5 give the same node"));
  EXPECT_ERROR(InvalidInput, "line 3, column 1 ('x'): the coordinate is missing",
               read_points<double>(table, {0}));
}

TEST(Samples, RefuseWhatDistancesCannotHold) {
  const auto read = [](const char* text) { return read_samples<double>({text, "t"}, {0}, {1}); };
  EXPECT_ERROR(InvalidInput, "line 2, column 1: '1e200' is beyond", read("0 0\n1e200 1\n"));
  EXPECT_ERROR(InvalidInput, "line 2, column 2: '1e999' is not finite", read("0 0\n1 1e999\n"));
  EXPECT_ERROR(InvalidInput, "change their units", read("0 0\n1e-200 1\n"));
}

TEST(Samples, WarnIfAnOffsetEatsTheDigits) {
  const TextTable table("1000000000000.1\n1000000000000.3\n1000000000000.4\n", "t");
  EXPECT_TRUE(
      contains(warnings_of([&] { read_samples<double>(table, {0}, {}); }), "keep 2 of 15 digits"));
  EXPECT_EQ(warnings_of([&] { read_samples<Quad>(table, {0}, {}); }), "");
}

TEST(ColumnChoice, GoesByNameNumberOrContent) {
  const TextTable table("ID,site,X,y,zinc,\n1,A,2,3,4,\n", "t");
  EXPECT_EQ(data_columns(table), (ColumnList{2, 3, 4}));
  EXPECT_EQ(named_columns(table, {"Y", "3"}), (ColumnList{3, 2}));
  EXPECT_EQ(matching_columns(table, {"y,x\n1,2\n", "p"}, {0, 1}), (ColumnList{3, 2}));
  EXPECT_EQ(matching_columns(table, {"y,w\n1,2\n", "p"}, {0, 1}), ColumnList());
  EXPECT_ERROR(InvalidInput, "no column 'lead': its columns are 'ID', 'site'",
               named_columns(table, {"lead"}));
  EXPECT_ERROR(InvalidInput, "chosen twice", named_columns(table, {"x", "3"}));
}

TEST(TableFile, SaysWhyItCannotRead) {
  const TemporaryFolder folder;
  EXPECT_ERROR(InvalidInput, "it is a folder", read_table(folder.path()));
  EXPECT_ERROR(InvalidInput, "No such file", read_table(folder.path() / "absent.csv"));
}

TEST(MatrixMarket, RefusesAnEntryOutsideTheMatrix) {
  const TemporaryFolder folder;
  const std::filesystem::path path = folder.path() / "a.mtx";
  const auto beyond = [] { return MarketEntry{2, 0, "1"}; };
  EXPECT_ERROR(InvalidInput, "outside a 2 by 3", write_market_entries(path, "", 2, 3, 1, beyond));
  EXPECT_FALSE(exists(path));
}

TEST(MatrixMarket, WritesBothFormats) {
  const TemporaryFolder folder;
  const std::filesystem::path path = folder.path() / "a.mtx";
  SparseMatrix<double> a(2, 3);
  a.insert(1, 0) = 0.1;
  a.insert(0, 2) = -2;
  a.insert(1, 2) = 3;
  write_matrix_market(path, a, "two\nlines");
  EXPECT_EQ(read_file(path),
            "%%MatrixMarket matrix coordinate real general\n% two?lines\n2 3 3\n2 1 0.1\n1 3 -2\n2 "
            "3 3\n");
  write_matrix_market(path, Matrix<double>(a));
  EXPECT_EQ(read_file(path),
            "%%MatrixMarket matrix array real general\n2 3\n0\n0.1\n0\n0\n-2\n3\n");
}

TEST(Samples, BareRowsAndNumbersReadAsAllOthersDo) {
  const std::vector<std::string> cells{"1",      "-0",  "+2", ".5",      "5.",  "1.250",
                                       "1e-400", "1E3", "-",  "1.5-100", "007", "-.5e+1"};
  for (const std::string separator : {",", ";", "\t", " "}) {
    std::string bare = fmt::format("x{0}v\n0.25{0}0.25\n", separator);
    std::string quoted = bare;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      bare += fmt::format("{}{}{}\n", i + 1, separator, cells[i]);
      quoted += fmt::format("\"{}\"{}{}\n", i + 1, separator, cells[i]);
    }
    std::optional<Samples<double>> fast;
    const std::string warnings = warnings_of([&] {
      fast = read_samples<double>({bare, "t"}, {0}, {1});
    });
    EXPECT_EQ(warnings, warnings_of([&] {
                const auto slow = read_samples<Quad>({quoted, "t"}, {0}, {1});
                EXPECT_EQ(fast->values, slow.values.cast<double>());
                EXPECT_EQ(fast->rows, slow.rows);
              }));
    EXPECT_TRUE(contains(warnings, "line 11"));
  }
}

}  // namespace
}  // namespace radialis
