#pragma once

#include <functional>

#include "radialis/geometry/convex_region.hpp"

namespace radialis {

/// The largest value of a function, and a point where it is taken.
template <Real T>
struct Maximum {
  T value;
  Point<T> point;
};

/// A function that is evaluated at many points at once.
template <Real T>
using BatchFunction = std::function<Vector<T>(const PointSet<T>&)>;

/// The maximum over `region` of a function that varies on the scale of the gaps between `nodes`.
///
/// It samples the region, its boundary and the gaps, about eight times per node, and climbs from
/// the highest samples by a pattern search. A smooth peak is found to the working precision. The
/// value is always attained, and so a lower bound; that no higher peak exists is not proved.
template <Real T>
Maximum<T> maximise(const std::type_identity_t<BatchFunction<T>>& f, const ConvexRegion<T>& region,
                    const PointSet<T>& nodes);

/// The same for a costly `f`. It is evaluated only at the region's landmarks, and at the samples
/// where a cheap `likeness` of it is highest.
template <Real T>
Maximum<T> maximise_screened(const std::type_identity_t<BatchFunction<T>>& f,
                             const std::type_identity_t<BatchFunction<T>>& likeness,
                             const ConvexRegion<T>& region, const PointSet<T>& nodes);

}  // namespace radialis
