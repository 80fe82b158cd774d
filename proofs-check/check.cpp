#include "check.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "radialis/numeric/error.hpp"

namespace radialis::certify::proofs {

Check::Truth Check::is_positive(const Ball& x) {
  if (x.positive()) return Truth::kTrue;
  return x.finite() && x.upper() <= 0 ? Truth::kFalse : Truth::kUnknown;
}

Check::Truth Check::is_rounding(const Ball& value, const std::string& digits) {
  // The same decimal with all digits zero, and a 5 appended.
  const std::size_t end = std::min(digits.find('e'), digits.size());
  std::string half = digits.substr(0, end);
  std::ranges::replace_if(
      half, [](char c) { return c >= '1' && c <= '9'; }, '0');
  half += (half.find('.') == std::string::npos ? ".5" : "5") + digits.substr(end);
  return is_positive(abs(parse_rational(half)) - abs(value - parse_rational(digits)));
}

void Check::record(Truth truth, const std::string& note) {
  std::vector<std::string>& notes = notes_[truth];
  if (std::ranges::find(notes, note) == notes.end()) notes.push_back(note);
}

void Check::that(bool holds, const std::string& fact) {
  asserted_ = true;
  record(holds ? Truth::kTrue : Truth::kFalse, holds ? fact : "it is false that " + fact);
}

void Check::equal(const Rational& value, const Rational& claimed, const std::string& name) {
  asserted_ = true;
  const std::string note = fmt::format("{} = {}", name, rational_text(value));
  if (value == claimed) return record(Truth::kTrue, note);
  record(Truth::kFalse, note + ", not " + rational_text(claimed));
}

void Check::less(const Ball& a, const Ball& b, const std::string& name) {
  asserted_ = true;
  uses_balls();
  const Truth truth = is_positive(b - a);
  record(truth, fmt::format("{}: {} {} {}", name, a.text(7),
                            truth == Truth::kFalse ? "is not below" : "<", b.text(7)));
}

void Check::rounds_to(const Ball& value, const std::string& digits, const std::string& name) {
  asserted_ = true;
  uses_balls();
  const Truth truth = is_rounding(value, digits);
  record(truth, fmt::format("{} = {}{}", name, value.text(std::max<int>(digits.size(), 8)),
                            truth == Truth::kTrue ? "" : ", against " + digits));
}

void Check::agree(const Ball& a, const Ball& b, const std::string& name) {
  asserted_ = true;
  uses_balls();
  const Truth truth = is_positive(1e-40_q - abs(a - b));
  if (truth != Truth::kTrue) {
    return record(truth, fmt::format("{}: {} against {}", name, a.text(7), b.text(7)));
  }
  deviations_[name] = max(deviations_[name], abs(a - b));
}

void Check::adopt(const Finding& finding) {
  asserted_ = true;
  if (finding.method == Method::kBall) uses_balls();
  record(finding.verdict == Verdict::kProved    ? Truth::kTrue
         : finding.verdict == Verdict::kRefuted ? Truth::kFalse
                                                : Truth::kUnknown,
         finding.evidence);
}

void Check::given(bool holds, const std::string& fact) {
  record(holds ? Truth::kTrue : Truth::kUnknown, fact);
}

void Check::witness(const Ball& value, const std::string& digits, const std::string& name) {
  uses_balls();
  const bool holds = is_rounding(value, digits) == Truth::kTrue;
  given(holds, fmt::format("{} = {}{}", name, value.text(std::max<int>(digits.size(), 8)),
                           holds ? "" : ", against " + digits));
}

Finding Check::finding(Verdict scope) const {
  if (!asserted_) return {Verdict::kUndecided, method_, "the check asserts nothing"};
  std::map<Truth, std::vector<std::string>> notes = notes_;
  if (notes.contains(Truth::kUnknown)) {
    return {Verdict::kUndecided, method_,
            fmt::format("not established: {}", fmt::join(notes[Truth::kUnknown], "; "))};
  }
  const bool refuted = notes.contains(Truth::kFalse);
  std::vector<std::string> evidence = notes[Truth::kFalse];
  evidence.insert(evidence.end(), notes[Truth::kTrue].begin(), notes[Truth::kTrue].end());
  for (const auto& [name, deviation] : deviations_) {
    evidence.push_back(fmt::format("{}: off by at most {}", name,
                                   decimal_text(deviation.upper(), 1, Rounding::kUp)));
  }
  const Verdict success = deviations_.empty() ? scope : Verdict::kVerified;
  return {refuted ? Verdict::kRefuted : success, method_,
          fmt::format("{}", fmt::join(evidence, "; "))};
}

Finding Claim::decide() const {
  Check check;
  try {
    body(check);
  } catch (const Error& error) {
    return {Verdict::kUndecided, Method::kExact, error.what()};
  }
  return check.finding(expected == Verdict::kProved ? Verdict::kProved : Verdict::kVerified);
}

Claim& Claims::add(const std::string& id, const std::string& statement, Verdict expected,
                   Body body) {
  return claims_.emplace_back(Claim{id, citation_, statement, expected, std::move(body), false,
                                    std::exchange(sweep_, {}), std::exchange(pitfall_, false)});
}

Claim& Claims::proves(const std::string& id, const std::string& statement, Body body) {
  return add(id, statement, Verdict::kProved, std::move(body));
}

Claim& Claims::verifies(const std::string& id, const std::string& statement, Body body) {
  return add(id, statement, Verdict::kVerified, std::move(body));
}

Claim& Claims::refutes(const std::string& id, const std::string& statement, Body body) {
  return add(id, statement, Verdict::kRefuted, std::move(body));
}

void Claims::corrects(const std::string& id, const std::string& printed,
                      const std::string& corrected, Verdict scope,
                      const std::function<void(Check&, Form)>& body) {
  refutes(id + ".printed", printed, [body](Check& check) { body(check, Form::kPrinted); });
  add(id + ".corrected", corrected, scope, [body](Check& check) { body(check, Form::kCorrected); });
}

}  // namespace radialis::certify::proofs
