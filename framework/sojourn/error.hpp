// The exceptions that every layer throws.
#pragma once

#include <stdexcept>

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

}  // namespace sojourn
