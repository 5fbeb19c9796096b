// The only file that includes Eigen.
#include "sojourn/analysis/ridge.hpp"

// Then sums are taken in the same order on every processor.
#define EIGEN_DONT_VECTORIZE

#include <Eigen/Cholesky>
#include <cmath>
#include <limits>

namespace sojourn::detail {

std::function<RidgeFit(const std::vector<double>&)> ridge_on(
    const std::vector<std::vector<double>>& columns) {
  using Eigen::MatrixXd, Eigen::VectorXd;
  const Eigen::Index rows = std::ssize(columns.front()), count = std::ssize(columns);
  MatrixXd x(rows, count);
  VectorXd lengths(count);
  for (Eigen::Index j = 0; j < count; ++j) {
    x.col(j) = VectorXd::Map(columns[j].data(), rows);
    x.col(j).array() -= x.col(j).mean();
    x.col(j) /= lengths[j] = x.col(j).norm();
  }

  struct Smoother {
    MatrixXd solve;  // From a response to its coefficients.
    VectorXd free;   // One less each row's leverage.
  };
  std::vector<Smoother> smoothers;
  const MatrixXd products = x.transpose().lazyProduct(x);
  for (const double penalty : {1e-4, 1e-2, 0.1, 1.0}) {
    MatrixXd penalized = products;
    penalized.diagonal().array() += penalty;
    Smoother& smoother =
        smoothers.emplace_back(penalized.llt().solve(MatrixXd(x.transpose())), VectorXd(rows));
    for (Eigen::Index i = 0; i < rows; ++i)
      smoother.free[i] = 1 - 1.0 / static_cast<double>(rows) - x.row(i).dot(smoother.solve.col(i));
  }

  return [=](const std::vector<double>& response) {
    const auto y = VectorXd::Map(response.data(), rows);
    RidgeFit best{std::vector<double>(count), std::vector<double>(rows)};
    double least = std::numeric_limits<double>::infinity();
    for (const auto& [solve, free] : smoothers) {
      const VectorXd coefficients = solve.lazyProduct(y);
      const VectorXd errors = (y - x.lazyProduct(coefficients)).cwiseQuotient(free);
      if (!(errors.squaredNorm() < least)) continue;
      least = errors.squaredNorm();
      VectorXd::Map(best.coefficients.data(), count) = coefficients.cwiseQuotient(lengths);
      VectorXd::Map(best.predictions.data(), rows) = y - errors;
    }
    return best;
  };
}

}  // namespace sojourn::detail
