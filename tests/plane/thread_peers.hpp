// Ranks as threads of one process.
#pragma once

#include <chrono>
#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <thread>

#include "kernels/base/peers.hpp"

namespace slackwater::test {

class ThreadRanks {
 public:
  explicit ThreadRanks(int size) {
    for (int rank = 0; rank < size; ++rank) ranks_.emplace_back(*this, rank);
  }

  // Returns the message of what each rank threw, or none.
  std::vector<std::string> run(const std::function<void(const Peers&)>& work) {
    std::vector<std::string> thrown(ranks_.size());
    std::vector<std::thread> threads;
    threads.reserve(ranks_.size());
    for (const Rank& rank : ranks_) {
      threads.emplace_back([&, peers = &rank] {
        try {
          work(*peers);
        } catch (const std::exception& error) {
          thrown[peers->rank()] = error.what();
        }
      });
    }
    for (std::thread& thread : threads) thread.join();
    for (const auto& [route, letters] : post_) {
      if (!letters.empty()) thrown[route.second] += " (and a message was never received)";
    }
    return thrown;
  }

 private:
  using Bytes = std::vector<char>;

  // A letter names its call, so that ranks which are out of step fail.
  void send(int from, int to, char call, const void* data, std::size_t bytes) {
    Bytes letter(static_cast<const char*>(data), static_cast<const char*>(data) + bytes);
    letter.push_back(call);
    const std::lock_guard lock(mutex_);
    post_[{from, to}].push_back(std::move(letter));
    arrived_.notify_all();
  }

  Bytes receive(int from, int to, char call, std::optional<std::size_t> bytes) {
    std::unique_lock lock(mutex_);
    std::deque<Bytes>& letters = post_[{from, to}];
    if (!arrived_.wait_for(lock, std::chrono::seconds(60), [&] { return !letters.empty(); }))
      throw std::logic_error("a rank waits for ever");
    Bytes letter = std::move(letters.front());
    letters.pop_front();
    if (letter.back() != call || (bytes && letter.size() != *bytes + 1))
      throw std::logic_error("the ranks make different calls");
    letter.pop_back();
    return letter;
  }

  class Rank : public Peers {
   public:
    Rank(ThreadRanks& all, int rank) : all_(all), rank_(rank) {}

    int rank() const override { return rank_; }
    int size() const override { return static_cast<int>(all_.ranks_.size()); }
    void exchange(const std::vector<Message>& sent, const std::vector<Message>& received) const override {
      for (const Message& message : sent) all_.send(rank_, message.peer, 'x', message.data, message.bytes);
      for (const Message& message : received) {
        const Bytes letter = all_.receive(message.peer, rank_, 'x', message.bytes);
        std::copy(letter.begin(), letter.end(), static_cast<char*>(message.data));
      }
    }

   private:
    // Each rank merges in an order of its own.
    void reduce_bytes(void* values, std::size_t count, std::size_t each, Merge merge) const override {
      for (int i = 1; i < size(); ++i) all_.send(rank_, (rank_ + i) % size(), 'r', values, count * each);
      for (int i = 1; i < size(); ++i) {
        const Bytes other = all_.receive((rank_ + i) % size(), rank_, 'r', count * each);
        for (std::size_t k = 0; k < count; ++k)
          merge(static_cast<char*>(values) + k * each, &other[k * each]);
      }
    }
    Bytes concatenated_bytes(const void* own, std::size_t bytes) const override {
      for (int peer = 0; peer < size(); ++peer) all_.send(rank_, peer, 'c', own, bytes);
      Bytes joined;
      for (int peer = 0; peer < size(); ++peer) {
        const Bytes part = all_.receive(peer, rank_, 'c', {});
        joined.insert(joined.end(), part.begin(), part.end());
      }
      return joined;
    }

    ThreadRanks& all_;
    int rank_;
  };

  std::deque<Rank> ranks_;
  std::mutex mutex_;
  std::condition_variable arrived_;
  std::map<std::pair<int, int>, std::deque<Bytes>> post_;  // by sender and receiver
};

}  // namespace slackwater::test
