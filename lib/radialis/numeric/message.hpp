#pragma once

#include <concepts>
#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace radialis {

/// Something that the user can change. Each front end has its own name for it.
enum class Setting {
  kPrecision,     ///< Its values are those of `Precision::name`.
  kNeighbours,    ///< Local stencils in place of a global system.
  kSmoothing,     ///< A fit in place of an interpolant. `auto` is by cross-validation.
  kOversampling,  ///< Collocation points per node.
  kCoordinates,   ///< The columns of a table that hold the coordinates.
  kValues,        ///< Those that hold the values.
  kDecimalMark,   ///< `point` or `comma`.
  kEncoding,      ///< The code page of a table.
  kSkip,          ///< Lines to pass over at the top of a table.
  kOutputFolder,
  kAxisScales,  ///< `range` or `auto`.
  kKernel,      ///< A specification, as `parse_kernel` reads it.
  kDegree,      ///< Of the polynomials.
  kClamp,       ///< `LOW,HIGH`: the bounds of a result.
  kStencils,    ///< `surrounding` or `nearest`.
  kSolver,      ///< Of a global system: `dense` or `fast`.
  kTolerance,   ///< Of the fast solver.
  kMethod,      ///< `partition`.
};

/// The way out of an error or a warning.
struct Remedy {
  Setting setting;
  std::string value;  ///< Empty if the message recommends none.

  bool operator==(const Remedy&) const = default;
};

/// A front end's noun phrase for a remedy, as it would follow "try".
using Wording = std::function<std::string(const Remedy&)>;

/// Names the option, argument or type of the C++ interface.
std::string cpp_wording(const Remedy& remedy);

class Message;

template <class Piece>
concept MessagePiece = std::convertible_to<const Piece&, std::string> ||
    std::same_as<Piece, Remedy> || std::same_as<Piece, Message>;

/// The text of an error or a warning, with its remedies left for a front end to word:
///
///     Message("the matrix is singular: try ", Remedy{Setting::kPrecision, "quad"})
///     Message("in step 3, ", error.message())
class Message {
 public:
  using Part = std::variant<std::string, Remedy>;

  Message() = default;

  /// Joins texts, remedies and other messages.
  template <MessagePiece... Pieces>
  explicit Message(const Pieces&... pieces) {
    (append(pieces), ...);
  }

  void append(const Part& part) { parts_.push_back(part); }
  void append(Message other);

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] std::vector<Remedy> remedies() const;
  [[nodiscard]] std::string text(const Wording& wording = cpp_wording) const;

 private:
  std::vector<Part> parts_;
};

}  // namespace radialis
