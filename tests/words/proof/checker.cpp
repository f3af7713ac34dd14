#include <nlohmann/json.hpp>

#include "support/word_games.hpp"

namespace haven::test {
namespace {

using nlohmann::json;

const std::string arena = "alphabet s, e, l\nplayer0 s l*\nplayer1 e l*\n";
const std::string half_line = arena + "move s:e l* _:l?\nmove e:s l* l:_?\ninit s l\nsafe . l+";
const std::string countdown = arena + "move s:e l*\nmove e:s l* l:_?\ninit s l l\nsafe . l+";

std::string winning_set(const std::string& accepting, const std::string& transitions) {
  return R"({"format": 1, "kind": "words", "winner": 0, "winning_set": {"initial": 0, "accepting": [)" +
         accepting + R"(], "transitions": [)" + transitions + "]}}";
}

std::string lost_words(const std::string& start, const std::vector<std::string>& words) {
  const auto letters = [](const std::string& word) {
    json list = json::array();
    for (const char letter : word) list.push_back(std::string(1, letter));
    return list;
  };
  json certificate = {
      {"format", 1}, {"kind", "words"}, {"winner", 1}, {"start", letters(start)}, {"layers", json::array()}};
  for (const std::string& word : words) certificate["lost_words"].push_back(letters(word));
  return certificate.dump();
}

}  // namespace

TEST_CASE("each condition on a winning set is checked, with a shortest witness") {
  const Game game = parse(half_line);
  const std::string s_part = R"([0, "s", 1], [1, "l", 2], [2, "l", 2])";
  CHECK(check(game, winning_set("2", s_part + R"(, [0, "e", 3], [3, "l", 1])")).valid);
  CHECK(check(game, winning_set("", s_part)).flaw == "the initial word 's l' is not in the winning set");
  CHECK(check(game, winning_set("1, 2", s_part)).flaw ==
        "the word 's' is in the winning set but is not safe");
  CHECK(check(game, winning_set("2", s_part)).flaw ==
        "player 0 has no move from 's l' that stays in the winning set");
  CHECK(check(game, winning_set("2", s_part + R"(, [0, "e", 1])")).flaw ==
        "player 1 can leave the winning set, from 'e l' to 's'");
  CHECK(check(game, winning_set("2", R"([0, "z", 1])")).flaw == "'z' is not a letter of this game");
}

TEST_CASE("each step of a finite strategy is checked") {
  const Game game = parse(countdown);
  CHECK(check(game, lost_words("sll", {"s", "el", "sl", "ell", "sll"})).valid);
  CHECK_THAT(check(game, lost_words("sl", {"s", "el", "sl"})).flaw, contains("'s l' is not initial"));
  CHECK_THAT(check(game, lost_words("sll", {"s", "el", "sl"})).flaw,
             contains("'s l l' is not shown to be lost"));
  CHECK_THAT(check(game, lost_words("sll", {"s", "sl", "el", "ell", "sll"})).flaw,
             contains("word 's l' is safe"));
  CHECK_THAT(check(game, lost_words("sll", {"ell", "sll"})).flaw, contains("word 'e l l' is safe"));
  CHECK_THAT(check(parse(half_line), lost_words("sl", {"s", "el", "sl"})).flaw,
             contains("word 's l' is safe"));
}

TEST_CASE("dropping or swapping attractor layers is caught") {
  const Game game = parse(countdown);
  const json whole = json::parse(solve_with(game, "automata").certificate);
  REQUIRE(whole["layers"].size() == 5);
  for (std::size_t index = 0; index < 5; ++index) {
    json damaged = whole;
    damaged["layers"].erase(index);
    CHECK_FALSE(check(game, damaged.dump()).valid);
    damaged = whole;
    std::swap(damaged["layers"][index], damaged["layers"][(index + 1) % 5]);
    CHECK_THAT(check(game, damaged.dump()).flaw,
               contains("is safe, and player 1 cannot force an earlier layer"));
  }
}

TEST_CASE("no certificate proves the wrong winner of a game that differs in one move") {
  int tried = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    Random random(seed);
    NaiveWordGame naive = random_word_game(random, true);
    const Result result = solve_with(parse(to_blocks(naive)), seed % 2 == 0 ? "automata" : "learn-window");
    naive.moves.arcs[random.below(naive.moves.arcs.size())].target = 0;
    naive.moves.arcs.pop_back();
    if (result.winner == naive_winner(naive)) continue;
    CAPTURE(seed);
    REQUIRE_FALSE(check(parse(to_blocks(naive)), result.certificate).valid);
    ++tried;
  }
  CHECK(tried > 20);
}

TEST_CASE("a malformed certificate is bad input, with its position") {
  const Game game = parse(half_line);
  const auto error = [&](const std::string& text) {
    return error_of([&] { check(game, text, {}, "proof"); });
  };
  CHECK_THAT(error(""), contains("proof:1:1: the JSON text ends too early"));
  CHECK_THAT(error("{\n \"format\" 1}"), contains("proof:2:11: this is not valid JSON"));
  CHECK_THAT(error(R"({"format": 2})"),
             contains("proof:1:12: this haven reads certificates of format 1 only"));
  CHECK_THAT(error(R"({"format": 1, "kind": "words", "winner": 2})"),
             contains("1:42: the winner must be 0 or 1"));
  CHECK_THAT(error(winning_set("\n true", "")), contains("proof:2:2: expected an integer"));
  CHECK_THAT(error(winning_set("", "[0, \"s\", 1],\n[0, \"s\", 2]")),
             contains("2:1: state 0 has a second transition"));
  CHECK_THAT(error(std::string(100000, '[')), contains("nested deeper than the limit"));
}

}  // namespace haven::test
