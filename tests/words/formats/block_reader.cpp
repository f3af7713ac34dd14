#include "support/test.hpp"

namespace haven::test {
namespace {

std::string blocks(const std::string& moves, const std::string& player0, const std::string& player1) {
  const auto set = [](const std::string& letters) {
    std::string text = " { init: p; ";
    for (const char letter : letters) text += std::string("p -> q ") + letter + "; ";
    return text + "accepting: q; }\n";
  };
  return "Initial" + set("a") + "Transition { init: p; " + moves + " accepting: q; }\nBad" + set("z") + "P0" +
         set(player0) + "P1" + set(player1);
}

int winner(const std::string& text) { return solve_with(parse(text)).winner.value(); }

}  // namespace

TEST_CASE("in block files a word may have two owners or none") {
  CHECK(winner(blocks("p -> q a/z;", "", "")) == 0);
  CHECK_THAT(parse(blocks("p -> q a/z;", "", "")).warnings().at(0),
             contains("nobody owns the initial word 'a'"));
  CHECK(winner(blocks("", "a", "")) == 1);
  CHECK(winner(blocks("", "", "a")) == 0);
  CHECK(winner(blocks("", "a", "a")) == 1);
  CHECK(winner(blocks("p -> q a/a;", "a", "a")) == 0);
  CHECK(winner(blocks("p -> q a/a; p -> q a/z;", "a", "a")) == 1);
  CHECK_THAT(parse(blocks("", "a", "a")).warnings().at(0), contains("both players own the word 'a'"));
}

TEST_CASE("block files may have comments, options, loops and unlabelled edges") {
  CHECK(winner("/* a\n comment */ // another\nclosedUnderTransitions;" + blocks("p -> q; loop: q;", "a", "") +
               "automatonStateGuessing: 0 .. 4;") == 0);
  CHECK(winner(blocks("p -> q", "a", "")) == 1);
}

TEST_CASE("faults in block files are reported where they are") {
  CHECK(parse_error(blocks("p -> q a;", "a", "")) ==
        "game:2:31: expected '/', found ';'\n"
        "  Transition { init: p; p -> q a; accepting: q; }\n"
        "                                ^");
  CHECK_THAT(parse_error("Intial { }"), contains("did you mean 'Initial'?"));
  CHECK_THAT(parse_error("Initial { init: p;\n"),
             contains("1:19: expected an edge or 'accepting', but the file ends"));
  CHECK_THAT(parse_error("Initial { /* init"), contains("1:11: this comment is never closed"));
  CHECK_THAT(parse_error("Initial { init: p; accepting: ; }"), contains("the Transition block is missing"));
  CHECK_THAT(parse_error(blocks("", "", "") + "Safe {"),
             contains("6:1: a game has a Safe block or a Bad block"));
  CHECK_THAT(parse_error(blocks("", "", "") + "P0 {"), contains("there is already a P0 block"));
  CHECK_THAT(parse_error("// nothing\n"), contains("there is no game in this file"));
  CHECK_THAT(parse_error(blocks("", "", ""), {{"N", "1"}}), contains("no such parameter"));
}

}  // namespace haven::test
