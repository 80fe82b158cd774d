#include <fmt/ranges.h>

#include "radialis/geometry/layout.hpp"

namespace radialis {
namespace {

constexpr std::array kLayoutNames{"fill", "jittered",  "halton",     "random",
                                  "grid", "fibonacci", "icosahedral"};

}  // namespace

std::string layout_name(Layout layout) {
  return kLayoutNames.at(static_cast<std::size_t>(layout));
}

Layout parse_layout(std::string_view name) {
  for (std::size_t k = 0; k < kLayoutNames.size(); ++k) {
    if (kLayoutNames[k] == name) return static_cast<Layout>(k);
  }
  throw InvalidInput(
      fmt::format("there is no layout '{}': choose from {}", name, fmt::join(kLayoutNames, ", ")));
}

}  // namespace radialis
