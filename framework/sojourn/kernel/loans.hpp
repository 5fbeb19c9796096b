// Follows the variables that processes refer to but do not own, and stops a process that has lost one.
//
// A spawned process runs later than the statement that spawns it, so a reference, a pointer or a view among
// its parameters may outlive its object. The address shows whose the object is. One on the machine's stack is
// gone before any process runs, and is refused at once. One in a frame of the spawner is lent. A loan ends
// with that frame, or when an Event within it is destroyed, and it is an error for a borrower to go on after
// that.
//
// C++ does not show the end of any other variable's scope. But a variable of a loop gives itself away: the
// same line lends the same address again, after the lender has written something else there. And memory on
// the heap that a view refers to gives itself away when it is freed, since allocators write over its first
// two words. So a lender's latest loans are read before and after each of its turns.
//
// A variable of whoever calls run() is judged as the next run begins, and stands still from then on. So its
// borrowers take their turns at full speed, and pass the loan on only if it is of an Event.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <vector>

#include "sojourn/kernel/memory/borrows.hpp"
#include "sojourn/kernel/wait.hpp"

namespace sojourn::detail {

struct Loan;

struct Fiber::Extra {
  ~Extra() {
    while (!awaiting_end.empty()) awaiting_end.front().commit();
  }

  std::list<std::unique_ptr<Interrupt>> interrupts;
  WaitList<> awaiting_end;
  std::vector<std::shared_ptr<Loan>> borrowed;
  std::vector<std::weak_ptr<Loan>> lent;  ///< the latest few
};

/// The loans of one simulation. It is made for the first of them, so a model that has none pays nothing.
class Loans final : Timer {
 public:
  explicit Loans(Scheduler& scheduler) : scheduler_(scheduler) {}

  /// Throws Error if the same line has lent the same address before, for another value.
  std::shared_ptr<Loan> lend(const BorrowType& type, Extent extent, Promise* frame, SourceLine where);
  /// Ends the loans of what lies in that memory.
  void end_within(Extent frame);
  /// Ends the loans of an Event or a Signal, and those of what it is part of, unless it has fired and so may
  /// be armed again. From then on, their borrowers are stopped only if they use it.
  void end_around(Extent event, bool fired);
  /// Throws Error if the running process has lost that Event or Signal.
  void check_use(const void* event) const;

  /// False if the fiber has lost something, which ends the run.
  bool begin_turn(Fiber& fiber);
  void end_turn();

 private:
  friend struct Loan;
  void expire() override { end_turn(); }
  void watch(const std::shared_ptr<Loan>& loan);

  Scheduler& scheduler_;
  std::multimap<std::uintptr_t, Loan*> by_address_;  // those that have not ended
  std::size_t largest_ = 0;
  std::vector<std::shared_ptr<Loan>> watched_;  // in this turn
};

}  // namespace sojourn::detail
