#include "radialis/kernels/kernel_spec.hpp"

#include "kernel_samples.hpp"
#include "radialis/approximation/interpolant.hpp"
#include "radialis/geometry/nodes.hpp"
#include "radialis/kernels/compact_kernels.hpp"
#include "radialis/kernels/global_kernels.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

template <class T>
class KernelSpecs : public testing::Test {};
TYPED_TEST_SUITE(KernelSpecs, Scalars);

TYPED_TEST(KernelSpecs, AKernelsOwnSpecReadsBack) {
  using T = TypeParam;
  std::vector<std::string> specs{"matern:nu=4/3", "missing-wendland:mu=10/3,alpha=0.1"};
  for (const KernelFamily& family : kernel_families()) specs.push_back(family.example);
  for (const std::string& spec : specs) {
    const Kernel<T> kernel = parse_kernel<T>(spec).with_scale(T(2) / 3);
    const Kernel<T> again = parse_kernel<T>(kernel_spec(kernel));
    EXPECT_EQ(kernel_spec(again), kernel_spec(kernel));
    EXPECT_EQ(again(T(1) / 7), kernel(T(1) / 7)) << spec;
  }
}

TEST(KernelSpec, TheCanonicalTextIsExactAndOrdered) {
  EXPECT_EQ(KernelSpec::parse("wendland: scale=4e-1, k=2/2,d=03").text(),
            "wendland:d=3,k=1,scale=0.4");
  EXPECT_EQ(KernelSpec::parse("multiquadric").text(), "multiquadric:beta=0.5");
  EXPECT_EQ(KernelSpec::parse("matern:nu=0.4/0.3").text(), "matern:nu=4/3");
  EXPECT_EQ(KernelSpec::parse("gaussian").text(), "gaussian");
  EXPECT_FALSE(KernelSpec::parse("gaussian").scale);
  EXPECT_TRUE(KernelSpec::parse("gaussian").needs_scale());
  EXPECT_FALSE(KernelSpec::parse("polyharmonic:power=3").needs_scale());
}

TEST(KernelSpec, BadTextNamesTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "unknown kernel ''"},
      {"gauss", "choose from thin-plate, polyharmonic, gaussian"},
      {"gaussian:", "not of the form key=value"},
      {"gaussian:eps=2", "has no key 'eps': it takes scale"},
      {"gaussian:scale=0", "scale must be positive"},
      {"gaussian:scale=1e999", "too large for this precision"},
      {"gaussian:scale=1e-999", "too small for this precision"},
      {"gaussian:scale=1e99999999999", "exponent"},
      {"gaussian:scale=1/0", "divides by zero"},
      {"matern", "needs the key nu"},
      {"matern:nu=nan", "key nu of the kernel matern: 'nan' is not a number"},
      {"matern:nu=0", "must be from 0.001 to 100, not 0"},
      {"matern:nu=1,nu=2", "given twice"},
      {"multiquadric:beta=2", "is a polynomial"},
      {"inverse-multiquadric:beta=1/2", "must be from -100 to -0.001"},
      {"wendland:d=2.5,k=1", "whole number, not 2.5"},
      {"wendland:d=3,k=1e9", "must be from 0 to 50"},
      {"wu:l=1,k=2", "k must not exceed l"},
      {"b-spline:order=1", "must be from 2 to 30"}};
  for (const auto& bad : cases) {
    EXPECT_ERROR(InvalidInput, bad.second, parse_kernel<double>(bad.first)) << bad.first;
  }
  EXPECT_ERROR(InvalidInput, "key d of the kernel wendland", wendland<double>(0, 1));
  EXPECT_ERROR(InvalidInput, "not nan", matern(std::nan("")));
}

TEST(KernelSpec, MutatedTextIsRefusedOrGivesAWorkingKernel) {
  const std::string alphabet = "0123456789.,:=/-+e dk";
  const std::vector<std::string> specs = sample_kernel_specs();
  Random random(11);
  int accepted = 0;
  for (int trial = 0; trial < 1500; ++trial) {
    std::string text = specs[random.below(std::ssize(specs))];
    for (Index edits = 1 + random.below(2); edits > 0; --edits) {
      text.replace(text.size() - random.below(5), random.below(2), 1,
                   alphabet[random.below(std::ssize(alphabet))]);
    }
    try {
      const KernelSpec spec = KernelSpec::parse(text);
      EXPECT_EQ(KernelSpec::parse(spec.text()), spec) << text;
      EXPECT_TRUE(isfinite(make_kernel<double>(spec)(0.3))) << text;
      ++accepted;
    } catch (const InvalidInput& error) {
      EXPECT_TRUE(contains(error.what(), "kernel")) << text;
    }
  }
  EXPECT_GT(accepted, 50);
}

TEST(KernelSpec, PropertiesAreThoseOfTheTheory) {
  constexpr int kAny = KernelProperties::kUnlimited;
  // The order, the highest dimension, the smoothness, and whether the support is compact.
  const std::map<std::string, std::tuple<int, int, int, bool>> expected{
      {"gaussian", {0, kAny, kAny, false}},
      {"multiquadric", {1, kAny, kAny, false}},
      {"multiquadric:beta=5/2", {3, kAny, kAny, false}},
      {"multiquadric:beta=-1", {0, kAny, kAny, false}},
      {"matern:nu=2", {0, kAny, 3, false}},
      {"matern:nu=5/2", {0, kAny, 4, false}},
      {"askey:power=1/2", {0, 0, 0, true}},
      {"askey:power=3/2", {0, 2, 0, true}},
      {"wendland:d=2,k=3", {0, 3, 6, true}},
      {"missing-wendland:mu=3,alpha=3/2", {0, 2, 3, true}},
      {"missing-wendland:mu=2.3,alpha=0.3", {0, 3, 1, true}},
      {"wu:l=3,k=2", {0, 5, 2, true}},
      {"euclid-hat:d=2", {0, 2, 0, true}},
      {"b-spline:order=4", {0, 1, 2, true}},
      {"b-spline:order=3", {0, 0, kAny, true}},
      {"mollifier", {0, 0, kAny, true}}};
  for (const auto& [spec, facts] : expected) {
    const KernelProperties p = parse_kernel<double>(spec).properties();
    EXPECT_EQ(std::tuple(p.order, p.max_dimension, p.smoothness, p.compact), facts) << spec;
  }
}

TEST(KernelSpec, AKernelBeyondItsDimensionWarns) {
  const auto warnings = [](const char* spec, int dimension) {
    const auto nodes = halton_nodes(Box<double>::cube(dimension), 6);
    return warnings_of([&] {
      const Interpolant<double> s(nodes, Matrix<double>::Ones(6, 1),
                                  {.kernel = parse_kernel<double>(spec)});
    });
  };
  EXPECT_EQ(warnings("wendland:d=3,k=1", 3), "");
  EXPECT_TRUE(contains(warnings("wendland:d=3,k=1", 4), "only up to dimension 3"));
  EXPECT_TRUE(contains(warnings("missing-wendland:mu=2,alpha=1/2", 3), "only up to dimension 2"));
  EXPECT_TRUE(contains(warnings("mollifier", 2), "in any dimension"));
}

}  // namespace
}  // namespace radialis
