// The entry points that turn models into programs.
#pragma once

#include <vector>

#include "sojourn/experiment/model_type.hpp"

namespace sojourn {

namespace detail {
/// A program of one model, which takes what `sojourn run MODEL` takes.
int model_main(const ModelType& model, int argc, const char* const* argv);

/// The `sojourn` program, with these models.
int program_main(const std::vector<ModelType>& models, int argc, const char* const* argv);
}  // namespace detail

/// Runs the study of `M` that the arguments ask for, and prints it. Gives the exit status: 0, 2 for bad
/// usage or input, 1 for a run that failed. Never throws.
template <class M>
int main(int argc, const char* const* argv) {
  return detail::model_main(detail::model_type<M>(), argc, argv);
}

}  // namespace sojourn
