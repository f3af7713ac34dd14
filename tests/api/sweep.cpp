#include "haven/sweep.hpp"

#include <algorithm>

#include "api/sweep/sheet.hpp"
#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// Player 0 wins if A <= B.
const char* const race_game =
    "param A: real = 0\nparam B: real = 2\nparam timeout: bool = false\nassume A != 5\nvar x: 0..1\ninit x "
    "== 1\n"
    "turn player1\nplayer1 go { x = x }\nplayer0 stay {}\nsafe A <= B and x > 0\n";

/// A sweep's file. In what is saved and expected, `@` stands for the game's fingerprint.
class SavedSweep : public Sandbox {
 public:
  explicit SavedSweep(const std::string& saved) { write("rows.csv", with_fingerprint(saved)); }

  static std::string with_fingerprint(std::string_view text) {
    std::string full;
    for (const char c : text) full += c == '@' ? sweeping::fingerprint(race_game) : std::string(1, c);
    return full;
  }
  // NOLINTNEXTLINE(modernize-use-nodiscard): also called for its effect on the file
  SweepResult resume(const std::vector<Axis>& axes, const Options& solving = {}) const {
    return sweep("race", axes, {.solving = solving, .file = path("rows.csv"), .text = race_game});
  }
  [[nodiscard]] std::string text() const { return read("rows.csv"); }
};

}  // namespace

TEST_CASE("the library sweeps in this thread and in workers alike") {
  const bool fork = GENERATE(false, true);
  std::string progress;
  std::string log;
  SweepOptions options = {.solving = {.fork = fork}, .text = race_game};
  options.solving.progress = [&](const std::string& line) { progress = line; };
  options.solving.limits.log.write = [&](const std::string& line) { log += line + "\n"; };
  const SweepResult result = sweep("race", {{"A", "1,3,5"}, {"B", "1..3"}}, options);
  CHECK(to_table(result) ==
        "A  B          winner\n1  1, ..., 3  player 0\n3  1, 2       player 1\n   3          player 0\n"
        "5  1, ..., 3  invalid\n");
  CHECK(result.points.at(3).values == std::vector<std::string>{"3", "1"});
  CHECK(result.points.at(3).checked);
  CHECK_THAT(progress, contains("9 of 9"));
  CHECK_THAT(log, contains("A=3, B=2: player 1 wins"));
  CHECK_THAT(to_svg(result), contains("<svg"));

  options.shard = 2;
  options.shards = 3;
  CHECK(to_table(sweep("race", {{"A", "0..4"}}, options)) == "A  winner\n1  player 0\n4  player 1\n");
  const std::atomic<bool> cancel = true;
  options.solving.limits.cancel = &cancel;
  CHECK_THROWS_AS(sweep("race", {{"A", "0..4"}}, options), LimitReached);
  options.shard = 4;
  CHECK_THROWS_AS(sweep("race", {{"A", "0..4"}}, options), InputError);
  CHECK_THROWS_AS(require_plottable({{"A", "1"}}), InputError);
}

TEST_CASE("an axis takes numbers in all spellings of a parameter") {
  const auto values = [](const std::string& list) {
    std::string all;
    for (const SweepPoint& point : sweep("race", {{" A ", list}}, {.text = race_game}).points)
      all += point.values[0] + " ";
    return all;
  };
  CHECK(values(".5..1.5:.5, 2., 1e1") == "0.5 1 1.5 2 10 ");
  CHECK(values("−1 .. 1E0 : 4/2,\u20091") == "-1 1 ");
  CHECK_THAT(error_of([&] { values("0...5"); }), contains("is not a range"));
  const SavedSweep file("A,winner,engine,checked,game\n1E-05,0,old,TRUE,@\n");
  CHECK(file.resume({{"A", "0.00001"}}).points.at(0).engine == "old");
}

