#pragma once

#include "radialis/cases/detail/scope.hpp"

namespace radialis::detail {

/// A domain as a case states it, in no particular precision.
struct CaseShape {
  enum class Kind { kBox, kBall, kPolygon, kSphere, kCombination };

  /// Each once.
  [[nodiscard]] std::vector<std::string> all_labels() const;
  [[nodiscard]] bool is_sphere() const { return kind == Kind::kSphere; }
  [[nodiscard]] int intrinsic_dimension() const { return is_sphere() ? 2 : dimension; }

  Kind kind;
  Spot spot;
  int dimension = 0;
  /// The ends of each interval; the centre and then the radius; or vertex after vertex.
  std::vector<Formula> numbers;
  /// One, or one per face.
  std::vector<std::string> labels;
  /// The axes of a box that wrap.
  std::vector<int> periodic;
  /// Of a combination, from left to right.
  std::vector<CaseShape> parts;
  bool subtracted = false;
  /// Of the whole: the parameters that it uses.
  std::set<std::string> parameters;
};

/// From the keys `domain` and `periodic` of the case's `table`.
CaseShape read_shape(const CaseEntry& table);

}  // namespace radialis::detail
