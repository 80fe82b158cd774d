#include "harness/flag_wording.hpp"
#include "radialis/approximation/stencils.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/condition.hpp"
#include "radialis/numeric/memory.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

std::vector<Remedy> quad_remedy() {
  return {{Setting::kPrecision, "quad"}};
}

/// Gives a warning that recommends `quad`.
void doubt() {
  warn_if_ill_conditioned(1e13, "the matrix");
}

TEST(Remedies, AreWordedByEachFrontEnd) {
  const InvalidInput inner(Message("try ", Remedy{Setting::kPrecision, "70"}));
  const NumericalFailure outer(Message("in step 3, ", inner.message(), "."));
  EXPECT_STREQ(outer.what(), "in step 3, try the scalar type Mpfr under ScopedDigits(70).");
  EXPECT_EQ(outer.message().text(flag_wording()), "in step 3, try --precision 70.");
  EXPECT_EQ(outer.message().text(flag_wording({"--out"})), "in step 3, try precision 70.");
  EXPECT_EQ(outer.message().text([](const Remedy& remedy) { return "digits=" + remedy.value; }),
            "in step 3, try digits=70.");
}

TEST(Remedies, AreAbsentFromPlainErrors) {
  EXPECT_EQ(InvalidInput("no {way} out").message().text(), "no {way} out");
  EXPECT_TRUE(InvalidInput(std::string("no way out")).message().remedies().empty());
}

TEST(Remedies, ComeWithARefusalOfMemory) {
  const Remedy local{Setting::kNeighbours};
  try {
    require_memory(1e15, "a table", Message("use ", local));
    FAIL() << "nothing was thrown";
  } catch (const InvalidInput& error) {
    EXPECT_EQ(error.message().remedies(), std::vector{local});
  }
}

TEST(Remedies, SurviveWhenAStencilNamesItsPlace) {
  const PointSet<double> nodes(Matrix<double>{{0, 1, 1, 2}});
  const Stencils<double> stencils(nodes, {parse_kernel<double>("gaussian"), -1, 4});
  try {
    static_cast<void>(stencils.weights(nodes));
    FAIL() << "nothing was thrown";
  } catch (const SingularMatrix& error) {
    EXPECT_TRUE(contains(error.what(), "in the stencil of 4 nodes"));
    EXPECT_EQ(error.message().remedies().at(0).setting, Setting::kPrecision);
  }
}

TEST(Warnings, ReachHandlersOfTextInTheWordsOfCpp) {
  std::string seen;
  const WarningHandler outer = set_warning_handler([&](const std::string& text) { seen = text; });
  doubt();
  set_warning_handler(outer);
  EXPECT_EQ(seen, describe_condition(1e13, "the matrix"));
  EXPECT_TRUE(contains(seen, "try the scalar type Quad"));
  EXPECT_EQ(warnings_of(doubt), seen + "\n");
}

TEST(Warnings, KeepTheirRemediesWhenAHandlerIsPutBack) {
  HeldWarnings held;
  set_warning_handler(set_warning_handler({}));
  doubt();
  EXPECT_EQ(held.take().at(0).remedies(), quad_remedy());
}

TEST(Warnings, ArePassedOnUnlessDiscarded) {
  HeldWarnings outer;
  {
    HeldWarnings inner;
    warn("false alarm");
    inner.discard();
    doubt();
    EXPECT_TRUE(outer.take().empty());
  }
  const std::vector<Message> passed = outer.take();
  ASSERT_EQ(passed.size(), 1);
  EXPECT_EQ(passed[0].remedies(), quad_remedy());
}

TEST(WarningsDeathTest, ThatNobodyTookReachStandardErrorAtExit) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto leave = [] {
    set_warning_handler({});
    warn("nobody asked");
    std::exit(0);  // NOLINT(concurrency-mt-unsafe)
  };
  EXPECT_EXIT(leave(), testing::ExitedWithCode(0), "warning: nobody asked");
}

TEST(Warnings, OfAHandlerItselfWait) {
  const auto outer = set_warning_handler([](const std::string& text) { warn("about " + text); });
  EXPECT_EQ(warnings_of([] { warn("a"); }), "about a\n");
  EXPECT_EQ(warnings_of([] { warn("b"); }), "about b\n");
  set_warning_handler(outer);
}

TEST(Warnings, CanBeThrownByAHandlerThatStays) {
  const auto outer = set_message_handler([](const Message& message) { throw Error(message); });
  EXPECT_ERROR(Error, "first", warn("first"));
  EXPECT_ERROR(Error, "second", warn("second"));
  set_message_handler(outer);
}

}  // namespace
}  // namespace radialis
