#pragma once

#include <deque>
#include <memory>

#include "api/loaded_game.hpp"
#include "graph/strategy/play_state.hpp"
#include "portfolio/proof.hpp"

namespace haven::api {

/// A game with its proof, to which the states of a play refer.
struct Solved {
  Game game;
  portfolio::AnyProof proof;
  Budget budget;
};

struct Moment {
  std::shared_ptr<Solved> solved;
  std::unique_ptr<graph::PlayState> play;

  [[nodiscard]] Moment copy() const { return {solved, play->clone()}; }
};

/// The recent past of a play, in bounded memory, as a controller may run for ever. It keeps a snapshot now
/// and then, and the moves since; going back replays those. The oldest snapshots are forgotten.
class History {
 public:
  explicit History(Moment start) : now_(std::move(start)) { stretches_.push_back({now_.copy(), {}}); }

  [[nodiscard]] const Moment& now() const { return now_; }
  /// The length of the play, forgotten moves included.
  [[nodiscard]] std::size_t length() const { return length_; }

  /// `move` has led from now to `next`.
  void add(std::string move, Moment next);
  /// False if no earlier moment is known.
  bool go_back();

 private:
  struct Stretch {
    Moment start;
    std::vector<std::string> moves;
  };

  Moment now_;
  std::deque<Stretch> stretches_;
  std::size_t length_ = 0;
};

}  // namespace haven::api
