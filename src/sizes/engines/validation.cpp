#include "sizes/engines/validation.hpp"

#include <fmt/core.h>

#include "base/log.hpp"
#include "graph/engines/bounds.hpp"
#include "model/codec.hpp"
#include "model/state_space.hpp"

namespace haven::sizes {

Validation validate(const Family& family, const Game& game, const Certificate& certificate,
                    std::size_t max_vertices, Budget& budget) {
  constexpr std::size_t max_sizes = 12;
  const std::array<SizeSet, 2> won = sizes_won(game, certificate, budget);
  std::vector<Dfa> sets;
  for (const words::Certificate& one : certificate) sets.push_back(claimed_words(game, one, budget));
  SizeSet left = family.size ? SizeSet::only(*family.size) : won[0] | won[1];
  Validation total;
  for (std::size_t count = 0; count < max_sizes && total.agrees && total.vertices < max_vertices; ++count) {
    const auto size = left.first();
    if (!size) break;
    left = left & SizeSet::from(*size + 1);
    const model::Game expanded = family.expand(*size, budget);
    const Codec spelling(game, expanded, *size);
    const auto codec = model::make_codec(expanded);
    const auto claim = [&](graph::Key key) -> std::optional<Player> {
      const Word word = spelling.encode(codec->decode(key));
      budget.poll(word.size());
      for (std::size_t index = 0; index < sets.size(); ++index) {
        if (sets[index].accepts(word)) return winner_in(game, certificate[index]);
      }
      return std::nullopt;
    };
    const Validation one = graph::validate(*make_space(expanded, budget), won[0].contains(*size) ? 0 : 1,
                                           claim, max_vertices - total.vertices, budget);
    log_step(budget, "validated {} = {} on {} vertices", game.parameter, *size, one.vertices);
    total = {one.agrees, total.vertices + one.vertices, family.size && one.exact,
             total.sampled || one.sampled,
             one.agrees ? "" : fmt::format("for {} = {}, {}", game.parameter, *size, one.disagreement)};
    if (!one.exact) break;
  }
  return total;
}

}  // namespace haven::sizes
