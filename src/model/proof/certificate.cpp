#include "model/proof/certificate.hpp"

#include <fmt/core.h>

#include <set>

#include "base/names.hpp"
#include "base/text.hpp"
#include "model/codec.hpp"
#include "model/proof/family.hpp"
#include "model/proof/split_set.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::model {
namespace {

const char* sort_name(Sort sort) {
  if (sort == Sort::boolean) return "Bool";
  return sort == Sort::integer ? "Int" : "Real";
}

std::string member(std::string_view key, const std::vector<std::string>& items,
                   std::string_view separator = ",\n  ") {
  return fmt::format(",\n \"{}\": [{}]", key, join(items, separator));
}

std::string write_states(const Game& game, const StateList& list) {
  const auto codec = make_codec(game);
  std::vector<std::string> states;
  std::vector<std::string> moves;
  for (std::size_t index = 0; index < list.states.size(); ++index) {
    std::vector<std::string> values;
    for (const Number& value : codec->decode(list.states[index])) {
      values.push_back(terms::to_int64(value) ? value.get_str() : json_string(value.get_str()));
    }
    states.push_back("[" + join(values) + "]");
    moves.push_back(list.moves[index] == graph::no_vertex ? "-1" : std::to_string(list.moves[index]));
  }
  return ",\n \"via\": \"graph\"" + member("states", states) + member("moves", moves, ", ");
}

constexpr std::array<std::string_view, 5> stage_names = {"force", "extend", "stay", "recur", "descend"};

std::string starting_rank_name(std::size_t depth) { return fmt::format("start {}", depth); }

/// The symbols for the listed variables in a certificate's terms. Each is the variable's name, unless a
/// starting rank may have that. It is then `variable K`, for the Kth in the list, with as many primes as it
/// takes to differ from all names.
std::vector<std::string> symbols_for(const std::vector<std::string>& names) {
  const std::set<std::string_view> taken(names.begin(), names.end());
  std::vector<std::string> symbols = names;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (!names[index].starts_with("start ")) continue;
    symbols[index] = fmt::format("variable {}", index);
    while (taken.contains(symbols[index])) symbols[index] += '\'';
  }
  return symbols;
}

/// By variable index, with the starting ranks.
std::vector<std::string> symbols_of(const Game& game) {
  std::vector<std::string> symbols = names_of(game);
  symbols.resize(game.state.size());
  symbols = symbols_for(symbols);
  symbols.resize(game.variables.size());
  for (std::size_t depth = 0; depth < max_nested_descents; ++depth)
    symbols.push_back(starting_rank_name(depth));
  return symbols;
}

std::string write_stages(const Stages& stages, const std::vector<std::string>& names) {
  std::vector<std::string> written;
  for (const Stage& stage : stages) {
    const auto term = [&](std::string_view key, const Term& value) {
      return fmt::format("\"{}\": {}", key, json_string(to_smtlib(value, names)));
    };
    std::vector<std::string> members = {
        term(stage_names.at(static_cast<std::size_t>(stage.kind)), stage.set)};
    if (stage.kind == Stage::Kind::recur) members.push_back(term("visits", stage.visits));
    if (stage.priority) members.push_back("\"priority\": " + stage.priority->get_str());
    if (stage.kind == Stage::Kind::descend) {
      members.insert(members.end(), {term("rank", stage.rank), term("step", stage.step)});
    }
    if (stage.kind >= Stage::Kind::recur) {
      members.push_back("\"stages\": " + write_stages(stage.inner, names));
    }
    written.push_back("{" + join(members) + "}");
  }
  return "[" + join(written, ",\n  ") + "]";
}

std::string write_proof(const Game& game, const Proof& proof) {
  const std::vector<std::string> names = symbols_of(game);
  if (const auto* invariant = std::get_if<Invariant>(&proof)) {
    return ",\n \"invariant\": " + json_string(to_smtlib(invariant->set, names));
  }
  if (const auto* stages = std::get_if<Stages>(&proof)) {
    return ",\n \"stages\": " + write_stages(*stages, names);
  }
  if (const auto* list = std::get_if<StateList>(&proof)) return write_states(game, *list);
  std::vector<std::string> layers;
  for (const Term& layer : std::get<Layers>(proof).layers) {
    layers.push_back(json_string(to_smtlib(layer, names)));
  }
  return member("layers", layers);
}

std::string write_claim(const Game& game, const Certificate& certificate) {
  std::vector<std::string> control;
  control.reserve(certificate.control.size());
  for (const Term& one : certificate.control) {
    const std::string name = json_string(game.variables[variable_of(one)->index].name);
    control.push_back(one == variable_of(one) ? name : fmt::format("[{}, {}]", name, one->number.get_str()));
  }
  return (control.empty() ? "" : member("control", control, ", ")) + write_proof(game, certificate.proof);
}

