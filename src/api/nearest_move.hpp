#pragma once

#include "api/history.hpp"
#include "model/strategy/move_search.hpp"
#include "translate/as_model.hpp"

namespace haven::api {

/// A shield's search for the nearest safe move, on the texts of a Match.
class NearestMove : Pinned {
 public:
  /// For a model that player 0 wins. Throws InputError if the proof gives no shield.
  explicit NearestMove(Solved& solved);

  /// Nothing if no move of the kind that is wished for is safe. Throws InputError if a text cannot be read.
  std::optional<std::string> find(std::string_view position, std::string_view wish);

 private:
  translate::PlayedModel played_;
  model::Controller controller_;
  model::MoveSearch search_;
};

}  // namespace haven::api
