// The exceptions that every layer throws.
#pragma once

#include <stdexcept>
#include <string>

namespace sojourn {

/// Misuse of the library, or a run that cannot go on. The command line exits with status 1.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A bad flag, parameter or input file. The command line exits with status 2.
class InputError : public Error {
 public:
  using Error::Error;
};

namespace detail {
/// Gives what `action` gives. An InputError from it gets "place: " in front.
template <class Action>
decltype(auto) explained(const std::string& place, Action action) {
  try {
    return action();
  } catch (const InputError& error) {
    throw InputError(place + ": " + error.what());
  }
}
}  // namespace detail

}  // namespace sojourn
