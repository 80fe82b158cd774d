#pragma once

#include "radialis/cases/detail/case_data.hpp"

namespace radialis::detail {

// The methods of a case in time. Those of a steady one are the names of `Method`.
inline constexpr std::string_view kStableScheme = "stable";
inline constexpr std::string_view kLinesScheme = "lines";
/// `SemiLagrangian` or, with diffusion, `HermiteScheme` as the thesis's tables were computed.
inline constexpr std::string_view kThesisScheme = "thesis";
/// `HermiteScheme`, as the thesis states it.
inline constexpr std::string_view kStatedScheme = "stated";
inline constexpr std::string_view kLocalScheme = "local";

std::string default_method(const CaseData& data);

/// Nothing if it depends on the kernel.
std::optional<int> default_degree(const CaseData& data, const std::string& method);

/// Throws `InvalidInput` unless the method is known, and takes this problem with its options.
void require_method(const CaseData& data, const std::string& method);

/// As it would follow "by".
std::string describe_method(const CaseData& data, const std::string& method);

}  // namespace radialis::detail
