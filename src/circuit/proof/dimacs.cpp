#include "circuit/proof/dimacs.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace haven::circuit {

class Dimacs::Writer {
 public:
  // Variable 1 stands for the constant, so that no clause and no innermost block is empty.
  Writer(const Dimacs& file, const Signals& facts)
      : file_(file), facts_(facts), nodes_(cone(file.logic_, facts)), variables_(file.logic_.size(), 0) {
    nodes_.push_back(0);
    std::ranges::sort(nodes_);
    for (std::size_t index = 0; index < nodes_.size(); ++index) variables_[nodes_[index]] = index + 1;
  }

  /// Empty if no universal leaf matters.
  [[nodiscard]] std::string prefix() const {
    enum Level : std::uint8_t { outer, universal, inner };
    std::vector<Level> levels(variables_.size(), outer);
    levels[0] = inner;
    for (const Signal leaf : file_.universal_) levels[leaf.node()] = universal;
    std::array<std::string, 3> lines;
    for (const Node node : nodes_) {
      if (file_.logic_.is_gate(node)) {
        const auto [left, right] = file_.logic_.operands(node);
        if (levels[left.node()] != outer || levels[right.node()] != outer) levels[node] = inner;
      }
      lines.at(levels[node]) += fmt::format(" {}", variables_[node]);
    }
    if (lines[universal].empty()) return {};
    return (lines[outer].empty() ? "" : "e" + lines[outer] + " 0\n") +
           fmt::format("a{} 0\ne{} 0\n", lines[universal], lines[inner]);
  }

  [[nodiscard]] std::string names() const {
    const std::vector<std::string>& names = file_.legend_.names;
    std::string text;
    for (const Node node : nodes_) {
      if (node == 0 || file_.logic_.is_gate(node)) continue;
      text += comment_line(
          'c', fmt::format("variable {}: {}{}", variables_[node], names[(node - 1) % names.size()],
                           node > names.size() ? file_.second_copy_ : ""));
    }
    for (const auto& [name, signal] : file_.named_) {
      if (variables_[signal.node()] != 0)
        text += comment_line('c', fmt::format("literal {}: {}", literal(signal), name));
    }
    return text;
  }

  /// The comments on the blocks, the header, `prefix` and the clauses.
  std::string formula(const std::string& prefix) {
    add_clause({always});
    end_block("variable 1 is false");
    auto node = std::ranges::upper_bound(nodes_, file_.logic_.leaves());
    for (auto block = file_.blocks_.begin(); block != file_.blocks_.end(); ++block) {
      const std::size_t end = block + 1 == file_.blocks_.end() ? variables_.size() : block[1].first_node;
      for (; node != nodes_.end() && *node < end; ++node) {
        const Signal gate = {2 * *node};
        const auto [left, right] = file_.logic_.operands(*node);
        add_clause({!gate, left});
        add_clause({!gate, right});
        add_clause({gate, !left, !right});
      }
      end_block(block->title);
    }
    for (const Signal fact : facts_) add_clause({fact});
    end_block("the condition is broken");
    return fmt::format("{}p cnf {} {}\n{}{}", contents_, nodes_.size(), count_, prefix, clauses_);
  }

 private:
  [[nodiscard]] std::int64_t literal(Signal signal) const {
    return static_cast<std::int64_t>(variables_[signal.node()]) * (signal.is_negated() ? -1 : 1);
  }

  void add_clause(std::initializer_list<Signal> signals) {
    for (const Signal signal : signals) clauses_.append(fmt::format_int(literal(signal)).c_str()) += ' ';
    clauses_ += "0\n";
    ++count_;
  }

  void end_block(const std::string& title) {
    if (count_ > listed_)
      contents_ += comment_line('c', fmt::format("clauses {} to {}: {}", listed_ + 1, count_, title));
    listed_ = count_;
  }

  const Dimacs& file_;
  const Signals& facts_;
  /// Those that the facts depend on, in ascending order.
  std::vector<Node> nodes_;
  /// By node; 0 for the others.
  std::vector<std::size_t> variables_;
  std::string clauses_;
  std::string contents_;
  std::size_t count_ = 0;
  std::size_t listed_ = 0;
};

Dimacs::Dimacs(const Legend& legend, std::string second_copy)
    : legend_(legend), second_copy_(std::move(second_copy)), logic_(2 * legend.names.size()) {}

Signals Dimacs::other_leaves() const {
  Signals leaves;
  for (std::size_t index = legend_.names.size(); index < logic_.leaves(); ++index)
    leaves.push_back(leaf(index));
  return leaves;
}

void Dimacs::begin_block(std::string title) { blocks_.push_back({std::move(title), logic_.size()}); }

Signal Dimacs::named(std::string name, Signal signal) {
  named_.emplace_back(std::move(name), signal);
  return signal;
}

Obligation Dimacs::finish(const std::string& label, const std::string& condition,
                          const Signals& facts) const {
  Writer writer(*this, facts);
  const std::string prefix = writer.prefix();
  std::string text = obligation_heading('c', condition);
  for (const std::string& note : legend_.notes) text += comment_line('c', note);
  text += writer.names();
  return {label + (prefix.empty() ? ".cnf" : ".qdimacs"), text + writer.formula(prefix)};
}

// The file says that no state does. It need not quantify the latches whose initial values are fixed.
Obligation some_initial_state(const Legend& legend, const Aig& game, Signal initial,
                              const std::function<Signal(Dimacs&)>& build_set, const std::string& condition) {
  Dimacs file(legend);
  Signals facts = conjuncts(game, initial);
  std::erase_if(facts, [&](Signal fact) { return fact == never || game.is_gate(fact.node()); });
  std::ranges::sort(facts);
  // Both values of one latch would make the file unsatisfiable where there is no initial state at all.
  facts.erase(std::ranges::unique(facts, {}, &Signal::node).begin(), facts.end());
  Signals open = identity(game);
  std::erase_if(
      open, [&](Signal leaf) { return std::ranges::binary_search(facts, leaf.node(), {}, &Signal::node); });
  file.quantify(open);
  file.begin_block("the game's gates");
  const Signal is_initial = file.named("the state is initial", Copier(game, file.logic())(initial));
  const Signal set = build_set(file);
  file.begin_block("the gates of the condition");
  facts.push_back(!file.logic().both(is_initial, set));
  return file.finish("initial", condition, facts);
}

}  // namespace haven::circuit
