#include "radialis/kernels/detail/special_functions.hpp"
#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/decimal.hpp"
#include "support/checks.hpp"

namespace radialis {
namespace {

struct ReferenceValue {
  const char* spec;
  const char* r;
  const char* value;
};

// From an independent implementation, to 40 digits. Psi is not normalised here.
constexpr ReferenceValue kReferenceValues[] = {
    {"missing-wendland:mu=2,alpha=1/2", "0", "2.659615202676217852932973732895879123172e-1"},
    {"missing-wendland:mu=2,alpha=1/2", "1e-6", "2.659615202564444935661572157172739628301e-1"},
    {"missing-wendland:mu=2,alpha=1/2", "0.125", "2.376048974565112440239385017926373582288e-1"},
    {"missing-wendland:mu=2,alpha=1/2", "0.5", "8.279905617540482845641450588571698179978e-2"},
    {"missing-wendland:mu=2,alpha=1/2", "0.875", "3.156939993173268965334337365733129699988e-3"},
    {"missing-wendland:mu=2,alpha=1/2", "0.999999",
     "6.018019860285908986686922559229283315449e-16"},
    {"missing-wendland:mu=3,alpha=3/2", "0", "1.329807601338108926466486866447939561586e-2"},
    {"missing-wendland:mu=3,alpha=3/2", "1e-6", "1.329807601328135369456862717771451214810e-2"},
    {"missing-wendland:mu=3,alpha=3/2", "0.125", "1.188825166078255972687009137399581934999e-2"},
    {"missing-wendland:mu=3,alpha=3/2", "0.5", "2.440929537075375104916193718382089779268e-3"},
    {"missing-wendland:mu=3,alpha=3/2", "0.875", "8.496615216595543677621844114049176067513e-6"},
    {"missing-wendland:mu=3,alpha=3/2", "0.999999",
     "1.146288618871603486828521720759713286175e-28"},
    {"missing-wendland:mu=4,alpha=5/2", "0", "4.221611432819393417353926560152189084401e-4"},
    {"missing-wendland:mu=4,alpha=5/2", "1e-6", "4.221611432781398914458751490536195424332e-4"},
    {"missing-wendland:mu=4,alpha=5/2", "0.125", "3.671889699291988266171902729834081438932e-4"},
    {"missing-wendland:mu=4,alpha=5/2", "0.5", "4.269859517310426848626976013527137884354e-5"},
    {"missing-wendland:mu=4,alpha=5/2", "0.875", "1.345019794492160100408987276778672158130e-8"},
    {"missing-wendland:mu=4,alpha=5/2", "0.999999",
     "1.282559720806877043848175372789781131506e-41"},
    {"missing-wendland:mu=5,alpha=7/2", "0", "9.594571438225894130349833091254975191820e-6"},
    {"missing-wendland:mu=5,alpha=7/2", "1e-6", "9.594571438120353844529941919928864484583e-6"},
    {"missing-wendland:mu=5,alpha=7/2", "0.125", "8.080962429612154169304707222610743864272e-6"},
    {"missing-wendland:mu=5,alpha=7/2", "0.5", "5.255775014342608001487268227106615691786e-7"},
    {"missing-wendland:mu=5,alpha=7/2", "0.875", "1.493226235667608823393448559871084938740e-11"},
    {"missing-wendland:mu=5,alpha=7/2", "0.999999",
     "1.005928433930855120103739739246556121042e-54"},
    {"missing-wendland:mu=6,alpha=9/2", "0", "1.686957615512245121819750873187687945814e-7"},
    {"missing-wendland:mu=6,alpha=9/2", "1e-6", "1.686957615490103803116296574535376444389e-7"},
    {"missing-wendland:mu=6,alpha=9/2", "0.125", "1.373777189995660522787470253611741393045e-7"},
    {"missing-wendland:mu=6,alpha=9/2", "0.5", "4.970629499871980533942727974260371826358e-9"},
    {"missing-wendland:mu=6,alpha=9/2", "0.875", "1.271660881157934654296973436848938237692e-14"},
    {"missing-wendland:mu=6,alpha=9/2", "0.999999",
     "6.050692791622096007523527602843907224102e-68"},
    {"matern:nu=9/2", "1e-6", "9.999999999999285714285714321428571428569e-1"},
    {"matern:nu=9/2", "0.125", "9.988847997467532243071808970797180232599e-1"},
    {"matern:nu=9/2", "1", "9.319612509676538813753268844090341975294e-1"},
    {"matern:nu=9/2", "7.5", "5.692324584548283671800674125436988767117e-2"},
    {"matern:nu=5/2", "1e-6", "9.999999999998333333333333749999777777847e-1"},
    {"matern:nu=5/2", "0.125", "9.974053534419645959462583077120000508342e-1"},
    {"matern:nu=5/2", "1", "8.583853627333654170562221303767420240402e-1"},
    {"matern:nu=5/2", "7.5", "1.507154908652846513952950241245223364036e-2"},
    {"matern:nu=2", "1e-6", "9.999999999997500000000009175901296014978e-1"},
    {"matern:nu=2", "0.125", "9.961387646296639740268517395063867329355e-1"},
    {"matern:nu=2", "1", "8.124194493175887414053536911419218573297e-1"},
    {"matern:nu=2", "7.5", "8.997850885955388635947545923286677789278e-3"},
    {"matern:nu=13/10", "1e-6", "9.999999999991668203158769204395660204769e-1"},
    {"matern:nu=13/10", "0.125", "9.896921820510243806324697028520538939050e-1"},
    {"matern:nu=13/10", "1", "6.911356755412862968132012263192714252890e-1"},
    {"matern:nu=13/10", "7.5", "3.441380868298320221710813438272704382990e-3"},
};

template <class T>
class KernelReference : public testing::Test {};
TYPED_TEST_SUITE(KernelReference, Scalars);

TYPED_TEST(KernelReference, ValuesMatch) {
  using T = TypeParam;
  const T unit = std::max(epsilon<T>(), parse_real<T>("1e-40"));
  for (const ReferenceValue& row : kReferenceValues) {
    const KernelSpec spec = KernelSpec::parse(row.spec);
    const Kernel<T> kernel = make_kernel<T>(spec);
    const T r = parse_real<T>(row.r);
    T expected = parse_real<T>(row.value);
    if (spec.family == "missing-wendland") {
      expected /= detail::psi_at_origin(spec.parameters.at("mu"), spec.parameters.at("alpha"), 200)
                      .rounded<T>();
    }
    // The table's r is a decimal. Taylor's series takes the value there from the nearest T.
    const T step = to_real<T>(parse_rational(row.r) - to_rational(r));
    const T slope = r > 0 ? r * kernel.derivative(1, r) : T(0);
    EXPECT_LT(to_double<T>(abs((kernel(r) + step * slope) / expected - 1) / unit), 20)
        << row.spec << " at " << row.r;
  }
}

}  // namespace
}  // namespace radialis