std::string write_variables(const Game& game) {
  std::vector<std::string> declarations;
  declarations.reserve(game.state.size());
  for (const Term& variable : game.state) {
    declarations.push_back(fmt::format("[{}, \"{}\"]", json_string(game.variables[variable->index].name),
                                       sort_name(variable->sort)));
  }
  return member("variables", declarations, ", ");
}

class Reader {
 public:
  /// The certificate lists its variables, so it does not depend on their order in the game.
  Reader(const Game& game, const JsonValue& root, Budget& budget)
      : game_(game), root_(root), budget_(budget) {
    Names known;
    for (const Term& variable : game.state) known.insert(game.variables[variable->index].name);
    for (const JsonValue& entry : root.at("variables").items()) {
      const auto parts = entry.items(2, "a variable [name, sort]");
      const auto index = known.find(parts[0].text());
      if (!index || parts[1].text() != sort_name(game.state[*index]->sort)) {
        throw ForeignCertificate(fmt::format("this game has no variable {} of the sort {}",
                                             quote(parts[0].text()), quote(parts[1].text())));
      }
      if (!names_.insert(parts[0].text()).is_new) entry.fail("this variable is listed twice");
      variables_.push_back(game.state[*index]);
    }
    if (variables_.size() != game.state.size()) throw ForeignCertificate("this game has more variables");
    for (const std::string& symbol : symbols_for(names_.all())) symbols_.insert(symbol);
  }

  Proof read_proof(const JsonValue& holder) {
    if (holder.has("stages")) return read_stages(holder.at("stages"));
    if (!holder.has("layers")) return Invariant{read_set(holder.at("invariant"))};
    Layers proof;
    for (const JsonValue& layer : holder.at("layers").items()) proof.layers.push_back(read_set(layer));
    return proof;
  }

  Certificate read_claim(const JsonValue& holder, Player winner) {
    Certificate certificate = {winner, read_proof(holder)};
    if (!holder.has("control")) return certificate;
    for (const JsonValue& control : holder.at("control").items())
      certificate.control.push_back(read_control(control));
    return certificate;
  }

  Term read_control(const JsonValue& control) {
    const auto parts = control.is_text() ? std::vector{control} : control.items(2, "[variable, modulus]");
    const auto index = names_.find(parts[0].text());
    if (!index) parts[0].fail("expected one of the listed variables");
    if (parts.size() == 1) return variables_[*index];
    const auto modulus = parts[1].integer();
    if (modulus < 2 || variables_[*index]->sort != Sort::integer)
      control.fail("expected an integer variable and a modulus of at least 2");
    return terms::remainder(variables_[*index], modulus);
  }

  Term read_set(const JsonValue& value) { return read_term(value, true); }

  Term read_term(const JsonValue& value, bool is_set) {
    constexpr std::size_t max_megabytes = CertificateReader::max_megabytes;
    // A level of a term may take two of parentheses, as in (+ (* 2 ...)).
    constexpr std::size_t max_nesting = (2 * terms::TooDeep::max_depth) + 8;
    const auto look_up = [&](std::string_view name) {
      for (std::size_t depth = 0; depth < starting_ranks_.size(); ++depth) {
        if (name == starting_rank_name(depth)) return std::optional(starting_ranks_[depth]);
      }
      // Certificates of the first release use the names even where the symbols differ.
      const auto index = symbols_.find(name) ? symbols_.find(name) : names_.find(name);
      return index ? std::optional(variables_[*index]) : std::nullopt;
    };
    TextStream stream(open_memory(value.text()), "term");
    try {
      const Source source(stream, max_megabytes, budget_);
      terms::SmtlibReader reader(source, look_up, budget_, max_nesting);
      Term term = is_set ? reader.read_formula() : reader.read_term();
      if (!is_set && term->sort == Sort::boolean) throw InputError("expected a number");
      if (!reader.peek().empty()) reader.unexpected("the end of the term");
      return term;
    } catch (const InputError& error) {
      const std::string_view message = error.what();
      value.fail(message.substr(0, message.find('\n')));
    }
  }

  StateList read_states() {
    const auto codec = make_codec(game_);
    StateList list;
    Values state(variables_.size());
    for (const JsonValue& entry : root_.at("states").items()) {
      budget_.poll(state.size());
      const auto values = entry.items(state.size(), "a value for each variable");
      for (std::size_t i = 0; i < state.size(); ++i) state[variables_[i]->index] = read_number(values[i]);
      const auto key = codec->encode(state);
      if (!key) {
        throw ForeignCertificate(
            fmt::format("state {} of its list is outside the variables' ranges", list.states.size()));
      }
      if (!list.states.insert(*key).is_new) entry.fail("this state is listed twice");
    }
    for (const JsonValue& move : root_.at("moves").items(list.states.size(), "a move for each state")) {
      if (move.integer() < -1 || std::cmp_greater_equal(move.integer(), list.states.size())) {
        move.fail("expected the index of a state, or -1");
      }
      list.moves.push_back(move.integer() < 0 ? graph::no_vertex
                                              : static_cast<graph::Vertex>(move.integer()));
    }
    return list;
  }

