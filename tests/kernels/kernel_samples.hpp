#pragma once

#include <string>
#include <vector>

namespace radialis {

/// Members of every family, with each special case of its evaluation. The parameters are exact in
/// binary, so a specification names the same function in every precision.
inline std::vector<std::string> sample_kernel_specs() {
  return {"thin-plate",
          "polyharmonic:power=3.25",
          "gaussian",
          "multiquadric",
          "multiquadric:beta=2.25",
          "inverse-multiquadric",
          "inverse-multiquadric:beta=-3",
          "matern:nu=1/2",
          "matern:nu=9/2",
          "matern:nu=1/4",
          "matern:nu=2",
          "matern:nu=5.375",
          "matern:nu=1099511627777/1099511627776",
          "askey:power=1",
          "askey:power=2.75",
          "wendland:d=3,k=1",
          "wendland:d=2,k=4",
          "missing-wendland:mu=2,alpha=1/2",
          "missing-wendland:mu=5,alpha=7/2",
          "missing-wendland:mu=3.25,alpha=0.875",
          "missing-wendland:mu=1,alpha=1",
          "wu:l=3,k=1",
          "euclid-hat:d=2",
          "euclid-hat:d=5",
          "b-spline:order=4",
          "b-spline:order=7",
          "mollifier"};
}

/// The ends of the families' ranges.
inline std::vector<std::string> extreme_kernel_specs() {
  return {"polyharmonic:power=100",
          "multiquadric:beta=99.5",
          "inverse-multiquadric:beta=-100",
          "matern:nu=1/512",
          "matern:nu=99.5",
          "matern:nu=100",
          "askey:power=200",
          "wendland:d=200,k=50",
          "missing-wendland:mu=200,alpha=49.5",
          "missing-wendland:mu=1/512,alpha=1/512",
          "wu:l=50,k=0",
          "wu:l=50,k=50",
          "euclid-hat:d=200",
          "b-spline:order=30"};
}

}  // namespace radialis
