// The results of a run, and the files that it writes beside them.
#pragma once

#include "sojourn/cli/run.hpp"
#include "sojourn/study/plan.hpp"

namespace sojourn::detail {

/// Throws InputError if the output that a flag names would replace this input, which may be "-".
void check_apart(const std::string& flag, const std::string& output, const std::string& input);

class Outputs {
 public:
  /// Opens every file, so that a bad path shows before the work. Throws InputError if one would replace an
  /// input or another output, and Error if one cannot be made.
  Outputs(const RunOptions& options, const Plan& plan);

  /// Throws InputError if an output would replace this file, which the model reads.
  void check_not_written(const std::string& input) const;

  Recording recording();

  /// Writes the results, and puts the files in place. Each is tried, whatever became of the others, and
  /// `after_each` is called after it. Gives the errors.
  Words write(const Results& results, const std::function<void()>& after_each);

  /// Whether the results are a table that the user sees together with standard error.
  bool table_beside_errors() const;

 private:
  // Some are written as the study runs. If that fails, the study goes on, and the failure is kept.
  struct File {
    void operator()(std::string_view text);
    bool wanted() const { return !path.empty(); }

    std::string flag, path;
    std::optional<OutputFile> open = {};
    std::string failure = {};
  };

  std::string format_;
  File journal_, results_, report_, replications_, rows_, trace_;
  std::vector<File*> files_{&journal_, &results_, &report_, &replications_, &rows_, &trace_};
  bool takes_standard_output_ = false;  // One of the files is `-`, so the results go to standard error.
  Observations observations_{std::ref(rows_)};
  Watch watch_;
};

}  // namespace sojourn::detail
