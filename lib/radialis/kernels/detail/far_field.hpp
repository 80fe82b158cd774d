#pragma once

#include <map>

#include "radialis/kernels/detail/series_basis.hpp"
#include "radialis/kernels/detail/translation.hpp"

namespace radialis::detail {

/// The translations of one function, for each width of cells and up to symmetry. They are made as a
/// `PairTree` asks for their costs.
class TranslationTable {
 public:
  /// The offsets of far cells run from -3 to 3 along each axis.
  static constexpr int kOffsets = 7 * 7 * 7;
  /// How an offset is served: by the translation of this `kind`, under a `symmetry`.
  struct Route {
    int kind;
    int symmetry;
  };

  TranslationTable(DirectSum f, double accuracy);

  /// For so many sums, if a near pair takes so many cycles. They refer to this table.
  [[nodiscard]] FarCosts costs(int uses, double pair_cycles);

  [[nodiscard]] const DirectSum& function() const { return f_; }
  [[nodiscard]] const std::vector<AxisSymmetry>& symmetries() const { return symmetries_; }
  [[nodiscard]] const Route& route(const Triple& offset) const { return routes_[code_of(offset)]; }
  /// Of each kind, for a width that has far cells.
  [[nodiscard]] const std::vector<Translation>& at(double width) const { return levels_.at(width); }

 private:
  static int code_of(const Triple& offset) {
    return (offset[0] + 3) + 7 * (offset[1] + 3) + 49 * (offset[2] + 3);
  }
  const std::vector<Translation>& prepare(double width);

  DirectSum f_;
  double accuracy_;
  std::vector<AxisSymmetry> symmetries_;
  std::vector<Triple> kinds_;  ///< An offset of each.
  std::vector<Route> routes_;
  std::map<double, std::vector<Translation>> levels_;
};

/// The sums between the far cells of a tree: moments go up it, are translated within each level,
/// and come down as series.
class FarField {
 public:
  /// Both must outlive it.
  FarField(const PairTree& tree, const TranslationTable& table);

  /// The `weights` and the `sums` are in the order of the tree.
  void add(const Vector<double>& weights, Vector<double>& sums) const;

 private:
  /// A column per cell of a level.
  using Columns = Matrix<double>;
  /// Where an entry of a translation lies in a series, under one symmetry.
  struct SignedPlace {
    int index;
    float sign;
  };

  [[nodiscard]] std::vector<Columns> moments_of(const Vector<double>& weights) const;
  /// Adds to the `series` of the cells from `begin` to `end`.
  void translate(std::size_t level, Index begin, Index end, const Columns& moments,
                 Columns& series) const;

  const PairTree& tree_;
  const TranslationTable& table_;
  std::size_t first_level_;  ///< That has far cells.
  SeriesBasis basis_;
  std::vector<std::vector<SignedPlace>> places_;        ///< By symmetry, and index in the basis.
  std::vector<std::vector<std::vector<int>>> indices_;  ///< Of the exponents, by level and kind.
};

}  // namespace radialis::detail
