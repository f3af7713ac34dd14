#include "model/strategy/picture.hpp"

#include "graph/strategy/picture.hpp"
#include "model/codec.hpp"
#include "model/state_space.hpp"

namespace haven::model {
namespace {

/// To the engines, `Game::unsafe` and `Game::reached` are dead ends. A picture shows that the play ends
/// there.
class SpaceWithEndings final : public graph::Space {
 public:
  SpaceWithEndings(const Game& game, Budget& budget)
      : game_(game), space_(make_space(game, budget)), codec_(make_codec(game)) {}

  void list_initial(graph::Listing& listing) override { space_->list_initial(listing); }
  void list_successors(graph::Key vertex, graph::Listing& listing) override {
    space_->list_successors(vertex, listing);
  }
  std::string name(graph::Key vertex) override { return space_->name(vertex); }

  Traits traits(graph::Key vertex) override {
    const Traits plain = space_->traits(vertex);
    const auto winner = winner_on_arrival(game_, codec_->decode(vertex));
    return winner ? Traits{plain.owner, static_cast<std::uint32_t>(*winner), true} : plain;
  }

 private:
  const Game& game_;
  std::unique_ptr<graph::Space> space_;
  std::unique_ptr<const Codec> codec_;
};

}  // namespace

std::string draw_arena(const Game& game, std::size_t max_vertices, Budget& budget) {
  SpaceWithEndings space(game, budget);
  return graph::draw_arena(space, max_vertices, budget);
}

}  // namespace haven::model
