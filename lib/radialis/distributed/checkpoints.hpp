#pragma once

#include "radialis/pde/checkpoints.hpp"

namespace radialis::distributed {

using radialis::Checkpoints;

}  // namespace radialis::distributed
