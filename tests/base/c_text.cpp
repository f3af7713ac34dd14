#include "base/c_text.hpp"

#include "base/identifiers.hpp"
#include "haven/export.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {

TEST_CASE("names in any script become identifiers that can be told apart") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"влево", "vlevo"},   {"Щит", "Shchit"}, {"größe", "groesse"}, {"Żółw", "Zolw"},
      {"Ωμέγας", "Omegas"}, {"ўґ", "wg"},      {"左1", "u5DE6_1"},   {"a😀", "a_u1F600"},
      {"<=", "less_equal"}, {"~", "tilde"},    {"a[0]", "a_0"},      {"7", "n7"}};
  for (const auto& [name, identifier] : cases) CHECK(Identifiers().make(name) == identifier);
}

TEST_CASE("C constants are readable and show their names, and earlier spellings still compile") {
  const std::vector<std::string> names = {
      "влево", "vlevo", "größe", "+1", "-1", "a[0]", "a", "a", "*/ ?\?/ $@\u202E\u202C/*"};
  const std::string header = c_header("", c_names("move", names), "p");
  CHECK_THAT(header, contains("P_MOVE_groesse /* größe */") && contains("P_MOVE_a_0 /* a[0] */"));
  const Sandbox sandbox;
  sandbox.write("main.c", header + R"(
int main(void) {
  return !(P_MOVE_vlevo_10 == 0 && P_MOVE_vlevo == 1 && P_MOVE_groesse == 2 && P_MOVE_gr_e == 2 &&
           P_MOVE_plus_1 == 3 && P_MOVE_n_1 == 3 && P_MOVE_minus_1 == 4 && P_MOVE_n_1_5 == 4 && P_MOVE_a == 6 &&
           P_MOVE_a_8 == 7 && P_MOVE_COUNT == 9 && p_move_names[9] == 0);
}
)");
  const Outcome outcome = sandbox.run("cc -std=c99 -Wall -Wextra -pedantic -Werror main.c && ./a.out");
  CAPTURE(header, outcome.err);
  CHECK(outcome.status == 0);
}

TEST_CASE("a header shows the names of variables, moves and arguments") {
  const Game game = parse(
      "var путь: 0..1\ninit путь == 0\nsafe путь == 0\nplayer0 стоять {}\n"
      "player0 идти(шаг: 0..1) { путь = шаг }\nplayer1 wait {}");
  CHECK_THAT(export_c(game).value(), contains("HAVEN_VAR_putj /* путь */") &&
                                         contains("HAVEN_MOVE_stoyatj /* стоять */") &&
                                         contains("HAVEN_MOVE_idti /* идти(шаг) */"));
}

}  // namespace haven::test
