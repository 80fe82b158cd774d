#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "radialis/certify/ball.hpp"
#include "radialis/certify/verdict.hpp"

namespace radialis::certify::proofs {

/// Collects what a claim asserts, and turns it into a verdict. One assertion that is certainly
/// false refutes the claim; one that the enclosures cannot settle leaves it undecided.
class Check {
 public:
  /// Asserts a fact of exact arithmetic.
  void that(bool holds, const std::string& fact);
  void equal(const Rational& value, const Rational& claimed, const std::string& name);

  /// Asserts `a < b`.
  void less(const Ball& a, const Ball& b, const std::string& name);
  /// Asserts that `value` is within half a unit of the last digit of the decimal `digits`.
  void rounds_to(const Ball& value, const std::string& digits, const std::string& name);
  /// Asserts `|a - b| < 1e-40`. Balls cannot show an equality, so the claim is at best verified.
  void agree(const Ball& a, const Ball& b, const std::string& name);
  /// Asserts what a decision procedure has decided.
  void adopt(const Finding& finding);

  /// What the check relies on or shows in passing. If it fails, the claim is undecided, not
  /// refuted.
  void given(bool holds, const std::string& fact);
  void witness(const Ball& value, const std::string& digits, const std::string& name);

  /// Records that `that` and `given` were told the outcome of a computation in balls.
  void uses_balls() { method_ = Method::kBall; }

  /// `scope` is the verdict if every assertion holds.
  [[nodiscard]] Finding finding(Verdict scope) const;

 private:
  enum class Truth { kTrue, kFalse, kUnknown };

  static Truth is_positive(const Ball& x);
  static Truth is_rounding(const Ball& value, const std::string& digits);
  void record(Truth truth, const std::string& note);

  std::map<Truth, std::vector<std::string>> notes_;
  std::map<std::string, Ball> deviations_;
  Method method_ = Method::kExact;
  bool asserted_ = false;
};

struct Claim {
  std::string id;
  std::string citation;
  std::string statement;
  Verdict expected;
  std::function<void(Check&)> body;
  bool slow = false;  ///< `--quick` leaves it out.
  /// The general statement of which this is one instance among several; or empty.
  std::string sweep;
  /// Whether it is a mistake that a reader may make, and not one that the source asserts.
  bool pitfall = false;

  /// Runs the check. An error in it leaves the claim undecided.
  [[nodiscard]] Finding decide() const;
};

/// Which of the two forms of a corrected statement a check is given.
enum class Form { kPrinted, kCorrected };

/// The claims of one topic.
class Claims {
 public:
  using Body = std::function<void(Check&)>;

  /// The source of the claims that follow.
  void cite(std::string citation) { citation_ = std::move(citation); }

  /// Makes the next claim an instance of a general statement.
  Claims& sweep(std::string statement) {
    sweep_ = std::move(statement);
    return *this;
  }
  /// Makes the next claim, a false one, a pitfall.
  Claims& pitfall() {
    pitfall_ = true;
    return *this;
  }

  /// A statement whose every case `body` covers.
  Claim& proves(const std::string& id, const std::string& statement, Body body);
  /// A statement of which `body` covers some instances.
  Claim& verifies(const std::string& id, const std::string& statement, Body body);
  /// A false statement. `body` asserts one of its instances.
  Claim& refutes(const std::string& id, const std::string& statement, Body body);

  /// Adds `id.printed`, to be refuted, and `id.corrected`, to be given the verdict `scope`. One
  /// check judges both.
  void corrects(const std::string& id, const std::string& printed, const std::string& corrected,
                Verdict scope, const std::function<void(Check&, Form)>& body);

  [[nodiscard]] const std::vector<Claim>& all() const { return claims_; }

 private:
  Claim& add(const std::string& id, const std::string& statement, Verdict expected, Body body);

  std::string citation_;
  std::string sweep_;
  bool pitfall_ = false;
  std::vector<Claim> claims_;
};

/// The exact number: `0.1_q` is one tenth, and `1_q / 3` one third.
inline Rational operator""_q(const char* digits) {
  return parse_rational(digits);
}

}  // namespace radialis::certify::proofs
