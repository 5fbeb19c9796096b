// Messages between the ranks of an MPI job. Rank 0 leads; it alone reads the journal and writes results.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace sojourn::detail {

struct Message {
  enum class Kind { ready, unready, work, outcome, stop, stopped };

  int rank;
  Kind kind;
  std::string bytes;
};

/// MPI, from its start to its end. Use it from the main thread only.
class Cluster {
 public:
  /// Throws InputError if this build has no MPI, or one that allows no threads.
  Cluster();
  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;

  /// The leader stops every other rank, and waits for it, whatever has gone wrong.
  ~Cluster();

  static bool available();
  int rank() const { return rank_; }
  int size() const { return size_; }

  /// Gives every rank the leader's number. All must call it.
  std::uint64_t share(std::uint64_t number) const;

  /// Returns at once, and the message goes out during later polls. Throws Error if it has 2 GiB or more.
  void send(int rank, Message::Kind kind, std::string_view bytes = {}) const;
  std::optional<Message> poll() const;

  /// Sleeps between polls, since MPI's own wait keeps a core busy.
  Message receive() const;

 private:
  struct Post;

  int rank_ = 0, size_ = 1;
  std::unique_ptr<Post> post_;
};

}  // namespace sojourn::detail
