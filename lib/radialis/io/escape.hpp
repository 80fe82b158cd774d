#pragma once

#include <string>
#include <string_view>

// Each function returns text that its format shows as it stands, and never runs or interprets.

namespace radialis {

/// A CSV field, quoted if need be. Text that a spreadsheet would take for a formula gets a leading
/// apostrophe; numbers do not.
std::string escape_csv(std::string_view text);

/// Text for a paragraph or a table cell, on one line.
std::string escape_markdown(std::string_view text);

std::string escape_latex(std::string_view text);

/// A gnuplot string literal, quotes included, on one line.
std::string escape_gnuplot(std::string_view text);

}  // namespace radialis
