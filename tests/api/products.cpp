// What the library makes of a game besides a verdict: C, other formats, pictures and files.
#include "haven/certificate.hpp"
#include "haven/convert.hpp"
#include "haven/draw.hpp"
#include "haven/export.hpp"
#include "haven/files.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("the library exports a won game, and nothing for a lost one") {
  const std::string path = project_file("encodings/water-tank.hv");
  CHECK_THAT(export_c(load(path), {}, "tank").value_or(""),
             contains("tank_is_safe") && contains("tank_pick"));
  CHECK_FALSE(export_c(load(path, {{"PUMP", "1"}})));
  CHECK_THROWS_AS(export_c(load(path), {}, "2 tanks"), InputError);
  CHECK_THROWS_AS(export_c(load(path), {.limits = {.seconds = 0}}), LimitReached);
}

TEST_CASE("the library converts a game into each format, with the same winner") {
  const Game game =
      parse("var x: 0..3\ninit x == 0\nsafe x < 3\nplayer0 rest {}\nplayer1 up when x < 3 { x += 1 }\n");
  const std::map<std::string, std::string> kinds = {
      {"hv", "model"}, {"pg", "graph"}, {"aag", "circuit"}, {"aig", "circuit"}, {"rsg", "words"}};
  for (const auto& [name, kind] : kinds) {
    const Game converted = parse(convert(game, format_named(name).value_or(Format::hv)));
    CHECK(converted.kind() == kind);
    CHECK(solve_with(converted).winner == 1);
  }
  CHECK_FALSE(format_named("svg"));
}

TEST_CASE("the library draws the picture that is asked for") {
  const Game tank = load(project_file("encodings/water-tank.hv"));
  CHECK_THAT(to_svg(draw(tank, {.axes = {{"level", "41..42"}}})),
             contains("level across") && contains(">42<"));
  CHECK_THAT(draw(tank, {.picture = Picture::arena, .solving = {.limits = {.vertices = 3}}}),
             contains("v3 [") && !contains("v4 ["));
  CHECK_THROWS_AS(draw(tank, {.picture = Picture::arena, .axes = {{"level"}}}), InputError);
  CHECK_THAT(error_of([] { to_svg("digraph { -> }"); }),
             contains("dot failed with status 1") && contains("syntax error"));
}

TEST_CASE("a very long name is cut to fit a picture") {
  for (const std::string unit : {"a", "ä", "a&", "<"}) {
    CAPTURE(unit);
    std::string name = "\"x";
    while (name.size() < 40'000) name += unit;
    std::string text;
    for (const char* start : {"player0 ", "\ninit ", "\nsafe ", "\n", " -> "})
      text.append(start).append(name).append("\"");
    CHECK_THAT(to_svg(draw(parse(text))), contains("...</text>"));
  }
}

TEST_CASE("a saved certificate is loaded, and tells its free parameters") {
  const Sandbox sandbox;
  const std::string path = project_file("encodings/water-tank.hv");
  write_file(sandbox.path("proof.json"), solve_with(load(path, {{"PUMP", "free"}})).certificate);
  REQUIRE(sandbox.run("iconv -t UTF-16 proof.json | gzip >proof.gz").status == 0);
  const std::string certificate = load_certificate(sandbox.path("proof.gz"));
  CHECK(free_parameters(certificate) == std::vector<std::string>{"PUMP"});
  CHECK(check(load(path, {{"PUMP", "free"}}), certificate).valid);
  CHECK(free_parameters(solve_with(load(path)).certificate).empty());
  CHECK_THROWS_AS(require_writable(sandbox.path("nowhere/proof.json")), InputError);
}

}  // namespace haven::test
