// The items that are on their way to a store, after put_after.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "sojourn/components/stores/store_waits.hpp"

namespace sojourn::detail {

/// Each is a timer with an item. A timer that has rung is kept for the next message, so sending allocates
/// nothing.
template <class T>
class Messages {
 public:
  explicit Messages(Shelf<T>& to) : to_(to) {}

  [[gnu::always_inline]] void send(Time arrival, T&& item) {
    InFlight& message = spare_ ? *spare_ : add();
    message.item.emplace(std::move(item));
    spare_ = message.next_spare;
    Scheduler& scheduler = to_.scheduler;
    Access::set(message, scheduler, arrival, 0);
    if (scheduler.observer) [[unlikely]]
      Access::changed(to_.self, Change::Kind::sent, scheduler.current ? scheduler.current->id : 0);
  }

 private:
  struct InFlight final : Timer {
    explicit InFlight(Messages& among) : all(among), to(among.to_) {}
    void expire() override {
      T arrived = std::move(*item);
      item.reset();
      next_spare = std::exchange(all.spare_, this);
      if (to.open()) [[likely]]
        return put_now<T>(to, std::move(arrived), nullptr);
      // It waits among the puts, and the store disposes of it.
      auto* put = new Put<T, T>(to, std::move(arrived), StoreWait::Role::message);
      Access::bind_unawaited(*put, nullptr);
      put->enlist();
      to.serve();
    }

    Messages& all;
    Shelf<T>& to;  // To reach it through `all` would be one more miss of the cache.
    InFlight* next_spare = nullptr;
    std::optional<T> item;
  };

  [[gnu::noinline]] InFlight& add() {
    return *(spare_ = all_.emplace_back(std::make_unique<InFlight>(*this)).get());
  }

  Shelf<T>& to_;
  InFlight* spare_ = nullptr;
  std::vector<std::unique_ptr<InFlight>> all_;
};

}  // namespace sojourn::detail