 private:
  Stages read_stages(const JsonValue& list) {
    Stages stages;
    for (const JsonValue& entry : list.items()) {
      const auto* name = std::ranges::find_if(
          stage_names, [&](std::string_view key) { return entry.has(std::string(key)); });
      if (name == stage_names.end()) {
        entry.fail("expected a stage, with one of force, extend, stay, recur and descend");
      }
      Stage stage = {static_cast<Stage::Kind>(name - stage_names.begin()),
                     read_set(entry.at(std::string(*name)))};
      const std::size_t depth = starting_ranks_.size();
      if (stage.kind == Stage::Kind::recur) stage.visits = read_set(entry.at("visits"));
      if (stage.kind == Stage::Kind::recur && entry.has("priority"))
        stage.priority = entry.at("priority").integer();
      if (stage.kind == Stage::Kind::descend) {
        stage.rank = read_term(entry.at("rank"), false);
        starting_ranks_.push_back(starting_rank(game_, depth, stage));
        stage.step = read_term(entry.at("step"), false);
      }
      if (stage.kind >= Stage::Kind::recur) stage.inner = read_stages(entry.at("stages"));
      starting_ranks_.resize(depth);
      stages.push_back(std::move(stage));
    }
    return stages;
  }

  static Number read_number(const JsonValue& value) {
    if (!value.is_text()) return value.integer();
    const auto number = terms::parse_number(value.text());
    if (!number) value.fail("expected a number such as \"-3/4\"");
    return *number;
  }

  const Game& game_;
  JsonValue root_;
  Budget& budget_;
  Names names_;
  Names symbols_;
  Terms variables_;
  Terms starting_ranks_;
};

}  // namespace

Stages as_stages(const Layers& proof) {
  Stages stages;
  stages.reserve(proof.layers.size());
  for (const Term& layer : proof.layers) stages.push_back({Stage::Kind::force, layer});
  return stages;
}

Term claimed_set(const Proof& proof) {
  if (const auto* invariant = std::get_if<Invariant>(&proof)) return invariant->set;
  if (const auto* stages = std::get_if<Stages>(&proof)) return won_after(*stages);
  const Terms& layers = std::get<Layers>(proof).layers;
  return layers.empty() ? terms::truth(false) : layers.back();
}

Proof plainest(Stages stages) {
  Layers plain;
  for (const Stage& stage : stages) {
    if (stage.kind != Stage::Kind::force) return stages;
    plain.layers.push_back(stage.set);
  }
  return plain;
}

std::string write_certificate(const Game& game, const Certificate& certificate) {
  return certificate_opening(Game::kind, certificate.winner) + write_variables(game) +
         write_claim(game, certificate) + "}\n";
}

std::string write_certificate(const Game& game, const Cases& cases) {
  const auto names = names_of(game);
  std::vector<std::string> free;
  free.reserve(game.parameters.size());
  for (const Term& parameter : game.parameters) free.push_back(json_string(names[parameter->index]));
  std::vector<std::string> written;
  for (const auto& [when, certificate] : cases) {
    written.push_back(fmt::format(R"({{"when": {}, "winner": {}{}}})",
                                  json_string(to_smtlib(when, symbols_of(game))), certificate.winner,
                                  write_claim(game, certificate)));
  }
  return certificate_opening(Game::kind, std::nullopt) + member("free", free, ", ") + write_variables(game) +
         member("cases", written) + "}\n";
}

Cases read_cases(const Game& game, const CertificateReader& reader, Budget& budget) {
  if (!reader.root().has("cases")) {
    throw ForeignCertificate("it is for one game, and this one has free parameters");
  }
  if (const JsonValue winner = reader.root().at("winner"); !winner.is_null()) {
    winner.fail("expected null, as each case has its own winner");
  }
  Reader parts(game, reader.root(), budget);
  Cases cases;
  for (const JsonValue& entry : reader.root().at("cases").items()) {
    cases.push_back({parts.read_set(entry.at("when")), parts.read_claim(entry, entry.at("winner").player())});
  }
  return cases;
}

Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget) {
  const JsonValue root = reader.root();
  if (root.has("cases")) throw ForeignCertificate("it is for a game with free parameters");
  Reader parts(game, root, budget);
  if (root.has("via")) {
    if (root.at("via").text() != "graph") root.at("via").fail("this haven knows no such translation");
    return {reader.winner(), parts.read_states()};
  }
  return parts.read_claim(root, reader.winner());
}

}  // namespace haven::model
