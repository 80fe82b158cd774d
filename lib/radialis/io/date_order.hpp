#pragma once

namespace radialis {

/// How to read a date such as 01/02/2021.
enum class DateOrder { kDayFirst, kMonthFirst };

}  // namespace radialis
