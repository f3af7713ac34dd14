#include <dlfcn.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "api/shield_values.hpp"
#include "support/closed_loop.hpp"

namespace haven::test {
namespace {

// Each `decide` gives 0 for no move, 1 for a safe one, and -1 if the header's functions disagree.
constexpr std::string_view model_adapter = R"(
int64_t scale(void) { return HAVEN_SCALE; }
int variables(void) { return HAVEN_VAR_COUNT; }
#if REMEMBERS
void reset(int64_t *state) { haven_reset(state); }
int remember(int64_t *state) { return haven_remember(state); }
#else
void reset(int64_t *state) { (void)state; }
int remember(int64_t *state) { return state != 0; }
#endif
int decide(const int64_t *state, int *kind, int64_t *arguments, int corrects) {
  haven_move move = {*kind, {0}};
  memcpy(move.arguments, arguments, sizeof move.arguments);
  const bool was_safe = corrects && haven_is_safe(state, &move);
  if (!(corrects ? haven_correct(state, &move) : haven_pick(state, &move))) return 0;
  if (was_safe && (move.kind != *kind || memcmp(move.arguments, arguments, sizeof move.arguments))) return -1;
  *kind = move.kind;
  memcpy(arguments, move.arguments, sizeof move.arguments);
  return haven_is_safe(state, &move) ? 1 : -1;
}
)";

constexpr std::string_view graph_adapter = R"(
#if REMEMBERS
int remember(int memory, int vertex) { return haven_remember(memory, vertex); }
int correct(int memory, int vertex, int wish) { return haven_correct(memory, vertex, wish); }
#else
int remember(int memory, int vertex) { return memory + 0 * vertex; }
int correct(int memory, int vertex, int wish) { return (void)memory, haven_correct(vertex, wish); }
#endif
)";

constexpr std::string_view words_adapter = R"(
int correct(const int *word, int length, int *next, int size, int room) { return haven_correct(word, length, next, size, room); }
)";

class HeaderPilot final : public Pilot {
 public:
  explicit HeaderPilot(const CompiledHeader& header)
      : scale_(header.function<std::int64_t()>("scale")()),
        reset_(header.function<void(std::int64_t*)>("reset")),
        remember_(header.function<int(std::int64_t*)>("remember")),
        decide_(header.function<int(const std::int64_t*, int*, std::int64_t*, int)>("decide")),
        state_(static_cast<std::size_t>(header.function<int()>("variables")())) {}

  [[nodiscard]] terms::Number scale() const override { return scale_; }
  void reset() override { reset_(state_.data()); }
  [[nodiscard]] std::optional<std::vector<std::int64_t>> memory() const override { return state_; }

  bool decide(const terms::Values& state, LoopMove& move, bool corrects) override {
    load(state);
    int kind = static_cast<int>(move.kind);
    for (std::size_t index = 0; index < move.arguments.size(); ++index)
      arguments_.at(index) = move.arguments[index].get_num().get_si();
    if (decide_(state_.data(), &kind, arguments_.data(), corrects ? 1 : 0) != 1) return false;
    move.kind = static_cast<std::size_t>(kind);
    for (std::size_t index = 0; index < move.arguments.size(); ++index)
      move.arguments[index] = arguments_.at(index);
    return true;
  }

  void leave(const terms::Values& state, const LoopMove* /*move*/) override {
    load(state);
    if (remember_(state_.data()) == 0) throw std::runtime_error("the header cannot remember a state");
  }

 private:
  void load(const terms::Values& state) {
    for (std::size_t index = 0; index < state.size(); ++index)
      state_[index] = state[index].get_num().get_si();
  }

  std::int64_t scale_;
  void (*reset_)(std::int64_t*);
  int (*remember_)(std::int64_t*);
  int (*decide_)(const std::int64_t*, int*, std::int64_t*, int);
  std::vector<std::int64_t> state_;
  std::array<std::int64_t, 1024> arguments_ = {};
};

class ShieldPilot final : public Pilot {
 public:
  explicit ShieldPilot(Shield shield) : shield_(std::move(shield)) {}

  [[nodiscard]] terms::Number scale() const override { return 0; }
  void reset() override { shield_.reset(); }
  [[nodiscard]] std::optional<std::vector<std::int64_t>> memory() const override { return std::nullopt; }

  bool decide(const terms::Values& state, LoopMove& move, bool corrects) override {
    const Shield::State seen = visible(state);
    const auto chosen = corrects ? shield_.correct(seen, spelled(move)) : shield_.pick(seen);
    if (!chosen || !shield_.is_safe(seen, *chosen)) return false;
    move.kind = chosen->kind;
    for (std::size_t index = 0; index < chosen->arguments.size(); ++index) {
      move.arguments[index] =
          api::to_number(chosen->arguments[index], shield_.moves()[move.kind].arguments[index]);
    }
    return true;
  }

  void leave(const terms::Values& state, const LoopMove* move) override {
    if (!shield_.has_memory()) return;
    if (move != nullptr) return shield_.play(visible(state), spelled(*move));
    shield_.observe(visible(state));
  }

 private:
  [[nodiscard]] Shield::State visible(const terms::Values& state) const {
    Shield::State seen;
    for (const Shield::Variable& variable : shield_.variables()) {
      if (!variable.is_hidden) seen.push_back(api::to_value(state[seen.size()], variable.type));
    }
    return seen;
  }

  [[nodiscard]] Shield::Move spelled(const LoopMove& move) const {
    Shield::Move result = {move.kind};
    for (const Shield::Variable& argument : shield_.moves()[move.kind].arguments)
      result.arguments.push_back(api::to_value(move.arguments[result.arguments.size()], argument.type));
    return result;
  }

  Shield shield_;
};

}  // namespace

CompiledHeader::CompiledHeader(const Game& game, const std::string& path) {
  std::stringstream header;
  header << std::ifstream(path).rdbuf();
  std::string_view adapter = game.kind() == "graph" ? graph_adapter : words_adapter;
  if (game.kind() == "model") adapter = model_adapter;
  std::ofstream(path + ".c") << "#include <string.h>\n#define REMEMBERS "
                             << (header.str().find("haven_remember") != std::string::npos ? "1\n" : "0\n")
                             << "#include \"" << path << "\"\n"
                             << adapter;
  const std::string command = "cc -std=c99 -O2 -Wall -Wextra -pedantic -Werror -ftrapv -shared -fPIC '" +
                              path + ".c' -o '" + path + ".so'";
  // NOLINTNEXTLINE(cert-env33-c,concurrency-mt-unsafe): the compiler is run as a user would
  if (std::system(command.c_str()) == 0) library_ = dlopen((path + ".so").c_str(), RTLD_NOW);
  if (library_ == nullptr) throw std::runtime_error("the header does not compile");
}

CompiledHeader::~CompiledHeader() { dlclose(library_); }

void* CompiledHeader::symbol(const char* name) const { return dlsym(library_, name); }

std::unique_ptr<Pilot> pilot_for(const CompiledHeader& header) {
  return std::make_unique<HeaderPilot>(header);
}
std::unique_ptr<Pilot> pilot_for(Shield shield) { return std::make_unique<ShieldPilot>(std::move(shield)); }

}  // namespace haven::test
