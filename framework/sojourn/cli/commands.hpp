// The commands of `sojourn`, each in the file of its name. Each gives its exit status, or throws.
#pragma once

#include "sojourn/cli/shell.hpp"
#include "sojourn/model/model_type.hpp"

namespace sojourn::detail {

using Models = std::vector<ModelType>;

/// Runs the model that the call names; or, if `models` is `only` one, that one.
int run_command(const Invocation& call, const Models& models, bool only);
int list_command(const Invocation& call, const Models& models);
int describe_command(const Invocation& call, const Models& models);
int fit_command(const Invocation& call);
int new_command(const Invocation& call);
int rng_command(const Invocation& call);
int rng_audit(const Invocation& call);
int rng_jump(const Invocation& call);
int rng_period(const Invocation& call);

/// Throws InputError, with a suggestion, if none has that name.
const ModelType& find_model(const Models& models, const std::string& name);

/// Its parameters, metrics and streams, as far as a model that has not started shows them.
std::string describe_model(const ModelType& model);

/// The text form of each distribution, and what its parameters mean.
std::string describe_distributions();

/// Reads the arguments of an `rng` command that takes `--engine` and `--seed` beside its own flags.
Arguments read_rng_arguments(const Invocation& call, Usage usage, StreamOptions& options);

/// The first states of streams 0 to count - 1, each named by its number.
std::vector<StreamSeed> planted_seeds(const StreamOptions& options, std::uint64_t count);

}  // namespace sojourn::detail
