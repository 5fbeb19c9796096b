// Tells the readers of files the unit of time of the model for which they read.
#pragma once

#include <string_view>
#include <utility>

namespace sojourn::detail {

/// While it lives, a reader that is opened on its thread gives times in `unit`, which is a model's
/// `time_unit`.
class ModelUnit {
 public:
  explicit ModelUnit(std::string_view unit) : outer_(std::exchange(slot(), unit)) {}
  ModelUnit(const ModelUnit&) = delete;
  ModelUnit& operator=(const ModelUnit&) = delete;
  ~ModelUnit() { slot() = outer_; }

  /// Empty outside a model, and for one that names no unit.
  static std::string_view current() { return slot(); }

 private:
  static std::string_view& slot() {
    thread_local std::string_view unit;
    return unit;
  }

  std::string_view outer_;
};

}  // namespace sojourn::detail
