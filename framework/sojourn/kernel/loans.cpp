// Makes, watches and ends loans.
#include "sojourn/kernel/loans.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "sojourn/error.hpp"
#include "sojourn/kernel/promise.hpp"
#include "sojourn/random/streams.hpp"

namespace sojourn::detail {
namespace {

constexpr std::size_t loans_watched = 8, bytes_watched = 256;
// No stack of a thread is so small that another's could lie this near.
constexpr std::uintptr_t stack_reach = 1 << 16;

constexpr const char* loan_cure =
    "; take it by value, as in Process visit(Job job), or make it a member of the model, or share it by a "
    "std::shared_ptr";

std::uintptr_t number_of(const void* address) { return reinterpret_cast<std::uintptr_t>(address); }

bool contains(Extent extent, const void* address) {
  return number_of(address) - number_of(extent.start) < extent.bytes;
}

// Whether it is a local of a function that has led to this call.
bool is_on_stack(Extent extent) { return number_of(extent.start) - stack_top() < stack_reach; }

[[gnu::no_sanitize_address]] std::uint64_t first_word(Extent extent) {
  std::uint64_t word = 0;
  if (extent.bytes >= sizeof word) std::memcpy(&word, extent.start, sizeof word);
  return word;
}

// Where 64-bit systems put stacks, heaps and programs.
bool looks_like_address(std::uint64_t word) { return word >> 44 != 0 && word >> 48 == 0; }

// Calls action(type, extent) for each thing that is referred to.
template <class F>
void each_borrow(const Borrows& borrows, F action) {
  std::size_t next = 0;
  for (const BorrowType& type : borrows.types) {
    if (!type.extent || next == borrows.count) continue;
    const Extent extent = type.extent(borrows.addresses[next++]);
    if (extent.start && extent.bytes > 0) action(type, extent);
  }
}

std::uint64_t digest_of_constants(const Borrows& borrows) {
  const Scheduler* scheduler = Scheduler::running;
  std::uint64_t sum = 1;
  each_borrow(borrows, [&](const BorrowType& type, Extent extent) {
    if (type.constant && !type.unique && scheduler && frame_around(scheduler->current, extent.start))
      sum = 31 * sum + digest(extent);
  });
  return sum;
}

}  // namespace

Promise* frame_around(const Fiber* fiber, const void* address) {
  for (; fiber; fiber = fiber->parent) {
    for (Promise* frame = fiber->leaf; frame; frame = frame->call ? frame->call->caller : nullptr) {
      if (contains(frame->frame(), address)) return frame;
    }
  }
  return nullptr;
}

[[gnu::no_sanitize_address]] std::uint64_t digest(Extent extent) {
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  for (std::size_t i = 0; i < std::min(extent.bytes, bytes_watched); ++i)
    hash = (hash ^ static_cast<const unsigned char*>(extent.start)[i]) * 0x100000001b3;
  return hash;
}

struct Loan : std::enable_shared_from_this<Loan> {
  enum class Place { frame, caller_of_run, heap };
  using Sight = std::array<std::uint64_t, 2>;

  ~Loan() {
    end();
    if (stream) stream->release();
  }
  void end() {
    if (loans) std::exchange(loans, nullptr)->by_address_.erase(entry);
  }
  bool ended() const { return !loans && !stream; }

  std::uint64_t contents() const { return type->contents ? type->contents(extent.start) : 0; }
  Sight look() const {
    if (place != Place::heap) return {type->counter ? contents() : digest(extent), first_word(extent)};
    if (extent.bytes < 16) return {digest(extent), digest(extent)};
    return {digest({extent.start, 8}), digest({static_cast<const char*>(extent.start) + 8, 8})};
  }
  // Notes what the lender has done since the last look. A count that it raises is a shared one, and no new
  // one.
  void review() {
    if (ended()) return;
    const Sight before = std::exchange(seen, look());
    if (place == Place::heap && seen[0] != before[0] && seen[1] != before[1]) end();
    if (frame && !type->counter && is_overlaid(before[1], seen[1])) end();
    rewritten |= type->counter ? static_cast<std::int64_t>(seen[0] - before[0]) < 0 : seen != before;
  }

