#include "circuit/engines/unrolling.hpp"
#include <cassert>
#include "base/log.hpp"

namespace haven::circuit {
namespace {

constexpr std::size_t max_steps = 64;
constexpr std::size_t max_nodes = 500'000;
constexpr int conflicts_per_try = 500;
constexpr std::size_t replies_per_try = 256;
/// In the unit of `Cnf::effort`.
constexpr std::size_t effort_per_copied_node = 4;

}  // namespace

Unrolling::Unrolling(LostCubes& lost, Budget& budget, Statistics& stats)
    : lost_(lost),
      game_(lost.game()),
      budget_(budget),
      stats_(stats),
      max_depth_(std::min(max_steps, max_nodes / (game_.inputs + 1))),
      logic_(game_.latches() + (max_depth_ * game_.inputs)),
      plans_(logic_, budget),
      at_this_depth_(plans_.new_activation()) {
  plans_.require(Copier(game_.aig, logic_)(game_.initial));
}

std::size_t Unrolling::effort() const {
  return depth_ > max_depth_ || logic_.size() > max_nodes ? ~std::size_t{0} : effort_ + plans_.effort();
}

void Unrolling::extend(Play& play, const Bits& reply) {
  assert(play.errors.size() < depth_);
  Signals leaves = play.state;
  for (std::size_t input = 0; input < game_.inputs; ++input) {
    leaves.push_back(leaf(game_.latches() + (play.errors.size() * game_.inputs) + input));
  }

  budget_.poll(game_.aig.size());
  effort_ += effort_per_copied_node * game_.aig.size();
  Copier copy(game_.aig, logic_, joined(std::move(leaves), constants(reply)));
  play.errors.push_back(copy(game_.error));
  play.state = copy(game_.next);
  play.last_reply = reply;
}

void Unrolling::add_play(const std::vector<Bits>& replies) {
  Play play;
  for (const auto reset : reset_values(game_)) {
    play.state.push_back(reset ? constant(*reset) : leaf(play.state.size()));
  }
  for (const Bits& reply : replies) extend(play, reply);
  plans_.require_any_if(at_this_depth_, play.errors);
  plays_.push_back(std::move(play));
}

bool Unrolling::is_lost(const Bits& state, const std::vector<Bits>& plan, std::vector<Bits>& replies,
                        std::size_t& replies_left) {
  if (replies.size() == plan.size()) return false;
  const Bits& input = plan[replies.size()];
  while (!lost_.has_initial_state() && !lost_.contains(state)) {
    if (replies_left == 0) return false;
    --replies_left;
    const auto reply = lost_.reply_or_lose(state, input);
    if (!reply) break;
    replies.push_back(*reply);
    if (!is_lost(lost_.successor(state, input, *reply), plan, replies, replies_left)) return false;
    replies.pop_back();
  }
  return true;
}

void Unrolling::advance() {
  const auto has_plan = plans_.try_to_hold({}, conflicts_per_try, at_this_depth_);
  if (has_plan == true) {
    std::vector<Bits> plan;
    plan.reserve(depth_);
    for (std::size_t step = 0; step < depth_; ++step) {
      plan.push_back(plans_.values(game_.latches() + (step * game_.inputs), game_.inputs));
    }
    std::vector<Bits> replies;
    std::size_t replies_left = replies_per_try;
    const std::size_t before = lost_.effort();
    if (!is_lost(plans_.values(0, game_.latches()), plan, replies, replies_left) &&
        replies.size() == depth_) {
      add_play(replies);
    }
    effort_ += lost_.effort() - before;
  } else if (has_plan == false && ++depth_ <= max_depth_) {
    stats_.set("depth", depth_);
    log_detail(budget_, "no fixed sequence of {} inputs wins; unrolling one step more", depth_ - 1);
    plans_.deactivate(std::exchange(at_this_depth_, plans_.new_activation()));
    for (Play& play : plays_) {
      extend(play, Bits(play.last_reply));
      plans_.require_any_if(at_this_depth_, play.errors);
    }
  }
}

}  // namespace haven::circuit