TEST_CASE("a file that a spreadsheet saved resumes, and keeps its layout") {
  // Each has the point A = 1.5, solved by "old". The sweep adds A = 2.5, whose row starts as shown.
  struct Resaved {
    std::string saved;
    std::string kept;
    std::string added;
  };
  const std::string header = "A,winner,engine,checked,seconds,timeout,reason,game";
  const auto separated = [&](char separator) {
    std::string text = header;
    std::ranges::replace(text, ',', separator);
    return text + "\n";
  };
  const std::vector<Resaved> cases = {
      {separated(';') + "1.5;0;old;TRUE;0.048;;;@\r\n", separated(';') + "1.5;0;old;true;0.048;;;@\n",
       "2.5;1;"},
      {separated(';') + "1,5;0;old;WAHR;0,048;;;@\n;;;;;;;\n", separated(';') + "1,5;0;old;true;0,048;;;@\n",
       "2,5;1;"},
      {separated('\t') + "1.50\t0\told\tTrue\t1\t\t\t@",
       separated('\t') + "1.5\t0\told\ttrue\t1.000\t\t\t@\n", "2.5\t1\t"},
      {"sep=;\n" + separated(';') + "1,5;0;old;1;1;;;@\n",
       "sep=;\n" + separated(';') + "1,5;0;old;true;1,000;;;@\n", "2,5;1;"},
      {header + "\n\"1,5\",0,old,VRAI,\"0,5\",,,@\n", header + "\n\"1,5\",0,old,true,\"0,500\",,,@\n",
       "\"2,5\",1,"},
      {header + "\n\"1.5\",\"0.0\",\"old\",\"true\",1,\"\",\"\",\"@\"\n",
       header + "\n1.5,0,old,true,1.000,,,@\n", "2.5,1,"},
      {header + ",Notes\n1.5,0,old,true,1,,,@,\"=1+1, \"\"so\"\"\nthere\"\n",
       header + ",Notes\n1.5,0,old,true,1.000,,,@,\"=1+1, \"\"so\"\"\nthere\"\n", "2.5,1,"},
      {header + "\n1.5,0,old,true,1,,,@,,no header\n", header + "\n1.5,0,old,true,1.000,,,@,,no header\n",
       "2.5,1,"},
      {",game,A,x,winner,checked,engine\n0,@,1.5,7,0,True,old\n",
       ",game,A,x,winner,checked,engine,seconds,timeout,reason\n0,@,1.5,7,0,true,old,0.000,,\n",
       ",@,2.5,,1,true,"},
      {"My winners;;\n\na;Winner;Engine;Checked;Game\n1.5;0;old;true;@\n",
       "My winners;;\n\na;Winner;Engine;Checked;Game;seconds;timeout;reason\n1.5;0;old;true;@;0.000;;\n",
       "2.5;1;"},
      {header + ",Größe\n1.5,0,old,true,1,,,@\n", header + ",Größe\n1.5,0,old,true,1.000,,,@,\n", "2.5,1,"},
      {header + ",Gr\xF6\xDF\n1.5,0,old,true,1,,,@,\n",
       "\xEF\xBB\xBF" + header + ",Größ\n1.5,0,old,true,1.000,,,@,\n", "2.5,1,"}};
  for (const auto& [saved, kept, added] : cases) {
    CAPTURE(saved);
    const SavedSweep file(saved);
    CHECK(file.resume({{"A", "1.5,2.5"}}).points.at(0).engine == "old");
    const std::string once = file.text();
    const std::string expected = SavedSweep::with_fingerprint(kept + added);
    CHECK(once.substr(0, expected.size()) == expected);
    file.resume({{"A", "1.5,2.5"}});
    CHECK(file.text() == once);
  }
}

TEST_CASE("a user's notes outlast a point that is solved again") {
  const SavedSweep file(
      "B,A,winner,engine,checked,seconds,timeout,reason,game,Notes\n2,1,unknown,auto,false,1,0.1,,@,"
      "slow\nTotal,=SUM(B2)\n");
  CHECK(file.resume({{"A", "1"}, {"B", "2"}}, {.limits = {.seconds = 0.1}}).points.at(0).outcome ==
        SweepPoint::Outcome::unknown);
  CHECK(file.resume({{"A", "1"}, {"B", "2"}}).points.at(0).outcome == SweepPoint::Outcome::player0);
  CHECK_THAT(file.text(), contains("\n2,1,0,") && contains(",slow\nTotal,=SUM(B2)\n"));
}

TEST_CASE("a parameter may have the name of a sweep's column") {
  const SavedSweep file(
      "timeout,winner,engine,checked,seconds,timeout,reason,game\nFALSE,0,old,true,1,7,,@\n");
  const SweepPoint point = file.resume({{"timeout", "false"}}).points.at(0);
  CHECK(point.engine == "old");
  CHECK(point.timeout == 7);
}

TEST_CASE("a row that may have been cut within a value is solved again") {
  const SavedSweep file("game,winner,checked,A\n@,1,true,2");  // It was 25.
  CHECK(file.resume({{"A", "2"}}).points.at(0).outcome == SweepPoint::Outcome::player0);
}

TEST_CASE("a file whose rows could mislead is refused, for the right reason, and left alone") {
  const std::map<std::string, std::string> cases = {
      {"A,B,winner,game\n3,9,0,@\n", ":1:1: this is not a sweep over A: it also sets 'B'"},
      {"B;winner;game\n9;0;@\n", "it has no column 'A'"},
      {"A,winner\n3,0\n", "it has no column 'game'"},
      {"A,winner,game\n\"1,000\",1,@\n", ":2:1: '1,000' is no value of a parameter"},
      {"A;winner;seconds;game\n1.000;1;0,5;@\n", "'1.000' is no value of a parameter"},
      {"A,winner,game\n03-Jan,0,@\n", "may have made a date of it"},
      {"A,winner,game\n1,5,0,@\n", "does not have the header's columns"},
      {"A,winner,game,Notes\n1,0,@,\"open\n2,0,@,\n", ":2:1: a quotation mark in this row is not closed"},
      {"A,winner,checked,game\n2,0,true,@\n2,1,true,@\n", ":3:1: an earlier row has the same values"}};
  for (const auto& [saved, message] : cases) {
    CAPTURE(saved);
    const SavedSweep file(saved);
    CHECK_THAT(error_of([&] { file.resume({{"A", "1..3"}}); }), contains(message));
    CHECK(file.text() == SavedSweep::with_fingerprint(saved));
  }
}

}  // namespace haven::test
