#pragma once

namespace radialis {

/// What separates the whole part of a number from its fraction. The other mark may group digits.
enum class DecimalMark { kPoint, kComma };

}  // namespace radialis
