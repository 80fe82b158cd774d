#include "cli/deliver.hpp"

#include "harness/flag_wording.hpp"
#include "harness/progress.hpp"

namespace radialis::cli {
namespace {

/// Work in blocks repeats a warning with other numbers. From now on only the first few pass.
void thin_out_warnings() {
  constexpr int kMostAlike = 3;
  set_message_handler([outer = set_message_handler({}),
                       counts = std::map<std::string, int>()](const Message& message) mutable {
    std::string words = message.text(flag_wording());
    std::erase_if(words, [](char c) { return c == 'e' || (c >= '+' && c <= '9'); });
    const int count = ++counts[words];
    if (count <= kMostAlike) outer(message);
    if (count == kMostAlike + 1) outer(Message("further warnings like the last are not shown"));
  });
}

/// The text up to the clause that advises a precision, which the command is choosing by itself.
std::string without_precision_advice(const Message& message) {
  Message cause;
  for (const Message::Part& part : message.parts()) {
    const auto* remedy = std::get_if<Remedy>(&part);
    if (remedy != nullptr && remedy->setting == Setting::kPrecision) {
      const std::string text = cause.text(flag_wording());
      return text.substr(0, text.find_last_of(":,"));
    }
    cause.append(part);
  }
  return cause.text(flag_wording());
}

ScopedDigits digits_of(const Precision& precision) {
  return ScopedDigits(std::max(precision.digits, Precision::kMinDigits));
}

Answer visibly(const std::function<Answer(const Precision&)>& compute, const Precision& precision) {
  const Activity activity("working in precision " + precision.name());
  return compute(precision);
}

/// The results of one attempt as text, column by column, which outlives a change of precision.
using Printout = std::vector<std::vector<std::string>>;

Printout printout(const Answer& answer) {
  Printout columns;
  for (const Column& column : answer.columns) {
    if (column.role != Column::Role::kResult) continue;
    std::vector<std::string>& texts = columns.emplace_back(answer.rows);
    for (Index row = 0; row < answer.rows; ++row) texts[row] = column.text(row);
  }
  return columns;
}

/// Whether `fine` agrees with `coarse` to two digits beyond the `printed` ones. An entry that does
/// not, but lies below what `coarse_digits` could resolve, is rounding noise and becomes 0.
bool settle_column(const std::vector<std::string>& coarse, std::vector<std::string>& fine,
                   int coarse_digits, int printed, double magnitude) {
  if (coarse.size() != fine.size()) return false;
  Mpfr largest = isfinite(magnitude) ? magnitude : 0;
  for (const std::string& text : fine) {
    if (is_decimal(text)) largest = std::max<Mpfr>(largest, abs(Mpfr(text)));
  }
  const Mpfr noise = largest * integer_power(Mpfr(10), -coarse_digits);
  const Mpfr tolerance = integer_power(Mpfr(10), -printed - 2);
  std::vector<std::size_t> zeros;
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (coarse[i] == fine[i]) continue;
    if (!is_decimal(coarse[i]) || !is_decimal(fine[i])) return false;
    const Mpfr value(fine[i]);
    if (abs(value - Mpfr(coarse[i])) <= tolerance * abs(value)) continue;
    // Only `double` and `quad` underflow, and what they lost that way was no noise.
    const bool underflow = coarse_digits <= precision_digits<Quad>() && Mpfr(coarse[i]) == 0;
    if (underflow || abs(value) > noise) return false;
    zeros.push_back(i);
  }
  for (const std::size_t i : zeros) fine[i] = "0";
  return true;
}

/// If every result has settled, puts the settled text into `answer`.
bool settle(Printout coarse, Printout fine, int coarse_digits, int printed, Answer& answer) {
  if (coarse.size() != fine.size()) return false;
  for (std::size_t k = 0; k < fine.size(); ++k) {
    for (const Index row : answer.estimates) {
      coarse[k][row] = fine[k][row] = rounded_text(fine[k][row], 3);
    }
    if (!settle_column(coarse[k], fine[k], coarse_digits, printed, answer.magnitude)) return false;
  }
  auto texts = fine.begin();
  for (Column& column : answer.columns) {
    if (column.role == Column::Role::kResult) {
      column.plain = false;
      column.text = literal_column("", std::move(*texts++)).text;
    }
  }
  return true;
}

void deliver_settled(const OutputOptions& options,
                     const std::function<Answer(const Precision&)>& compute) {
  // Bounds the time that a hopeless case takes.
  constexpr int kUsualLimit = 1200;
  constexpr int kSpareDigits = 5;  // Two are compared, and rounding takes some.
  const int printed = options.rounding().value_or(precision_digits<double>());
  const int most =
      std::min(std::max(kUsualLimit, kWorkingPerPrintedDigit * printed), Precision::kMaxDigits);
  HeldWarnings warnings;
  Printout coarse;
  int coarse_digits = 0;
  std::string obstacle;
  for (Precision precision = Precision::holding(printed + kSpareDigits); precision.digits <= most;
       precision = Precision::holding(2 * precision.digits)) {
    const ScopedDigits digits = digits_of(precision);
    warnings.discard();
    Answer answer;
    try {
      answer = visibly(compute, precision);
    } catch (const NumericalFailure& failure) {
      obstacle = without_precision_advice(failure.message());
      continue;
    }
    Printout fine = printout(answer);
    if (settle(std::move(coarse), fine, coarse_digits, printed, answer)) {
      note(fmt::format("the {} printed digits agree between {} and {} working digits", printed,
                       coarse_digits, precision.digits));
      round_answer(answer, printed);
      write_answer(answer, options);
      return;
    }
    obstacle = fmt::format("the results still change at {} digits", precision.digits);
    coarse = std::move(fine);
    coarse_digits = precision.digits;
  }
  throw NumericalFailure(
      fmt::format("--precision auto stops at {} digits, and {}. Change the kernel or its scale, or "
                  "name a precision",
                  most, obstacle));
}

}  // namespace

void note(const std::string& message) {
  print_message("radialis: " + message);
}

void deliver_plain(const OutputOptions& options,
                   const std::function<Answer(const Precision&)>& compute) {
  thin_out_warnings();
  if (options.precision == "auto") return deliver_settled(options, compute);
  const Precision precision = Precision::parse(options.precision);
  const ScopedDigits digits = digits_of(precision);
  Answer answer = visibly(compute, precision);
  if (const auto printed = options.rounding()) round_answer(answer, *printed);
  write_answer(answer, options);
}

}  // namespace radialis::cli
