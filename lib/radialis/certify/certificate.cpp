#include "radialis/certify/certificate.hpp"

#include <fmt/ranges.h>

#include "radialis/certify/fourier.hpp"

namespace radialis::certify {
namespace {

std::string json_string(std::string_view text) {
  std::string out = "\"";
  for (const char c : text) {
    const bool plain = c != '"' && c != '\\' && static_cast<unsigned char>(c) >= ' ';
    out += plain ? std::string(1, c) : fmt::format("\\u{:04x}", static_cast<int>(c));
  }
  return out + '"';
}

/// Numbers are strings, since JSON's own are read as floating point.
std::string json_number(const Rational& x) {
  return json_string(x.str());
}

std::string json_list(const RationalPolynomial& p) {
  std::vector<std::string> numbers(p.coefficients().size());
  std::ranges::transform(p.coefficients(), numbers.begin(), json_number);
  return fmt::format("[{}]", fmt::join(numbers, ", "));
}

std::string json_of(const SignProof::Stretch& stretch) {
  constexpr std::array kNames{"origin", "taylor", "envelope", "tail", "value"};
  return fmt::format(R"({{"argument": "{}", "from": {}, "to": {}}})",
                     kNames[static_cast<int>(stretch.argument)], json_number(stretch.from),
                     stretch.to ? json_number(*stretch.to) : "null");
}

std::string json_of(const SignProof& proof) {
  std::vector<std::string> members{"\"polynomial\": " + json_list(proof.phi),
                                   fmt::format("\"dimension\": {}", proof.dimension)};
  if (proof.dimension % 2 == 1) {
    const TrigonometricTransform f = trigonometric_transform(proof.phi, proof.dimension);
    members.insert(members.end(), {"\"P\": " + json_list(f.p), "\"Q\": " + json_list(f.q),
                                   "\"R\": " + json_list(f.r), fmt::format("\"m\": {}", f.m)});
  }
  std::vector<std::string> stretches;
  stretches.reserve(proof.stretches.size());
  for (const SignProof::Stretch& stretch : proof.stretches) stretches.push_back(json_of(stretch));
  members.push_back(
      fmt::format("\"stretches\": [\n      {}\n    ]", fmt::join(stretches, ",\n      ")));
  return fmt::format("{{\n    {}\n  }}", fmt::join(members, ",\n    "));
}

}  // namespace

void SignProof::extend(Argument argument, const Rational& from, std::optional<Rational> to) {
  if (stretches.empty() || stretches.back().argument != argument) {
    stretches.push_back({argument, from});
  }
  stretches.back().to = std::move(to);
}

std::string Certificate::json() const {
  return fmt::format(R"({{
  "format": "radialis-positive-definite",
  "version": 1,
  "kernel": {},
  "dimension": {},
  "verdict": "{}",
  "evidence": {},
  "proof": {}
}}
)",
                     json_string(kernel), dimension, name_of(finding.verdict),
                     json_string(finding.evidence), proof ? json_of(*proof) : "null");
}

}  // namespace radialis::certify
