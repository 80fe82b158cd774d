// Any text gives a kernel specification or an `InvalidInput`. A specification has every key of its
// family, each within its range, and its canonical text reads back to the same.

#include <cstdint>
#include <cstdlib>

#include "radialis/kernels/kernel_spec.hpp"
#include "radialis/numeric/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace radialis;
  KernelSpec spec;
  try {
    spec = KernelSpec::parse({reinterpret_cast<const char*>(data), size});
  } catch (const InvalidInput&) {
    return 0;
  }
  const KernelFamily& family = kernel_family(spec.family);
  bool sound = spec.parameters.size() == family.parameters.size() && spec.scale.value_or(1) > 0;
  for (const KernelParameter& parameter : family.parameters) {
    const Rational& value = spec.parameters.at(parameter.key);
    const double slack = 1e-9 * (abs(parameter.least) + abs(parameter.most));
    sound = sound && value >= Rational(parameter.least - slack) &&
            value <= Rational(parameter.most + slack) && (!parameter.whole || is_integer(value));
  }
  if (!sound || KernelSpec::parse(spec.text()) != spec) std::abort();
  return 0;
}
