#include "cli/operator_name.hpp"

#include <charconv>

#include "radialis/io/text.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis::cli {
namespace {

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

/// The letter of each axis that has one.
std::string axis_letters(const std::vector<std::string>& axes) {
  std::string letters;
  for (const std::string& axis : axes) {
    const std::string name = lower_case(axis);
    if (name.size() != 1 || name.find_first_of("xyzt") != 0 ||
        letters.find(name) != std::string::npos) {
      return std::string("xyz").substr(0, axes.size());
    }
    letters += name;
  }
  return letters;
}

}  // namespace

std::vector<MultiIndex> parse_operator(const std::string& text,
                                       const std::vector<std::string>& axes,
                                       const std::string& option) {
  const std::string name = lower_case(text);
  if (name == "value") return {MultiIndex()};
  if (name == "laplacian") {
    std::vector<MultiIndex> terms(axes.size(), MultiIndex(axes.size()));
    for (std::size_t axis = 0; axis < axes.size(); ++axis) terms[axis][axis] = 2;
    return terms;
  }
  const std::string unknown =
      fmt::format("unknown {} {}: use {}", option, quoted_excerpt(text), kOperatorHelp);
  require(name.starts_with('d') && !name.ends_with('d'), "{}", unknown);
  const std::string letters = axis_letters(axes);
  MultiIndex alpha(axes.size());
  for (std::size_t i = 1; i < name.size();) {
    const std::size_t end = std::min(name.find_first_not_of("0123456789", i + 1), name.size());
    const std::string axis = name.substr(i, end - i);
    i = end;
    if (axis == "d") continue;  // as in dxdy
    require(axis.size() == 1 ? axis.find_first_of("xyzt") == 0 : axis[0] == 'x', "{}", unknown);
    std::size_t number = 0;
    std::from_chars(axis.data() + 1, axis.data() + axis.size(), number);
    const std::size_t index = axis.size() == 1 ? letters.find(axis) : number - 1;
    require(index < axes.size(), "{} {} differentiates along {}, but the axes are {}", option, text,
            axis, letters.size() == axes.size() ? letters : fmt::format("x1 to x{}", axes.size()));
    ++alpha[index];
  }
  require(total_degree(alpha) <= kMostDerivativeOrder, "{} has order {}, and the limit is {}",
          option, total_degree(alpha), kMostDerivativeOrder);
  return {alpha};
}

}  // namespace radialis::cli
