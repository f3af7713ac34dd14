#include "words/proof/certificate.hpp"

#include <fmt/format.h>

#include <iterator>
#include <unordered_map>

#include <array>
#include "base/text.hpp"

namespace haven::words {
namespace {

constexpr std::array<std::string_view, 5> measure_names = {"total", "before", "after", "from_left",
                                                           "from_right"};

struct Layer {
  const Dfa* words;
  const Ranking* ranking;
};

class Writer {
 public:
  explicit Writer(const Game& game) {
    for (const std::string& letter : game.alphabet.all()) letters_.push_back(json_string(letter));
  }

  template <class Value>
  void member(std::string_view key, const Value& value) {
    text_ += fmt::format(",\n \"{}\": ", key);
    write(value);
  }

  std::string finish() && { return std::move(text_); }

 private:
  void separate() {
    if (text_.back() != '[') text_ += ", ";
  }

  void write(const Word& word) {
    text_ += '[';
    for (const Letter letter : word) {
      separate();
      text_ += letters_[letter];
    }
    text_ += ']';
  }

  void write(const Dfa& dfa) {
    text_ += R"({"initial": 0, "accepting": [)";
    for (State state = 0; state < dfa.size(); ++state) {
      if (!dfa.accepting(state)) continue;
      separate();
      text_ += std::to_string(state);
    }
    text_ += R"(], "transitions": [)";
    for (State state = 0; state < dfa.size(); ++state) {
      for (Letter letter = 0; letter < dfa.letters(); ++letter) {
        if (dfa.next(state, letter) == sink) continue;
        separate();
        fmt::format_to(std::back_inserter(text_), "[{}, {}, {}]", state, letters_[letter],
                       dfa.next(state, letter));
      }
    }
    text_ += "]}";
  }

  void write(const Layer& layer) {
    write(*layer.words);
    const Ranking* ranking = layer.ranking;
    if (ranking == nullptr) return;
    text_.pop_back();
    text_ += fmt::format(R"(, "rank": {{"measure": "{}", "moves": {}, "bound": {}, "weights": [)",
                         measure_names.at(static_cast<std::size_t>(ranking->measure)), ranking->moves,
                         ranking->bound);
    for (Letter letter = 0; letter < ranking->weights.size(); ++letter) {
      if (ranking->weights[letter] == 0) continue;
      separate();
      text_ += fmt::format("[{}, {}]", letters_[letter], ranking->weights[letter]);
    }
    text_ += "]}}";
  }

  template <class Item>
  void write(const std::vector<Item>& items) {
    text_ += '[';
    for (const Item& item : items) {
      text_ += &item == items.data() ? "\n  " : ",\n  ";
      write(item);
    }
    text_ += ']';
  }

  std::string text_;
  std::vector<std::string> letters_;
};

Letter read_letter(const Game& game, const JsonValue& value) {
  if (const auto letter = game.alphabet.find(value.text())) return *letter;
  throw ForeignCertificate(fmt::format("{} is not a letter of this game", quote(value.text())));
}

Word read_word(const Game& game, const JsonValue& value) {
  Word word;
  for (const JsonValue& letter : value.items()) word.push_back(read_letter(game, letter));
  return word;
}

Dfa read_dfa(const Game& game, const JsonValue& value, Budget& budget) {
  Dfa dfa(game.alphabet.size(), 0);
  std::unordered_map<std::int64_t, State> states;
  const auto state = [&](const JsonValue& name) {
    budget.poll(dfa.letters());
    const auto [entry, is_new] = states.try_emplace(name.integer(), dfa.size());
    if (is_new) dfa.add_state();
    return entry->second;
  };
  state(value.at("initial"));
  for (const JsonValue& name : value.at("accepting").items()) dfa.set_accepting(state(name));
  for (const JsonValue& transition : value.at("transitions").items()) {
    const auto parts = transition.items(3, "a transition [state, letter, state]");
    const State source = state(parts[0]);
    const Letter letter = read_letter(game, parts[1]);
    const State target = state(parts[2]);
    if (dfa.next(source, letter) != sink && dfa.next(source, letter) != target) {
      transition.fail(
          fmt::format("state {} has a second transition on {}", parts[0].integer(), quote(parts[1].text())));
    }
    dfa.set_next(source, letter, target);
  }
  return dfa;
}

Ranking read_ranking(const Game& game, const JsonValue& value) {
  const auto number = [](const JsonValue& entry, int least, int most) {
    if (entry.integer() < least || entry.integer() > most)
      entry.fail(fmt::format("expected a number from {} to {}", least, most));
    return static_cast<int>(entry.integer());
  };
  const auto* measure = std::ranges::find(measure_names, value.at("measure").text());
  if (measure == measure_names.end())
    value.at("measure").fail("expected one of: " + join({measure_names.begin(), measure_names.end()}));
  Ranking ranking = {static_cast<Ranking::Measure>(measure - measure_names.begin()),
                     std::vector(game.alphabet.size(), 0), number(value.at("moves"), 1, Ranking::max_moves),
                     number(value.at("bound"), 1, Ranking::max_bound)};
  for (const JsonValue& entry : value.at("weights").items()) {
    const auto parts = entry.items(2, "[letter, weight]");
    ranking.weights[read_letter(game, parts[0])] = number(parts[1], 0, Ranking::max_bound);
  }
  return ranking;
}

}  // namespace

std::string certificate_members(const Game& game, const Certificate& certificate) {
  Writer writer(game);
  if (const auto* refutation = std::get_if<Refutation>(&certificate)) {
    writer.member("start", refutation->start);
    std::vector<Layer> layers;
    for (const Dfa& words : refutation->layers) {
      const auto ranking = refutation->rankings.find(layers.size());
      layers.push_back({&words, ranking == refutation->rankings.end() ? nullptr : &ranking->second});
    }
    writer.member("layers", layers);
    writer.member("lost_words", refutation->lost_words);
  } else {
    writer.member("winning_set", std::get<WinningSet>(certificate).words);
  }
  return std::move(writer).finish();
}

std::string write_certificate(const Game& game, const Certificate& certificate) {
  return certificate_opening(Game::kind, winner_of(certificate)) + certificate_members(game, certificate) +
         "}\n";
}

Certificate read_members(const Game& game, const JsonValue& root, int winner, Budget& budget) {
  if (winner == 0) return WinningSet{read_dfa(game, root.at("winning_set"), budget)};
  Refutation refutation;
  refutation.start = read_word(game, root.at("start"));
  for (const JsonValue& layer : root.at("layers").items()) {
    if (layer.has("rank"))
      refutation.rankings.emplace(refutation.layers.size(), read_ranking(game, layer.at("rank")));
    refutation.layers.push_back(read_dfa(game, layer, budget));
  }
  for (const JsonValue& word : root.at("lost_words").items()) {
    refutation.lost_words.push_back(read_word(game, word));
  }
  return refutation;
}

}  // namespace haven::words
