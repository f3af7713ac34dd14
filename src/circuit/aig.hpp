// And-inverter graphs: Boolean functions of numbered leaves, as shared two-input gates.
//
// Node 0 is the constant, the leaves follow, and each gate comes after its operands. Building a gate folds
// constants and finds an equal gate if there is one, so copying logic also simplifies it.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "base/numbering.hpp"

namespace haven::circuit {

using Node = std::uint32_t;

/// A node or its negation, coded as in AIGER.
struct Signal {
  std::uint32_t code = 0;

  [[nodiscard]] Node node() const { return code >> 1U; }
  [[nodiscard]] bool is_negated() const { return (code & 1U) != 0; }
  Signal operator!() const { return {code ^ 1U}; }
  [[nodiscard]] Signal negated_if(bool condition) const { return {code ^ (condition ? 1U : 0U)}; }
  bool operator==(const Signal&) const = default;
  std::strong_ordering operator<=>(const Signal& other) const { return code <=> other.code; }
};

using Signals = std::vector<Signal>;
/// A value for each of some leaves or signals.
using Bits = std::vector<bool>;

constexpr Signal never = {0};
constexpr Signal always = {1};

inline Signal constant(bool value) { return value ? always : never; }
inline Signal leaf(std::size_t index) { return {static_cast<std::uint32_t>(2 * (index + 1))}; }
inline std::size_t leaf_index(Signal signal) { return signal.node() - 1; }

class Aig {
 public:
  Aig() = default;
  explicit Aig(std::size_t leaves) : leaves_(leaves) {}

  [[nodiscard]] std::size_t leaves() const { return leaves_; }
  [[nodiscard]] std::size_t gates() const { return gates_.size(); }
  /// The number of nodes.
  [[nodiscard]] std::size_t size() const { return 1 + leaves_ + gates_.size(); }
  [[nodiscard]] bool is_gate(Node node) const { return node > leaves_; }
  [[nodiscard]] std::array<Signal, 2> operands(Node gate) const {
    const auto [left, right] = gates_[gate - leaves_ - 1];
    return {Signal{left}, Signal{right}};
  }

  Signal both(Signal left, Signal right);
  Signal either(Signal left, Signal right) { return !both(!left, !right); }
  Signal choose(Signal condition, Signal then, Signal otherwise);
  Signal differ(Signal left, Signal right) { return choose(left, !right, right); }
  Signal all_of(std::span<const Signal> signals);
  Signal any_of(std::span<const Signal> signals);

 private:
  std::size_t leaves_ = 0;
  PairNumbering gates_;
};

/// The signal of each leaf, in order. Change some of them to get a substitution for a Copier.
Signals identity(const Aig& aig);

inline Signals negated(Signals signals) {
  for (Signal& signal : signals) signal = !signal;
  return signals;
}

template <class Item>
std::vector<Item> joined(std::vector<Item> first, const std::vector<Item>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Signals constants(const Bits& values);

/// Rebuilds logic with other signals in the place of its leaves. It remembers what it has copied.
class Copier {
 public:
  /// Keeps references to both graphs, which may be the same. Leaves past `leaves` keep their numbers.
  Copier(const Aig& from, Aig& to, std::span<const Signal> leaves = {});

  Signal operator()(Signal signal);
  Signals operator()(std::span<const Signal> signals);

 private:
  const Aig& from_;
  Aig& to_;
  Signals copies_;
  std::vector<Node> pending_;
};

/// The leaves and gates that `roots` depend on, depth first, operands before their gate.
std::vector<Node> cone(const Aig& aig, std::span<const Signal> roots);

/// The indices of the leaves in that cone.
std::vector<std::size_t> support(const Aig& aig, std::span<const Signal> roots);

/// The factors of `signal` as a conjunction: it is split at each gate that is not negated.
Signals conjuncts(const Aig& aig, Signal signal);

/// Computes the values of some signals for 64 assignments to the leaves at once, one in each bit of a word.
class Simulator {
 public:
  using Runs = std::uint64_t;

  /// Keeps a reference to `aig`. Only what `roots` depend on is computed.
  Simulator(const Aig& aig, std::span<const Signal> roots);

  void set(std::size_t leaf, Runs values) { values_[leaf + 1] = values; }
  /// Gives the leaves from `first` on these values in all runs.
  void set_all(std::size_t first, const Bits& values);
  void run();

  Runs operator[](Signal signal) const {
    return values_[signal.node()] ^ (signal.is_negated() ? ~Runs{0} : 0);
  }
  [[nodiscard]] bool holds(Signal signal, std::size_t run = 0) const {
    return (((*this)[signal] >> run) & 1U) != 0;
  }
  [[nodiscard]] Bits values(const Signals& signals, std::size_t run = 0) const;
  /// What one `run` costs.
  [[nodiscard]] std::size_t gates() const { return gates_.size(); }

 private:
  const Aig& aig_;
  std::vector<Node> gates_;
  std::vector<Runs> values_;
};

}  // namespace haven::circuit
