#include "support/circuit_games.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/hostile_names.hpp"

namespace haven::test {
namespace {

std::string delta(unsigned value) {
  std::string bytes;
  for (; value >= 0x80; value >>= 7U) bytes += static_cast<char>(value | 0x80U);
  return bytes + static_cast<char>(value);
}

}  // namespace

int SmallCircuit::step(unsigned state, unsigned inputs) const {
  std::vector<bool> values = {false};
  for (unsigned bit = 0; bit < is_controllable.size(); ++bit) {
    values.push_back((inputs >> bit) % 2 == 1);
  }
  for (unsigned bit = 0; bit < latches.size(); ++bit) values.push_back((state >> bit) % 2 == 1);
  const auto value = [&](unsigned literal) { return values[literal / 2] != (literal % 2 == 1); };
  for (const auto& [left, right] : gates) values.push_back(value(left) && value(right));
  int next = 0;
  for (unsigned bit = 0; bit < latches.size(); ++bit) {
    next += value(latches[bit][0]) ? 1 << bit : 0;
  }
  return value(error) ? -1 : next;
}

std::string SmallCircuit::text(bool binary) const {
  const std::size_t inputs = is_controllable.size();
  const std::size_t first_gate = 1 + inputs + latches.size();
  std::string text =
      fmt::format("{} {} {} {} {} {}{}\n", binary ? "aig" : "aag", first_gate + gates.size() - 1, inputs,
                  latches.size(), is_property ? 0 : 1, gates.size(), is_property ? " 1" : "");
  for (std::size_t input = 0; input < inputs && !binary; ++input) {
    text += fmt::format("{}\n", 2 * (input + 1));
  }
  for (std::size_t latch = 0; latch < latches.size(); ++latch) {
    if (!binary) text += fmt::format("{} ", 2 * (1 + inputs + latch));
    text += fmt::format("{} {}\n", latches[latch][0], latches[latch][1]);
  }
  text += fmt::format("{}\n", error);
  for (std::size_t index = 0; index < gates.size(); ++index) {
    const std::size_t gate = binary ? index : gates.size() - 1 - index;
    const auto literal = static_cast<unsigned>(2 * (first_gate + gate));
    const auto [low, high] = std::minmax(gates[gate][0], gates[gate][1]);
    text +=
        binary ? delta(literal - high) + delta(high - low) : fmt::format("{} {} {}\n", literal, low, high);
  }
  for (std::size_t input = 0; input < inputs; ++input) {
    text += fmt::format("i{} {}{}\n", input, is_controllable[input] ? "controllable_" : "",
                        names.empty() ? fmt::format("in {}", input) : names[input]);
  }
  for (std::size_t latch = 0; inputs + latch < names.size(); ++latch) {
    text += fmt::format("l{} {}\n", latch, names[inputs + latch]);
  }
  return text + "c\nrandom\n";
}

unsigned SmallCircuit::controls() const {
  unsigned mask = 0;
  for (unsigned bit = 0; bit < is_controllable.size(); ++bit) mask += is_controllable[bit] ? 1U << bit : 0;
  return mask;
}

bool SmallCircuit::is_initial(unsigned state) const {
  for (unsigned bit = 0; bit < latches.size(); ++bit) {
    if (latches[bit][1] <= 1 && latches[bit][1] != (state >> bit) % 2) return false;
  }
  return true;
}

std::vector<bool> SmallCircuit::winning_states() const {
  const unsigned choices = 1U << is_controllable.size();
  const unsigned hers = controls();
  std::vector<std::vector<int>> steps(1U << latches.size());
  for (unsigned state = 0; state < steps.size(); ++state) {
    for (unsigned inputs = 0; inputs < choices; ++inputs) steps[state].push_back(step(state, inputs));
  }
  std::vector<bool> is_won(steps.size(), true);
  for (std::vector<bool> before; before != is_won;) {
    before = is_won;
    for (unsigned state = 0; state < steps.size(); ++state) {
      std::vector<bool> has_reply(choices, false);
      for (unsigned inputs = 0; inputs < choices; ++inputs) {
        const int next = steps[state][inputs];
        if (next >= 0 && before[static_cast<unsigned>(next)]) has_reply[inputs & ~hers] = true;
      }
      for (unsigned inputs = 0; inputs < choices; ++inputs) {
        is_won[state] = is_won[state] && has_reply[inputs & ~hers];
      }
    }
  }
  return is_won;
}

int SmallCircuit::winner() const {
  const std::vector<bool> is_won = winning_states();
  for (unsigned state = 0; state < is_won.size(); ++state) {
    if (is_initial(state) && !is_won[state]) return 1;
  }
  return 0;
}

std::vector<std::string> random_circuit_names(Random& random, const SmallCircuit& circuit) {
  std::vector<std::string> names =
      numbered_names("wire", circuit.is_controllable.size() + circuit.latches.size());
  const Renaming renaming(random, names, NameSyntax::rest_of_line);
  for (std::string& name : names) name = renaming.of(name);
  return names;
}

SmallCircuit random_circuit(Random& random) {
  SmallCircuit circuit;
  for (unsigned left = random.below(6); left > 0; --left) {
    circuit.is_controllable.push_back(random.percent(50));
  }
  circuit.latches.resize(random.below(8));
  const auto inputs = static_cast<unsigned>(circuit.is_controllable.size());
  const auto leaves = static_cast<unsigned>(1 + inputs + circuit.latches.size());
  const auto any = [&] {
    return random.below(2 * (random.percent(50) ? leaves : leaves + circuit.gates.size()));
  };
  const auto any_latch = [&] {
    return circuit.latches.empty() ? any() : (2 * (1 + inputs)) + random.below(2 * circuit.latches.size());
  };
  const auto any_input = [&] {
    return inputs == 0 ? any() : 2 + random.below(2 * circuit.is_controllable.size());
  };
  const auto both = [&](unsigned left, unsigned right) {
    circuit.gates.push_back({left, right});
    return static_cast<unsigned>(2 * (leaves + circuit.gates.size() - 1));
  };
  const auto either = [&](unsigned left, unsigned right) { return both(left ^ 1U, right ^ 1U) ^ 1U; };
  const auto differ = [&](unsigned left, unsigned right) {
    return either(both(left, right ^ 1U), both(left ^ 1U, right));
  };
  for (unsigned left = random.below(16); left > 0; --left) {
    random.percent(25) ? differ(any(), any()) : both(any(), any());
  }
  for (unsigned index = 0; index < circuit.latches.size(); ++index) {
    auto& latch = circuit.latches[index];
    latch = {random.percent(30) ? differ(any_latch(), any()) : any(),
             random.percent(10) ? 2 * (1 + inputs + index) : random.below(4) / 3};
    if (index > 0 && random.percent(15)) latch = {circuit.latches[index - 1][0], 0};
    if (random.percent(10)) latch = {1, 0};
  }
  for (unsigned parts = 1 + random.below(3); parts > 0; --parts) {
    const unsigned kind = random.below(8);
    const unsigned part =
        kind == 0 ? differ(any_input(), any()) : both(any_latch(), kind < 4 ? any_latch() : any());
    circuit.error = either(circuit.error, kind == 0 || random.percent(50) ? part : both(part, any_latch()));
  }
  if (random.percent(25)) circuit.error = both(circuit.error, any());
  circuit.is_property = random.percent(20);
  return circuit;
}

}  // namespace haven::test
