#include "radialis/cases/detail/syntax.hpp"

#include "radialis/cases/detail/tokens.hpp"
#include "radialis/cases/formula.hpp"
#include "radialis/io/text.hpp"

namespace radialis::detail {
namespace {

/// By recursive descent.
class Parser {
 public:
  explicit Parser(const Passage& passage) : tokens_(tokens_of(passage)) {}

  Syntax whole() {
    Syntax syntax = chain();
    if (next().kind != Token::Kind::kEnd) refuse_continuation();
    return syntax;
  }

  Syntax equation() {
    Syntax left = chain();
    const Spot sign = next().spot;
    if (next().kind == Token::Kind::kEnd) {
      sign.refuse("an equation needs a single '=' between its two sides");
    }
    if (!take("=")) refuse_continuation();
    const Spot start = left.spot;
    return {kChain, "", start, {std::move(left), {kSign, "-", sign}, whole()}};
  }

 private:
  using enum Syntax::Kind;

  [[nodiscard]] const Token& next() const { return tokens_[position_]; }
  [[nodiscard]] bool sees(std::string_view sign) const {
    return next().kind == Token::Kind::kSign && next().text == sign;
  }
  bool take(std::string_view sign) {
    if (!sees(sign)) return false;
    ++position_;
    return true;
  }

  /// Of what stands after a complete operand.
  [[noreturn]] void refuse_continuation() const {
    const Spot& spot = next().spot;
    if (sees("=")) spot.refuse("'=' cannot stand here. To compare, write '=='");
    if (sees(",")) spot.refuse("a comma cannot stand here. The decimal mark is a point");
    if (sees(")") || sees("]")) spot.refuse("this '{}' closes nothing", next().text);
    spot.refuse("an operator is missing before {}. Write a product with '*', and a call as f(x)",
                quoted_excerpt(next().text));
  }

  Syntax chain(std::size_t level = 0) {
    static const std::vector<std::vector<std::string_view>> signs{
        {"or"}, {"and"}, {"<", "<=", ">", ">=", "==", "!="}, {"+", "-"}, {"*", "/"}};
    if (level == signs.size()) return signed_power();
    Syntax result{kChain, "", next().spot};
    result.parts.push_back(chain(level + 1));
    while (std::ranges::any_of(signs[level], [&](std::string_view sign) { return sees(sign); })) {
      result.parts.push_back({kSign, next().text, next().spot});
      ++position_;
      result.parts.push_back(chain(level + 1));
    }
    if (result.parts.size() == 1) return std::move(result.parts[0]);
    return result;
  }

  Syntax signed_power() {
    const Spot spot = next().spot;
    if (nesting_++ > kMostFormulaNesting) {
      spot.refuse("a formula may nest {} levels deep: name its parts as parameters",
                  kMostFormulaNesting);
    }
    Syntax result = take("+") ? signed_power() : take("-") ? Syntax{kNegation, "", spot} : power();
    if (result.kind == kNegation && result.parts.empty()) result.parts.push_back(signed_power());
    --nesting_;
    return result;
  }

  Syntax power() {
    Syntax base = operand();
    Syntax result{kPower, "", next().spot};
    if (!sees("^") && !sees("²") && !sees("³")) return base;
    result.parts.push_back(std::move(base));
    const std::string sign = tokens_[position_++].text;
    result.parts.push_back(sign == "^" ? signed_power()
                                       : Syntax{kNumber, sign == "²" ? "2" : "3", result.spot});
    return result;
  }

  /// Up to the `closing` bracket, after the opening one at that `spot`.
  std::vector<Syntax> items(const Spot& spot, std::string_view closing) {
    std::vector<Syntax> found;
    while (!take(closing)) {
      if (next().kind != Token::Kind::kEnd) found.push_back(chain());
      if (next().kind == Token::Kind::kEnd || (sees("=") && !closes_later(closing))) {
        spot.refuse("this bracket is not closed");
      }
      if (sees(closing == ")" ? "]" : ")")) next().spot.refuse("'{}' is due here", closing);
      if (!sees(closing) && !take(",")) refuse_continuation();
    }
    return found;
  }

  [[nodiscard]] bool closes_later(std::string_view closing) const {
    int open = 1;
    for (std::size_t k = position_; k < tokens_.size() && open > 0; ++k) {
      open += tokens_[k].text == closing ? -1 : tokens_[k].text == (closing == ")" ? "(" : "[");
    }
    return open == 0;
  }

  Syntax operand() {
    const Token& token = next();
    if (take("[")) return {kList, "", token.spot, items(token.spot, "]")};
    if (take("(")) {
      std::vector<Syntax> inner = items(token.spot, ")");
      if (inner.size() == 1) return std::move(inner[0]);
      token.spot.refuse("round brackets hold one formula. Write a vector as [a, b]");
    }
    if (token.kind == Token::Kind::kEnd) token.spot.refuse("a number or a name is missing here");
    if (token.kind == Token::Kind::kSign) {
      token.spot.refuse("a number or a name is missing before '{}'", token.text);
    }
    ++position_;
    if (token.kind == Token::Kind::kNumber) return {kNumber, token.text, token.spot};
    if (token.kind == Token::Kind::kLabel) return {kLabel, token.text, token.spot};
    const Spot bracket = next().spot;
    if (take("(")) return {kCall, token.text, token.spot, items(bracket, ")")};
    return {kName, token.text, token.spot};
  }

  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  int nesting_ = 0;
};

}  // namespace

Syntax parse_syntax(const Passage& passage) {
  return Parser(passage).whole();
}

Syntax parse_equation(const Passage& passage) {
  return Parser(passage).equation();
}

}  // namespace radialis::detail
