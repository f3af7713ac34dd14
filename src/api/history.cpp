#include "api/history.hpp"

namespace haven::api {

void History::add(std::string move, Moment next) {
  constexpr std::size_t max_moves = 255;
  constexpr std::size_t max_stretches = 256;
  // A replay would not solve the game anew, so a new proof starts a stretch.
  if (next.solved != now_.solved || stretches_.back().moves.size() == max_moves) {
    stretches_.push_back({next.copy(), {}});
    if (stretches_.size() > max_stretches) stretches_.pop_front();
  } else {
    stretches_.back().moves.push_back(std::move(move));
  }
  now_.play = std::move(next.play);  // Before the proof that the old state refers to is let go.
  now_.solved = std::move(next.solved);
  ++length_;
}

bool History::go_back() {
  if (!stretches_.back().moves.empty()) {
    stretches_.back().moves.pop_back();
  } else if (stretches_.size() > 1) {
    stretches_.pop_back();
  } else {
    return false;
  }
  Moment earlier = stretches_.back().start.copy();
  for (const std::string& move : stretches_.back().moves) earlier.play->play(move);
  now_.play = std::move(earlier.play);
  now_.solved = std::move(earlier.solved);
  --length_;
  return true;
}

}  // namespace haven::api
