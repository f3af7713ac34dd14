// haven._native: include/haven for the Python package, which gives it its public form. _native.pyi has the
// types of what is here.
#include <pthread.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <csignal>
#include <future>
#include <system_error>
#include <thread>

#include "haven/draw.hpp"
#include "haven/files.hpp"
#include "haven/shield.hpp"
#include "haven/sweep.hpp"

namespace haven {
namespace {

namespace py = pybind11;
using namespace py::literals;
using namespace std::chrono_literals;

/// Names and messages may quote bytes of the input that are not UTF-8.
py::str text(const std::string& bytes) {
  PyObject* decoded = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace");
  if (decoded == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(decoded);
}

py::tuple texts(const std::vector<std::string>& all) {
  py::list list;
  for (const std::string& bytes : all) list.append(text(bytes));
  return list;
}

py::object error_class(const char* name) { return py::module_::import("haven._errors").attr(name); }

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const py::object type = error_class("InputError");
    PyErr_SetObject(type.ptr(), type(text(error.what()), error.line(), error.column()).ptr());
  } catch (const LimitReached& error) {
    PyErr_SetObject(error_class("LimitReached").ptr(), text(error.what()).ptr());
  }
}

/// Leave to run. A worker would inherit for ever each lock that another thread holds in Z3 or BuDDy, so a
/// call that forks runs alone, and all others may run together.
class Turn {
 public:
  explicit Turn(bool alone) : weight_(alone ? alone_weight : 1) {
    int others = running.load();
    do {
      is_held_ = alone ? others == 0 : others >= 0;
    } while (is_held_ && !running.compare_exchange_weak(others, others + weight_));
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() {
    if (is_held_) running -= weight_;
  }

  [[nodiscard]] bool is_held() const { return is_held_; }
  [[nodiscard]] bool is_alone() const { return weight_ == alone_weight; }

  static bool is_any_held() { return running != 0; }
  /// The child of a fork has none of the threads that held a turn.
  static void forget_all() { running = 0; }

 private:
  static constexpr int alone_weight = -1;
  static inline std::atomic<int> running = 0;
  int weight_;
  bool is_held_ = false;
};

/// Runs `wait` without the interpreter's lock. A destructor must not be what takes the lock back: at the
/// interpreter's exit that unwinds a daemon thread, and the process would abort.
bool unlocked(const auto& wait) {
  PyThreadState* thread = PyEval_SaveThread();
  const bool is_over = wait();
  PyEval_RestoreThread(thread);
  return is_over;
}

constexpr auto between_signal_checks = 20ms;
/// For a cancelled call. Only a blocked read, or Z3 outside a worker, takes longer to stop.
constexpr auto grace = 1s;

/// Of the calls under way. The interpreter's lock guards the list.
std::vector<std::weak_ptr<std::atomic<bool>>>& cancel_flags() {
  static std::vector<std::weak_ptr<std::atomic<bool>>> flags;
  return flags;
}

/// The call of a daemon thread must end before the process takes the library's static data apart.
void cancel_all() {
  for (const auto& flag : cancel_flags()) {
    if (const auto cancel = flag.lock()) *cancel = true;
  }
  for (auto waited = 0ms; waited < grace && Turn::is_any_held(); waited += between_signal_checks)
    std::this_thread::sleep_for(between_signal_checks);
}

/// With `fork` unset, the call forks if it can at once.
std::unique_ptr<Turn> take_turn(std::optional<bool> fork) {
  for (;;) {
    if (auto turn = std::make_unique<Turn>(fork.value_or(true)); turn->is_held()) return turn;
    if (auto turn = fork ? nullptr : std::make_unique<Turn>(false); turn && turn->is_held()) return turn;
    unlocked([] {
      std::this_thread::sleep_for(between_signal_checks);
      return true;
    });
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }
}

/// The thread blocks signals, and so do the workers that it forks: Python's handlers must not run in them,
/// as they would write to the parent's wakeup descriptor.
void start_thread(std::packaged_task<void()> task) {
  using Task = std::packaged_task<void()>;
  constexpr std::size_t stack_bytes = 16U << 20U;  // The limits on nesting suppose a main thread's 8 MiB.
  sigset_t blocked;
  sigset_t before;
  sigfillset(&blocked);
  for (const int wanted : {SIGTSTP, SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigdelset(&blocked, wanted);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  const auto run = [](void* owned) -> void* {
    (*std::unique_ptr<Task>(static_cast<Task*>(owned)))();
    return nullptr;
  };
  auto* owned = new Task(std::move(task));
  pthread_t thread{};
  pthread_sigmask(SIG_BLOCK, &blocked, &before);
  const int error = pthread_create(&thread, &attributes, run, owned);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  pthread_attr_destroy(&attributes);
  if (error == 0) return;
  delete owned;
  throw std::system_error(error, std::generic_category(), "haven cannot start a thread");
}

/// Options as the package passes them.
struct Settings {
  std::string engine = "auto";
  std::optional<double> seconds = std::nullopt;
  std::optional<std::size_t> megabytes = std::nullopt;
  std::optional<bool> fork = false;
  unsigned jobs = 0;
};

/// Runs `work(options)` in a thread of its own, while this one waits without the interpreter's lock and lets
/// Python handle signals. If a handler raises, the work is cancelled. It may outlive this call, so it must
/// own all that it uses, and no Python object.
template <class Work>
auto interruptibly(const Settings& settings, Work work) {
  struct Shared {
    std::atomic<bool> cancel = false;
    std::vector<std::string> warnings;
    std::optional<std::invoke_result_t<Work, Options>> answer;
  };
  const auto shared = std::make_shared<Shared>();
  std::unique_ptr<Turn> turn = take_turn(settings.fork);
  std::erase_if(cancel_flags(), [](const auto& flag) { return flag.expired(); });
  cancel_flags().emplace_back(std::shared_ptr<std::atomic<bool>>(shared, &shared->cancel));
  const Options options = {
      .engine = settings.engine,
      .limits = {.seconds = settings.seconds, .megabytes = settings.megabytes, .cancel = &shared->cancel},
      .fork = turn->is_alone(),
      .jobs = settings.jobs,
      .warn = [shared](const std::string& warning) { shared->warnings.push_back(warning); }};
  std::packaged_task<void()> task(
      [shared, options, turn = std::move(turn), job = std::make_unique<Work>(std::move(work))]() mutable {
        // Both end before the caller wakes.
        const std::unique_ptr<Turn> held = std::move(turn);
        const std::unique_ptr<Work> owned = std::move(job);
        shared->answer.emplace((*owned)(options));
      });
  std::future<void> done = task.get_future();
  start_thread(std::move(task));
  const auto ends_within = [&](auto span) {
    return unlocked([&] { return done.wait_for(span) == std::future_status::ready; });
  };
  while (!ends_within(between_signal_checks)) {
    if (PyErr_CheckSignals() == 0) continue;
    shared->cancel = true;
    ends_within(grace);
    throw py::error_already_set();
  }
  done.get();
  for (const std::string& warning : shared->warnings) {
    constexpr int caller_of_package = 2;
    if (PyErr_WarnEx(PyExc_UserWarning, std::string(text(warning)).c_str(), caller_of_package) != 0)
      throw py::error_already_set();
  }
  return std::move(shared->answer).value();  // NOLINT(bugprone-unchecked-optional-access): or `get` threw.
}

Game load_game(const std::string& name, const std::optional<std::string>& source, const Parameters& values) {
  return interruptibly({}, [=](const Options& options) {
    return source ? parse(*source, values, options.limits, name) : load(name, values, options.limits);
  });
}

py::dict solve_game(const Game& game, const Settings& settings, bool certificate) {
  const Result result = interruptibly(settings, [=](Options options) {
    options.certificate = certificate;
    options.warn = nullptr;  // The result has them.
    return solve(game, options);
  });
  py::object conditions = py::none();
  if (const auto& terms = result.conditions)
    conditions = texts({terms->player0_wins_when, terms->player1_wins_when, terms->undecided_when});
  return py::dict("winner"_a = result.winner, "reason"_a = text(result.reason), "engine"_a = result.engine,
                  "checked"_a = result.checked, "seconds"_a = result.seconds, "stats"_a = result.stats,
                  "explanation"_a = text(result.explanation), "certificate"_a = text(result.certificate),
                  "conditions"_a = conditions, "warnings"_a = texts(result.warnings));
}

py::tuple check_certificate(const Game& game, const std::string& certificate, const Settings& settings) {
  const CheckResult result = interruptibly(
      settings, [=](const Options& options) { return check(game, certificate, options.limits); });
  return py::make_tuple(result.valid, result.winner, text(result.flaw), text(result.claim));
}

using Axes = std::vector<std::pair<std::string, std::string>>;

std::vector<Axis> to_axes(const Axes& pairs) {
  std::vector<Axis> axes;
  for (const auto& [name, values] : pairs) axes.push_back({name, values});
  return axes;
}

SweepResult sweep_game(const std::string& name, const std::optional<std::string>& source, const Axes& axes,
                       const std::string& file, const Settings& settings) {
  return interruptibly(settings, [=](const Options& options) {
    return sweep(name, to_axes(axes), {.solving = options, .file = file, .text = source});
  });
}

py::list points_of(const SweepResult& result) {
  using Outcome = SweepPoint::Outcome;
  py::list points;
  for (const SweepPoint& point : result.points) {
    std::optional<int> winner;
    if (point.outcome == Outcome::player0) winner = 0;
    if (point.outcome == Outcome::player1) winner = 1;
    points.append(py::make_tuple(texts(point.values), winner, point.outcome != Outcome::invalid,
                                 text(point.reason), point.engine, point.seconds));
  }
  return points;
}

py::str draw_game(const Game& game, std::optional<Picture> picture, const Axes& axes,
                  const Settings& settings) {
  return text(interruptibly(settings, [=](const Options& options) {
    return draw(game, {.picture = picture, .axes = to_axes(axes), .solving = options});
  }));
}

/// These fork too, but only to start a program, which needs no lock.
template <class Drawing>
py::str svg_of(const Drawing& drawing, const Settings& settings) {
  return text(
      interruptibly(settings, [=](const Options& options) { return to_svg(drawing, options.limits); }));
}

Shield make_shield(const Game& game, const std::string& certificate, const std::string& margin, bool progress,
                   const Settings& settings) {
  return interruptibly(settings, [=](const Options& options) {
    return Shield(game, options, {.certificate = certificate, .margin = margin, .progress = progress});
  });
}

Shield::Value to_value(const std::string& name, py::handle value) {
  PyObject* object = value.ptr();
  if (PyFloat_Check(object)) return PyFloat_AS_DOUBLE(object);
  if (PyUnicode_Check(object)) return value.cast<std::string>();
  if (PyLong_Check(object)) {
    int overflow = 0;
    const std::int64_t whole = PyLong_AsLongLongAndOverflow(object, &overflow);
    if (overflow == 0) return whole;
  }
  if (py::hasattr(value, "denominator"))  // Fractions, large integers, and NumPy's.
    return std::string(py::str("{}/{}").format(value.attr("numerator"), value.attr("denominator")));
  if (py::hasattr(value, "__float__"))
    return static_cast<double>(py::float_(py::reinterpret_borrow<py::object>(value)));
  throw py::type_error("'" + name + "' needs a number or a name, not " + Py_TYPE(object)->tp_name);
}

/// A sequence gives a value for each element of an array.
void add_values(const std::string& name, py::handle value, Shield::Named& named, int depth = 0) {
  constexpr int most_dimensions = 32;  // A list may contain itself.
  PyObject* object = value.ptr();
  const bool has_items = PySequence_Check(object) != 0 && !PyUnicode_Check(object) && depth < most_dimensions;
  const Py_ssize_t size = has_items ? PySequence_Size(object) : -1;
  if (size < 0) {
    PyErr_Clear();  // NumPy's arrays of no dimension have no size.
    named.emplace(name, to_value(name, value));
  }
  for (Py_ssize_t index = 0; index < size; ++index) {
    const py::object item = value[py::int_(index)];
    add_values(name + "[" + std::to_string(index) + "]", item, named, depth + 1);
  }
}

Shield::Named to_named(const py::dict& values) {
  Shield::Named named;
  for (const auto& [name, value] : values) add_values(py::str(name), value, named);
  return named;
}

py::object from_value(const Shield::Value& value, const Shield::Variable& variable) {
  using Type = Shield::Variable::Type;
  if (const auto* number = std::get_if<double>(&value)) return py::float_(*number);
  if (const auto* digits = std::get_if<std::string>(&value)) {
    if (variable.type == Type::integer) return py::int_(py::str(*digits));
    return py::module_::import("fractions").attr("Fraction")(*digits);
  }
  const std::int64_t whole = std::get<std::int64_t>(value);
  constexpr std::int64_t exact_in_double = std::int64_t{1} << 53U;
  if (variable.type == Type::boolean) return py::bool_(whole != 0);
  if (!variable.cases.empty()) return text(variable.cases.at(static_cast<std::size_t>(whole)));
  if (variable.type == Type::real && -exact_in_double < whole && whole < exact_in_double)
    return py::float_(static_cast<double>(whole));
  return py::int_(whole);
}

py::object from_move(const Shield& shield, const std::optional<Shield::Move>& move) {
  if (!move) return py::none();
  const Shield::MoveKind& kind = shield.moves()[move->kind];
  const py::dict arguments;
  for (std::size_t index = 0; index < move->arguments.size(); ++index)
    arguments[text(kind.arguments[index].name)] = from_value(move->arguments[index], kind.arguments[index]);
  return py::make_tuple(text(kind.name), arguments);
}

py::tuple names_of(const std::vector<Shield::Variable>& variables) {
  py::list names;
  for (const Shield::Variable& variable : variables) {
    if (!variable.is_hidden) names.append(text(variable.name));
  }
  return names;
}

/// Its steps keep the interpreter's lock: they are short, and a shield is for one thread at a time.
void define_shield(py::module_& module) {
  using Name = const std::string&;
  using Values = const py::dict&;
  py::class_<Shield>(module, "Shield")
      .def(py::init(&make_shield))
      .def("copy", [](const Shield& shield) { return shield; })
      .def("certificate", [](const Shield& shield) { return text(shield.certificate()); })
      .def("variables", [](const Shield& shield) { return names_of(shield.variables()); })
      .def("moves",
           [](const Shield& shield) {
             py::dict moves;
             for (const Shield::MoveKind& kind : shield.moves())
               moves[text(kind.name)] = names_of(kind.arguments);
             return moves;
           })
      .def("is_safe",
           [](const Shield& shield, Values state, Name move, Values arguments) {
             return shield.is_safe(shield.state(to_named(state)), shield.move(move, to_named(arguments)));
           })
      .def("pick", [](const Shield& shield,
                      Values state) { return from_move(shield, shield.pick(shield.state(to_named(state)))); })
      .def("correct",
           [](const Shield& shield, Values state, Name move, Values arguments) -> py::object {
             const Shield::Move wish = shield.move(move, to_named(arguments));
             const auto found = shield.correct(shield.state(to_named(state)), wish);
             return found == wish ? py::bool_(true) : from_move(shield, found);
           })
      .def("allowed",
           [](const Shield& shield, Values state) {
             py::list moves;
             for (const Shield::Move& move : shield.allowed(shield.state(to_named(state))))
               moves.append(from_move(shield, move));
             return moves;
           })
      .def("has_memory", &Shield::has_memory)
      .def("play",
           [](Shield& shield, Values state, Name move, Values arguments) {
             shield.play(shield.state(to_named(state)), shield.move(move, to_named(arguments)));
           })
      .def("observe", [](Shield& shield, Values state) { shield.observe(shield.state(to_named(state))); })
      .def("reset", &Shield::reset);
}

void define(py::module_& module) {
  pthread_atfork(nullptr, nullptr, Turn::forget_all);
  Py_AtExit(cancel_all);
  py::register_local_exception_translator(translate);
  py::class_<Settings>(module, "Settings")
      .def(py::init<std::string, std::optional<double>, std::optional<std::size_t>, std::optional<bool>,
                    unsigned>());
  py::class_<Game>(module, "Game")
      .def(py::init(&load_game))
      .def("kind", &Game::kind)
      .def("warnings", [](const Game& game) { return texts(game.warnings()); });
  py::class_<SweepResult>(module, "Sweep")
      .def(py::init(&sweep_game))
      .def("points", points_of)
      .def("table", [](const SweepResult& result) { return text(to_table(result)); })
      .def("svg", svg_of<SweepResult>);
  py::enum_<Picture>(module, "Picture")
      .value("arena", Picture::arena)
      .value("automaton", Picture::automaton)
      .value("region", Picture::region)
      .value("bdd", Picture::bdd);
  define_shield(module);
  module.def("solve", solve_game);
  module.def("check", check_certificate);
  module.def("draw", draw_game);
  module.def("svg", svg_of<std::string>);
  module.def("write_file", write_file);
  module.def("version", version);
}

}  // namespace
}  // namespace haven

PYBIND11_MODULE(_native, module) { haven::define(module); }
