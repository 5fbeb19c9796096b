// Least squares with a penalty, for many responses on the same columns.
//
// The columns may be nearly as many as the rows, and may depend on each other. Each response takes the
// penalty that best predicts each row from the others (G. Golub, M. Heath and G. Wahba, "Generalized
// cross-validation as a method for choosing a good ridge parameter", 1979).
#pragma once

#include <functional>
#include <vector>

namespace sojourn::detail {

struct RidgeFit {
  std::vector<double> coefficients;
  std::vector<double> predictions;  ///< Of each row, by a fit to the others.
};

/// Gives what fits a response, whose mean must be 0. There must be a column, and none may be constant.
std::function<RidgeFit(const std::vector<double>&)> ridge_on(const std::vector<std::vector<double>>& columns);

}  // namespace sojourn::detail
