// The items that are on their way to a store, after put_after.
#pragma once

#include <list>
#include <optional>

#include "sojourn/components/stores/store_waits.hpp"

namespace sojourn::detail {

/// Each is a timer with an item. A timer that has rung is kept for the next message, so sending allocates
/// nothing.
template <class T>
class Messages {
 public:
  [[gnu::always_inline]] void send(Shelf<T>& to, Time arrival, T&& item) {
    InFlight& message = spare_ ? *spare_ : all_.emplace_back(*this, to);
    message.item.emplace(std::move(item));
    spare_ = message.next_spare;
    Access::set(message, to.scheduler, arrival, 0);
    Access::changed(to.self, Change::Kind::sent, to.scheduler.current ? to.scheduler.current->id : 0);
  }

 private:
  struct InFlight final : Timer {
    InFlight(Messages& among, Shelf<T>& store) : all(among), to(store) {}
    void expire() override {
      T arrived = std::move(*item);
      item.reset();
      next_spare = std::exchange(all.spare_, this);
      if (to.open()) [[likely]]
        return put_now<T>(to, std::move(arrived), nullptr);
      while (!all.late_.empty() && !all.late_.front().queued) all.late_.pop_front();
      Put<T, T>& put = all.late_.emplace_back(to, std::move(arrived));
      Access::bind_unawaited(put, nullptr);
      put.enlist();
      to.serve();
    }

    Messages& all;
    Shelf<T>& to;
    InFlight* next_spare = nullptr;
    std::optional<T> item;
  };

  InFlight* spare_ = nullptr;
  std::list<InFlight> all_;
  std::list<Put<T, T>>
      late_;  // Those that found the store full, and wait among the puts or have got in since.
};

}  // namespace sojourn::detail
