// The most basic of the headers whose users must be able to catch errors and take warnings.
#include "radialis/geometry/point_set.hpp"

static_assert(std::derived_from<radialis::InvalidInput, radialis::Error>);
static_assert(std::same_as<decltype(radialis::take_warnings()), std::vector<std::string>>);
