#include "api/loaded_game.hpp"
#include "portfolio/conclude.hpp"
#include "support/files.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

Result validated(const Game& game, const std::string& engine, std::size_t vertices) {
  Options options;
  options.engine = engine;
  options.validate = true;
  options.limits.vertices = vertices;
  return solve(game, options);
}

}  // namespace

TEST_CASE("validation catches a planted wrong answer for either player") {
  const Game loaded = load(project_file("encodings/scale.hv"));
  const auto& game = std::get<words::Game>(api::GameAccess::unwrap(loaded));
  Options options;
  options.check = false;
  options.validate = true;
  const auto disagreement = [&](const words::Certificate& planted) {
    Budget budget;
    const portfolio::AnyGame any = game;
    const Validation validation = portfolio::conclude({&any, options}, {planted}, budget).validation.value();
    CHECK_FALSE(validation.agrees);
    return validation.disagreement;
  };
  CHECK(disagreement(words::WinningSet{game.safe}) ==
        "the answer gives the vertex 'l l' to player 0, but player 1 wins from it");
  CHECK(disagreement(words::Refutation{{0, 1}, {game.initial}, {}}) ==
        "the answer gives the vertex 's l' to player 1, but player 0 wins from it");
  CHECK_THAT(disagreement(words::Refutation{{0, 1}, {}, {}}), contains("to player 1"));
}

TEST_CASE("validation never objects to a right answer, however little it sees") {
  for (unsigned seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const NaiveWordGame naive = random_word_game(random, seed % 2 == 0);
    const Game game = parse(to_blocks(naive));
    for (const std::size_t vertices : {1U, 3U, 10U, 300U}) {
      CAPTURE(seed, vertices);
      const Validation validation = validated(game, "auto", vertices).validation.value();
      REQUIRE(validation.agrees);
      REQUIRE(validation.vertices <= vertices);
      const Result explored = validated(game, "explicit", vertices);
      CAPTURE(explored.reason);
      if (explored.winner || validation.exact) {
        REQUIRE(explored.winner == naive_winner(naive));
      } else {
        REQUIRE_THAT(explored.reason, contains("do not decide the game"));
      }
    }
  }
}

TEST_CASE("the explicit engine decides only what the finite part decides") {
  const auto example = [](const std::string& name) {
    return load(project_file("encodings/" + name + ".hv"));
  };
  const Result finite = validated(example("solitary-box"), "explicit", 1000);
  CHECK(finite.winner == 0);
  CHECK(finite.validation->exact);
  CHECK(finite.validation->vertices == 15);
  CHECK_FALSE(validated(example("box"), "auto", 1000).validation->exact);
  CHECK_FALSE(validated(example("box"), "explicit", 1000).winner);
  CHECK_FALSE(validated(parse(undecided_game), "explicit", 1000).winner);
  // Every initial word that it sees is won, but it cannot see them all.
  CHECK_FALSE(validated(parse("alphabet a\nplayer0 a*\nmove a*\ninit a*\nsafe a*"), "explicit", 1000).winner);
}

}  // namespace haven::test
