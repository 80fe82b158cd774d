#include "radialis/kernels/kernel_spec.hpp"

#include <fmt/ranges.h>

#include "radialis/kernels/detail/parameter_range.hpp"
#include "radialis/numeric/error.hpp"

namespace radialis {
namespace {

std::string_view without_blanks(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

/// The values of `key=value,...`, where every key is `scale` or one of the family's.
std::map<std::string, Rational> read_settings(std::string_view text, const KernelFamily& family) {
  std::vector<std::string> keys;
  for (const KernelParameter& parameter : family.parameters) keys.push_back(parameter.key);
  keys.emplace_back("scale");
  std::map<std::string, Rational> settings;
  for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = end + 1) {
    end = std::min(text.find(',', begin), text.size());
    const std::string_view setting = text.substr(begin, end - begin);
    const std::size_t equals = setting.find('=');
    require(equals != std::string_view::npos,
            "'{}' in the kernel {} is not of the form key=value: write, for example, {}", setting,
            family.name, family.parameters.empty() ? family.name + ":scale=0.5" : family.example);
    const std::string key(without_blanks(setting.substr(0, equals)));
    require(std::find(keys.begin(), keys.end(), key) != keys.end(),
            "the kernel {} has no key '{}': it takes {}", family.name, key,
            fmt::format("{}", fmt::join(keys, ", ")));
    require(!settings.contains(key), "the key {} of the kernel {} is given twice", key,
            family.name);
    try {
      settings[key] = parse_rational(without_blanks(setting.substr(equals + 1)));
    } catch (const InvalidInput& error) {
      throw InvalidInput(
          fmt::format("the key {} of the kernel {}: {}", key, family.name, error.what()));
    }
  }
  return settings;
}

}  // namespace

KernelSpec KernelSpec::parse(std::string_view text) {
  const std::size_t colon = text.find(':');
  const KernelFamily& known = kernel_family(without_blanks(text.substr(0, colon)));
  KernelSpec spec{.family = known.name};
  if (colon != std::string_view::npos) {
    spec.parameters = read_settings(text.substr(colon + 1), known);
  }
  if (const auto node = spec.parameters.extract("scale")) {
    spec.scale = node.mapped();
    require(*spec.scale > 0, "a kernel's scale must be positive, not {}",
            to_real<double>(*spec.scale));
  }
  for (std::size_t i = 0; i < known.parameters.size(); ++i) {
    const KernelParameter& parameter = known.parameters[i];
    if (!spec.parameters.contains(parameter.key)) {
      require(!parameter.fallback.empty(), "the kernel {} needs the key {}: write, for example, {}",
              known.name, parameter.key, known.example);
      spec.parameters[parameter.key] = parse_rational(parameter.fallback);
    }
    const Rational& value = spec.parameters.at(parameter.key);
    detail::require_parameter(known, i, to_real<double>(value));
    require(!parameter.whole || is_integer(value),
            "the key {} of the kernel {} must be a whole number, not {}", parameter.key, known.name,
            rational_text(value));
  }
  return spec;
}

std::string KernelSpec::text() const {
  std::vector<std::string> settings;
  for (const KernelParameter& parameter : kernel_family(family).parameters) {
    settings.push_back(parameter.key + "=" + rational_text(parameters.at(parameter.key)));
  }
  if (scale) settings.push_back("scale=" + rational_text(*scale));
  return settings.empty() ? family : fmt::format("{}:{}", family, fmt::join(settings, ","));
}

}  // namespace radialis