  // Once a variable's scope has ended, an optimizer may put another in its place. That shows if the other is
  // a wait, a hold or an awaiter, or if a number has become an address or the reverse.
  bool is_overlaid(std::uint64_t before, std::uint64_t after) const {
    if (before == after || before == 0 || after == 0) return false;
    const Extent whole = frame->frame();
    const auto in_frame = [&](std::uint64_t word) { return word - number_of(whole.start) < whole.bytes; };
    return contains(extent, frame->fiber->wait) || after == number_of(frame->fiber->scheduler) ||
           after == number_of(frame->fiber) || (in_frame(after) && !in_frame(before)) ||
           (looks_like_address(before) != looks_like_address(after) &&
            (looks_like_address(before) ? before : after) % 8 == 0);
  }

  Loans* loans = nullptr;
  const Promise* frame = nullptr;  // that it lies in
  std::multimap<std::uintptr_t, Loan*>::iterator entry;
  const BorrowType* type = nullptr;
  Extent extent{};
  Place place = Place::frame;
  SourceLine where;
  std::uint64_t first_bytes = 0, first_contents = 0;
  Sight seen{};
  bool rewritten = false;
  bool checked_at_use = false;  // only an Event in it can still matter, and that checks for itself
  OwnStream* stream = nullptr;  // the lender's own, which is kept alive instead
};

void Promise::remember_borrows() {
  if (borrows.first_seen == 0) borrows.first_seen = digest_of_constants(borrows);
}

void Promise::check_borrows(const Scheduler& scheduler, SourceLine where) const {
  const std::uintptr_t deepest = stack_top() - stack_reach;
  bool gone = false;
  each_borrow(borrows, [&](const BorrowType& /*type*/, Extent extent) {
    gone |= number_of(extent.start) >= deepest && number_of(extent.start) < scheduler.passing_stack;
  });
  if (gone || (borrows.first_seen > 1 && borrows.first_seen != digest_of_constants(borrows)))
    scheduler.fail(
        std::string("a parameter of this process or task, or the object that it is a member of, is a "
                    "local variable or a temporary that is gone before it runs") +
            loan_cure,
        where);
}

Fiber::Extra* Promise::take_loans(Scheduler& scheduler, SourceLine where) {
  Fiber* const lender = scheduler.current ? &scheduler.current->process() : nullptr;
  std::vector<std::shared_ptr<Loan>> made;
  each_borrow(borrows, [&](const BorrowType& type, Extent extent) {
    Promise* frame = frame_around(scheduler.current, extent.start);
    if (!frame && lender && lender->extra) {
      for (const auto& loan : lender->extra->borrowed) {
        if (!contains(loan->extent, extent.start)) continue;
        if (loan->place != Loan::Place::caller_of_run || type.awaited) made.push_back(loan);
        return;
      }
    }
    if (lender && extent.start == lender->stream && (of(*lender).keeps & own_stream)) {
      const auto& loan = made.emplace_back(std::make_shared<Loan>());
      loan->extent = extent;
      loan->stream = static_cast<OwnStream*>(lender->stream);
      ++loan->stream->users;
      return;
    }
    const bool of_caller = scheduler.passing_stack == 0 && is_on_stack(extent);
    if (!frame && !of_caller && !type.view) return;
    if (!scheduler.loans) scheduler.loans = std::make_unique<Loans>(scheduler);
    made.push_back(scheduler.loans->lend(type, extent, frame, where));
  });
  return made.empty() ? nullptr : new Fiber::Extra{.borrowed = std::move(made)};
}

void Promise::let_go() noexcept {
  if (keeps & own_stream) static_cast<OwnStream*>(own.stream)->release();
  if (keeps & loans) fiber->scheduler->loans->end_within(frame());
}

std::shared_ptr<Loan> Loans::lend(const BorrowType& type, Extent extent, Promise* frame, SourceLine where) {
  std::shared_ptr<Loan> loan;
  for (auto [entry, end] = by_address_.equal_range(number_of(extent.start)); entry != end; ++entry) {
    const Loan& other = *entry->second;
    if (other.type->extent == type.extent && other.where.file == where.file && other.where.line == where.line)
      loan = entry->second->shared_from_this();
  }
  if (loan && !type.unique) {
    if (std::ranges::find(watched_, loan) != watched_.end()) loan->review();
    if (loan->place == Loan::Place::heap) loan->rewritten = false;
    if (loan->ended() || loan->rewritten ||
        (type.constant &&
         (loan->first_bytes != digest(loan->extent) || loan->first_contents != loan->contents())))
      scheduler_.fail(
          std::string("an earlier process from this line still refers to the variable that is passed "
                      "here, or is a member of it, and it has been given a new value") +
              loan_cure,
          where);
  }
  if (!loan) {
    loan = std::make_shared<Loan>();
    loan->entry = by_address_.emplace(number_of(extent.start), loan.get());
    loan->loans = this;
    loan->type = &type;
    loan->extent = extent;
    loan->where = where;
    loan->frame = frame;
    if (!frame) loan->place = is_on_stack(extent) ? Loan::Place::caller_of_run : Loan::Place::heap;
    loan->first_bytes = digest(extent);
    loan->first_contents = loan->contents();
    if (frame) largest_ = std::max(largest_, extent.bytes);
  }
  if (frame) frame->keeps |= Promise::loans;
  watch(loan);
  return loan;
}

// The lender may be in a turn that the event loop began without us, so an alarm ends it.
void Loans::watch(const std::shared_ptr<Loan>& loan) {
  if (!pending()) {
    Timer::scheduler_ = &scheduler_;
    scheduler_.wake_first(*this);
  }
  const std::size_t recent = std::min(watched_.size(), loans_watched);
  if (std::find(watched_.end() - static_cast<std::ptrdiff_t>(recent), watched_.end(), loan) != watched_.end())
    return;
  loan->seen = loan->look();
  watched_.push_back(loan);
  if (!scheduler_.current) return;
  Fiber& lender = scheduler_.current->process();
  if (lender.action == Alarm::Action::resume_root) lender.action = Alarm::Action::resume;
  std::vector<std::weak_ptr<Loan>>& lent = lender.extras().lent;
  std::erase_if(lent, [&](const auto& other) { return other.expired() || other.lock() == loan; });
  if (lent.size() == loans_watched) lent.erase(lent.begin());
  lent.push_back(loan);
}

void Loans::end_within(Extent frame) {
  auto entry = by_address_.lower_bound(number_of(frame.start));
  while (entry != by_address_.end() && contains(frame, entry->second->extent.start)) (entry++)->second->end();
}

void Loans::end_around(Extent event, bool fired) {
  auto entry = by_address_.lower_bound(number_of(event.start) - largest_);
  while (entry != by_address_.end() && entry->first <= number_of(event.start)) {
    Loan& loan = *(entry++)->second;
    if (!contains(loan.extent, event.start)) continue;
    loan.checked_at_use = true;
    if (!fired || loan.extent.bytes == event.bytes) loan.end();
  }
}

void Loans::check_use(const void* event) const {
  const Fiber::Extra* extra = scheduler_.current ? scheduler_.current->process().extra : nullptr;
  if (!extra) return;
  for (const auto& loan : extra->borrowed) {
    if (loan->ended() && contains(loan->extent, event))
      scheduler_.fail(
          "the Event or Signal that this process was given here has been destroyed, as when its owner stops "
          "waiting for it; share it by a std::shared_ptr, or cancel this process first",
          loan->where);
  }
}

bool Loans::begin_turn(Fiber& fiber) {
  end_turn();
  const Fiber::Extra* extra = fiber.process().extra;
  if (!extra) return true;
  for (const auto& loan : extra->borrowed) {
    if (!loan->ended() || loan->checked_at_use) continue;
    scheduler_.abort(std::make_exception_ptr(
        Error(scheduler_.locate(&fiber, loan->where) +
              "it was spawned here with a reference, a pointer or a view, and what that "
              "refers to has been destroyed or written over" +
              loan_cure)));
    return false;
  }
  for (const auto& lent : extra->lent) {
    const std::shared_ptr<Loan> loan = lent.lock();
    if (!loan || loan->ended()) continue;
    loan->seen = loan->look();
    watched_.push_back(loan);
  }
  const auto stands_still = [](const auto& loan) { return loan->place == Loan::Place::caller_of_run; };
  if (extra->lent.empty() && std::ranges::all_of(extra->borrowed, stands_still) && !fiber.parent &&
      fiber.leaf == &Promise::of(fiber) && fiber.leaf->resumes_plainly())
    fiber.action = Alarm::Action::resume_root;
  return true;
}

void Loans::end_turn() {
  for (const auto& loan : watched_) {
    if (loan.use_count() == 1 || loan->ended()) continue;
    // It is gone if the run now stands where it stood, or if it is a container whose elements were freed.
    if (loan->place == Loan::Place::caller_of_run &&
        (scheduler_.passing_stack - 1 - number_of(loan->extent.start) < stack_reach ||
         (loan->type->constant && loan->first_bytes == digest(loan->extent) &&
          loan->first_contents != loan->contents())))
      loan->end();
    loan->review();
  }
  watched_.clear();
}

}  // namespace sojourn::detail
