// Sifting moves one bit at a time, and takes long to interleave arrays that start apart. The model's terms
// show better than its gates what belongs together.
//
// Hubs come first: variables that many terms read, as the index of an array is. The others are linked if a
// small term reads them together, or sets one from the other, and are listed breadth first along those links
// (Cuthill and McKee, 1969). The cells that arrays have at one index stay side by side. Wide numbers come
// last, interleaved bit by bit, as sums and comparisons need.
#include "translate/variable_order.hpp"

#include <map>
#include <set>

namespace haven::translate {
namespace {

constexpr std::size_t least_readers_of_hub = 8;
/// A hub also has this many times the readers of the median variable.
constexpr std::size_t hub_factor = 3;
constexpr std::size_t largest_link = 6;
constexpr std::size_t least_wide_bits = 7;

class VariableLinks {
 public:
  VariableLinks(const model::Game& game, Budget& budget)
      : game_(game), budget_(budget), readers_(game.variables.size(), 0), neighbours_(game.variables.size()) {
    terms::Terms roots = {game.priority, game.player1_moves};
    for (const model::Move& move : game.moves) roots.insert(roots.end(), move.next.begin(), move.next.end());
    for (const model::Move& move : game.moves) roots.push_back(move.guard);
    for (const Term& root : roots) visit(root);
    std::vector<std::size_t> counts = readers_;
    std::ranges::sort(counts);
    if (!counts.empty()) hub_readers_ = std::max(hub_readers_, hub_factor * counts[counts.size() / 2]);
    for (const Term& term : nodes_) link(reads_[term] = read_by(term));
    for (const model::Move& move : game.moves) {
      for (const Term& variable : game.state) {
        if (move.next[variable->index] == variable) continue;
        Variables linked = reads_[move.next[variable->index]];
        if (linked && !is_hub(variable->index)) linked->insert(variable->index);
        link(linked);
      }
    }
  }

  /// All variables.
  [[nodiscard]] std::vector<std::uint32_t> order() const {
    std::vector<std::uint32_t> seeds;
    for (const Term& term : nodes_) {
      if (term->op == terms::Op::variable) seeds.push_back(term->index);
    }
    for (std::uint32_t index = 0; index < readers_.size(); ++index) seeds.push_back(index);
    std::ranges::stable_sort(seeds, std::greater(),
                             [&](std::uint32_t index) { return is_hub(index) ? readers_[index] : 0; });
    std::map<std::string_view, std::vector<std::uint32_t>> cells;
    for (const std::uint32_t index : seeds) {
      if (!is_hub(index) && !subscript_of(index).empty()) cells[subscript_of(index)].push_back(index);
    }
    std::vector<std::uint32_t> listed;
    std::vector<bool> is_listed(readers_.size(), false);
    const auto list_one = [&](std::uint32_t index) {
      if (!is_listed[index]) listed.push_back(index);
      is_listed[index] = true;
    };
    const auto list = [&](std::uint32_t index) {
      if (!is_listed[index] && !is_hub(index)) std::ranges::for_each(cells[subscript_of(index)], list_one);
      list_one(index);
    };
    for (std::size_t done = 0; const std::uint32_t seed : seeds) {
      for (list(seed); done < listed.size(); ++done) std::ranges::for_each(neighbours_[listed[done]], list);
    }
    return listed;
  }

 private:
  /// Nothing if they are too many for a link, or do not belong together.
  using Variables = std::optional<std::set<std::uint32_t>>;

  [[nodiscard]] std::string_view subscript_of(std::uint32_t index) const {
    const std::string_view name = game_.variables[index].name;
    return name.substr(std::min(name.find('['), name.size()));
  }

  [[nodiscard]] bool is_hub(std::uint32_t index) const { return readers_[index] >= hub_readers_; }

  void visit(const Term& term) {
    if (!reads_.try_emplace(term).second) return;
    budget_.poll(64);
    for (const Term& operand : term->operands) {
      if (operand->op == terms::Op::variable) ++readers_[operand->index];
      visit(operand);
    }
    nodes_.push_back(term);
  }

  /// Without hubs.
  Variables read_by(const Term& term) {
    budget_.poll(64);
    std::set<std::uint32_t> read;
    if (term->op == terms::Op::variable && !is_hub(term->index)) read.insert(term->index);
    std::size_t widest = 0;
    for (const Term& operand : term->operands) {
      const Variables& part = reads_[operand];
      if (!part) return std::nullopt;
      read.insert(part->begin(), part->end());
      widest = std::max(widest, part->size());
    }
    // A hub that selects among variables does not make them interact.
    const bool selects = term->op == terms::Op::choice &&
                         reads_[term->operands[0]] == Variables(std::in_place) && read.size() > widest;
    return selects || read.size() > largest_link ? std::nullopt : Variables(std::move(read));
  }

  void link(const Variables& variables) {
    if (!variables) return;
    for (const std::uint32_t index : *variables)
      neighbours_[index].insert(variables->begin(), variables->end());
  }

  const model::Game& game_;
  Budget& budget_;
  /// Operands first.
  terms::Terms nodes_;
  terms::TermMap<Variables> reads_;
  std::vector<std::size_t> readers_;
  std::size_t hub_readers_ = least_readers_of_hub;
  std::vector<std::set<std::uint32_t>> neighbours_;
};

}  // namespace

std::vector<std::uint32_t> order_of_leaves(const model::Game& game, const std::vector<Field>& fields,
                                           Budget& budget) {
  // Each leaf, after its significance if its number is wide.
  constexpr std::size_t narrow = std::numeric_limits<std::size_t>::max();
  std::vector<std::pair<std::size_t, std::uint32_t>> bits;
  for (const std::uint32_t variable : VariableLinks(game, budget).order()) {
    const Field& field = fields[variable];
    for (std::size_t bit = field.width; bit-- > 0;) {
      bits.emplace_back(field.width >= least_wide_bits ? bit : narrow, field.first + bit);
    }
  }
  std::ranges::stable_sort(bits, std::greater(), [](const auto& bit) { return bit.first; });
  std::vector<std::uint32_t> order(bits.size());
  std::ranges::transform(bits, order.begin(), [](const auto& bit) { return bit.second; });
  return order;
}

}  // namespace haven::translate
