#pragma once

#include <string>

#include "radialis/numeric/message.hpp"
#include "radialis/numeric/scalar.hpp"

namespace radialis::detail {

/// Counts the stencils that deserve a warning. Tallies nest on a thread, and only the outermost
/// warns, so that work in blocks reports one total. One that is never reported hides those within.
class StencilTally {
 public:
  struct Counts {
    Index stencils = 0;
    Index grown = 0;
    Index neighbours = 0;
    std::string first_grown;  ///< Its place and its size.
    double lost_digits = 0;   ///< Of the worst stencil that has few left; 0 if there is none.
    Message worst;
  };

  StencilTally();
  ~StencilTally();
  StencilTally(const StencilTally&) = delete;
  StencilTally& operator=(const StencilTally&) = delete;

  void add(const Counts& more);
  /// Warns, or hands the counts to the tally around this one.
  void report() const;

 private:
  StencilTally* outer_;
  Counts counts_;
};

}  // namespace radialis::detail
