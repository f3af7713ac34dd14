// The checkers and the obligations state the conditions apart, so their verdicts are compared on damaged
// proofs.
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "base/text.hpp"
#include "haven/certificate.hpp"
#include "haven/obligations.hpp"
#include "obligations/replay.hpp"
#include "solvers/smt.hpp"
#include "support/circuit_games.hpp"
#include "support/model_games.hpp"

namespace haven::test {
namespace {

using nlohmann::json;

void find_places(json& value, std::vector<json*>& places) {
  static const std::set<std::string> kept = {"format", "kind",   "via",   "variables",
                                             "free",   "leaves", "order", "control"};
  if (!value.is_object() && !value.is_null() && !value.empty()) places.push_back(&value);
  if (!value.is_structured()) return;
  for (auto item = value.begin(); item != value.end(); ++item) {
    if (!value.is_object() || !kept.contains(item.key())) find_places(*item, places);
  }
}

std::string damaged_term(std::string term, Random& random) {
  std::vector<std::size_t> digits;
  for (std::size_t at = 1; at < term.size(); ++at) {
    if (term[at - 1] == ' ' && is_digit(term[at])) digits.push_back(at);
  }
  if (digits.empty() || random.percent(10)) return random.percent(50) ? "true" : "false";
  term[digits[random.below(digits.size())]] = static_cast<char>('0' + random.below(5));
  return term;
}

/// Changes a number or a term, or removes an item of a list.
std::string damaged(const std::string& certificate, Random& random) {
  json root = json::parse(certificate);
  std::vector<json*> places;
  find_places(root, places);
  json& place = *places[random.below(places.size())];
  if (place.is_array()) {
    place.erase(random.below(place.size()));
  } else if (place.is_string()) {
    place = damaged_term(place, random);
  } else {
    place = place.get<int>() + static_cast<int>(random.below(5)) - 2;
  }
  return root.dump();
}

/// Counts how often both sides refuse a damaged proof, and how often both accept one.
class Comparison {
 public:
  void run(const Game& game, const std::string& certificate, int copies, Random& random) {
    REQUIRE(broken_obligations(game, certificate).empty());
    for (int tries = 0; copies > 0 && tries < 50; ++tries) {
      const std::string text = damaged(certificate, random);
      if (json::parse(text) == json::parse(certificate) || !can_read(game, text)) continue;
      ++(broken_obligations(game, text, true).empty() ? accepted : refused);
      --copies;
    }
  }

  int accepted = 0;
  int refused = 0;

 private:
  static bool can_read(const Game& game, const std::string& text) {
    try {
      return write_obligations(game, text, Sandbox().path("out")).has_value();
    } catch (const InputError&) {
      return false;
    }
  }

  solvers::SmtSession shared_for_speed_;
};

/// Has up to four priorities, on few states.
std::string small_parity_model(Random& random) {
  std::string text = fmt::format("var v: 0..4\ninit v <= {}\n", random.below(2));
  text += fmt::format("turn player1 when v % 3 == {}\nparity max", random.below(3));
  for (int state = 0; state < 4; ++state)
    text += fmt::format(" if v == {} then {} else", state, random.below(4));
  text += " 0\n";
  for (const int player : {0, 1}) {
    const unsigned factor = 1 + random.below(4);
    text += fmt::format("player{0} go{0}(d: 0..1) {{ v = ({1} * v + d + {2}) % 5 }}\n", player, factor,
                        random.below(5));
  }
  return text;
}

}  // namespace

TEST_CASE("outside solvers and the checker agree on damaged proofs of circuits") {
  Comparison comparison;
  for (unsigned seed = 0; seed < 60; ++seed) {
    Random random(seed);
    SmallCircuit circuit = random_circuit(random);
    circuit.names = random_circuit_names(random, circuit);
    const Game game = parse(circuit.text());
    Options options;
    options.engine = seed % 2 == 0 ? "bdd" : "sat";
    options.certificate = true;
    options.controller = seed % 3 != 0;
    json certificate = json::parse(solve(game, options).certificate);
    if (seed % 3 == 1 && !certificate.value("controls", json()).empty()) certificate["controls"][0] = -1;
    CAPTURE(seed, circuit.text());
    comparison.run(game, certificate.dump(), 4, random);
  }
  CHECK(comparison.accepted >= 20);
  CHECK(comparison.refused >= 60);
}

TEST_CASE("outside solvers and the checker agree on damaged proofs of models") {
  const std::string engine = GENERATE("explicit", "polyhedra", "bdd");
  Comparison comparison;
  for (unsigned seed = 0; seed < (engine == "bdd" ? 24U : 12U); ++seed) {
    Random random(seed);
    const std::string text =
        seed % 2 == 0 ? small_parity_model(random) : (seed % 4 == 1 ? random_model : random_rpg)(random).text;
    const Game game = parse(text);
    const Result result = solve_with(game, engine);
    CAPTURE(engine, seed, text);
    if (result.winner) comparison.run(game, result.certificate, 3, random);
  }
  CHECK(comparison.accepted >= 1);
  CHECK(comparison.refused >= 10);
}

TEST_CASE("outside solvers and the checker agree on damaged stored proofs") {
  Comparison comparison;
  Random random(1);
  for (const std::string name :
       {"brake.hv.smt-fixpoint", "counter.hv.free", "ferry.hv.explicit", "ferry.hv.bdd", "gate.hv.bdd",
        "heap.hv.extend", "tug.hv.stages", "week.hv.control"}) {
    const std::string path = project_file("tests/stored/" + name);
    const std::string certificate = read_file(path + ".json");
    Parameters parameters;
    for (const std::string& parameter : free_parameters(certificate)) parameters[parameter] = "free";
    CAPTURE(name);
    comparison.run(load(path.substr(0, path.rfind('.')), parameters), certificate, 3, random);
  }
  CHECK(comparison.refused >= 12);
}

}  // namespace haven::test
