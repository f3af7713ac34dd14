#include <fmt/core.h>

#include "base/source.hpp"
#include "base/text.hpp"
#include "circuit/formats/aiger.hpp"

namespace haven::circuit {
namespace {

constexpr std::size_t max_megabytes = 256;
constexpr std::uint32_t max_variables = 1U << 24U;
constexpr std::uint32_t max_leaves = 1U << 20U;

constexpr std::string_view abc_compact_mark = "aig2";

class Reader {
 public:
  Reader(std::string_view text, const std::string& name, Budget& budget)
      : text_(text), name_(name), budget_(budget) {}

  AigerFile read() && {
    read_header();
    for (std::uint32_t index = 0; index < inputs_; ++index) {
      file_.inputs.push_back({define("an input")});
      if (!is_binary_) end_line();
    }
    for (std::uint32_t index = 0; index < latches_; ++index) read_latch();
    read_outputs(file_.outputs, outputs_, properties_ == 0 ? "the error's literal" : "an output's literal");
    read_outputs(file_.properties, properties_, "a bad-state property's literal");
    for (std::uint32_t index = 0; index < gates_; ++index) read_gate();
    while (read_symbol()) budget_.poll();
    for (const auto& [literal, offset] : early_uses_) {
      if (definition(literal) == undefined) fail(offset, fmt::format("literal {} is never defined", literal));
    }
    sort_gates();
    return std::move(file_);
  }

 private:
  /// `definitions_` has for each variable the index of its gate, or one of these. A variable is ready if it
  /// is the constant, an input, a latch, or a gate that has its place in `gate_order`.
  static constexpr std::uint32_t undefined = ~0U;
  static constexpr std::uint32_t ready = ~1U;

  [[noreturn]] void fail(std::size_t offset, std::string_view message, std::string_view hint = {}) const {
    const std::string_view before = text_.substr(0, offset);
    const std::size_t start = before.rfind('\n') + 1;
    const std::size_t line_number = 1 + static_cast<std::size_t>(std::ranges::count(before, '\n'));
    if (offset >= binary_start_) {
      fail_at({name_, line_number, {}, 0, offset - start}, fmt::format("{} (at byte {})", message, offset),
              hint);
    }
    fail_at({name_, line_number, text_.substr(start, text_.find('\n', start) - start), offset - start},
            message, hint);
  }

  bool at_line_end() {
    while (at_ < text_.size() && text_[at_] != '\n' && is_space(text_[at_])) ++at_;
    return at_ == text_.size() || text_[at_] == '\n';
  }

  void skip_blank_lines() {
    while (at_line_end() && at_ < text_.size()) ++at_;
  }

  void end_line() {
    budget_.poll();
    if (!at_line_end()) {
      fail(at_, "expected the end of the line", "the header says how many lines of each kind follow");
    }
    if (!is_binary_) skip_blank_lines();
    if (is_binary_ && at_ < text_.size()) ++at_;
  }

  std::uint32_t number(std::string_view what, std::uint32_t most) {
    if (at_line_end() || !is_digit(text_[at_])) {
      fail(at_, fmt::format("expected {}{}", what, at_ == text_.size() ? ", but the file ends" : ""));
    }
    token_ = at_;
    std::uint64_t value = 0;
    for (; at_ < text_.size() && is_digit(text_[at_]); ++at_) {
      value = (10 * value) + static_cast<std::uint64_t>(text_[at_] - '0');
      if (value > most) fail(token_, fmt::format("{} can be at most {}", what, most));
    }
    return static_cast<std::uint32_t>(value);
  }

  /// Reads the header's next number, if there is one.
  void refuse_any(std::string_view section, std::string_view advice) {
    if (!at_line_end() && number(fmt::format("the number of {}", section), max_variables) > 0) {
      fail(token_, fmt::format("{} are not supported", section), advice);
    }
  }

  void read_header() {
    if (text_.starts_with("\xEF\xBB\xBF")) at_ = 3;
    skip_blank_lines();
    const std::size_t start = at_;
    is_binary_ = text_.substr(at_).starts_with("aig");
    if (text_.substr(at_).starts_with(abc_compact_mark)) {
      fail(at_, "this is ABC's compact form of AIGER, which only ABC reads",
           "have ABC write it without the option -c, as in 'write_aiger -s FILE', where -s keeps the names");
    }
    at_ += 3;
    file_.max_variable = number("the highest variable", max_variables);
    inputs_ = number("the number of inputs", max_leaves);
    latches_ = number("the number of latches", max_leaves);
    outputs_ = number("the number of outputs", max_leaves);
    const std::size_t outputs_at = token_;
    gates_ = number("the number of gates", max_variables);
    properties_ = at_line_end() ? 0 : number("the number of bad-state properties", max_leaves);
    refuse_any(
        "invariant constraints",
        "make them part of the error, as ABC's command 'fold' does: a latch remembers that a constraint has "
        "failed, and no error counts from then on");
    for (const char* section : {"justice properties", "fairness constraints"}) {
      refuse_any(section, "a safety game has only errors to avoid, so give each wait a deadline");
    }
    if (properties_ == 0 && outputs_ != 1) {
      fail(outputs_at,
           fmt::format(
               "a game has one output or some bad-state properties, and this file has {} and no property",
               count_of(outputs_, "output")),
           outputs_ == 0 ? ""
                         : "if each output is an error, join them into one, as ABC's command 'orpos' does");
    }
    const std::uint32_t defined = inputs_ + latches_ + gates_;
    if (is_binary_ ? defined != file_.max_variable : defined > file_.max_variable) {
      fail(start, fmt::format("inputs, latches and gates are {} together, but the highest variable is {}",
                              defined, file_.max_variable));
    }
    end_line();
  }

  [[nodiscard]] std::uint32_t definition(std::uint32_t literal) const {
    return literal / 2 < definitions_.size() ? definitions_[literal / 2] : undefined;
  }

  /// Reads the literal that a line defines. The binary format leaves it out, as it is always the next one.
  std::uint32_t define(std::string_view what, std::uint32_t meaning = ready) {
    const auto literal = is_binary_ ? static_cast<std::uint32_t>(2 * definitions_.size())
                                    : number(what, (2 * file_.max_variable) + 1);
    if (literal < 2 || literal % 2 != 0) fail(token_, fmt::format("{} needs an even literal above 0", what));
    if (definition(literal) != undefined) fail(token_, fmt::format("literal {} is defined twice", literal));
    if (definitions_.size() <= literal / 2) definitions_.resize((literal / 2) + 1, undefined);
    definitions_[literal / 2] = meaning;
    return literal;
  }

  std::uint32_t use(std::string_view what) {
    const std::uint32_t literal = number(what, (2 * file_.max_variable) + 1);
    if (definition(literal) == undefined) early_uses_.emplace_back(literal, token_);
    return literal;
  }

  void read_latch() {
    AigerFile::Latch latch = {define("a latch")};
    latch.next = use("the latch's next value");
    if (!at_line_end()) latch.reset = number("a reset value", ~0U);
    if (latch.reset > 1 && latch.reset != latch.literal) {
      fail(token_, fmt::format("a reset value is 0, 1, or the latch's own literal, {}", latch.literal));
    }
    file_.latches.push_back(latch);
    end_line();
  }

  void read_outputs(std::vector<AigerFile::Output>& outputs, std::uint32_t count, std::string_view what) {
    for (std::uint32_t index = 0; index < count; ++index) {
      outputs.push_back({use(what)});
      end_line();
    }
  }

  /// The binary format gives an operand as its distance below `from`: seven bits to a byte, the lowest first.
  std::uint32_t subtract_delta(std::uint32_t from) {
    const std::size_t start = at_;
    std::uint64_t delta = 0;
    for (unsigned shift = 0;; shift += 7) {
      if (at_ == text_.size()) fail(at_, "the file ends within the gates");
      const auto byte = static_cast<unsigned char>(text_[at_++]);
      delta |= std::uint64_t{byte & 0x7FU} << shift;
      if (delta > from || shift > 28) fail(start, "this operand would be a negative literal");
      if (byte < 0x80) return from - static_cast<std::uint32_t>(delta);
    }
  }

  void read_gate() {
    gate_offsets_.push_back(at_);
    AigerFile::Gate gate = {define("a gate", static_cast<std::uint32_t>(file_.gates.size()))};
    if (is_binary_) {
      binary_start_ = std::min(binary_start_, at_);
      gate.left = subtract_delta(gate.literal);
      gate.right = subtract_delta(gate.left);
      budget_.poll();
    } else {
      gate.left = use("the gate's first operand");
      gate.right = use("the gate's second operand");
      end_line();
    }
    file_.gates.push_back(gate);
  }

  /// False at the comments, or the end.
  bool read_symbol() {
    skip_blank_lines();
    const std::size_t start = at_;
    const std::size_t end = std::min(text_.find('\n', at_), text_.size());
    const std::string_view line = trimmed(text_.substr(start, end - start));
    // ABC writes records of its own straight after the c.
    const bool starts_comments =
        line.starts_with('c') && (line.size() == 1 || is_space(line[1]) || is_binary_);
    if (line.empty() || line[0] == '#' || starts_comments) return false;
    if (is_digit(line[0])) fail(start, "there are more definitions than the header announces");
    if (std::string_view("ilob").find(line[0]) == std::string_view::npos) {
      fail(start, "expected a symbol such as 'i0 name', or 'c' before comments");
    }
    ++at_;
    std::string* name = named(line[0], number("the position of what is named", max_variables));
    if (name == nullptr) fail(start, "this names something that the header does not announce");
    if (at_line_end()) fail(at_, "expected a name");
    // Yosys gives a signal a line for each of its names. The first one counts.
    if (name->empty()) *name = decoded(trimmed(text_.substr(at_, end - at_)));
    at_ = end;
    return true;
  }

  /// A binary file is read as bytes, so its names have not been decoded yet.
  [[nodiscard]] std::string decoded(std::string_view bytes) const {
    TextStream stream(open_memory(bytes), name_);
    std::string text;
    for (auto piece = stream.read(); !piece.empty(); piece = stream.read()) text += printable(piece);
    return text;
  }

  std::string* named(char kind, std::size_t position) {
    if (kind == 'i') return position < inputs_ ? &file_.inputs[position].name : nullptr;
    if (kind == 'l') return position < latches_ ? &file_.latches[position].name : nullptr;
    auto& outputs = kind == 'o' ? file_.outputs : file_.properties;
    return position < outputs.size() ? &outputs[position].name : nullptr;
  }

  /// A depth-first search, which also finds cycles.
  void sort_gates() {
    std::vector<bool> is_entered(gates_, false);
    for (const AigerFile::Gate& root : file_.gates) {
      for (std::vector<std::uint32_t> pending = {root.literal}; !pending.empty(); budget_.poll()) {
        const std::uint32_t index = definition(pending.back());
        if (index == ready) break;
        const AigerFile::Gate& gate = file_.gates[index];
        is_entered[index] = true;
        const std::uint32_t operand = definition(gate.left) == ready ? gate.right : gate.left;
        if (definition(operand) == ready) {
          definitions_[gate.literal / 2] = ready;
          file_.gate_order.push_back(index);
          pending.pop_back();
        } else if (is_entered[definition(operand)]) {
          fail(gate_offsets_[index], fmt::format("gate {} depends on itself", gate.literal));
        } else {
          pending.push_back(operand);
        }
      }
    }
  }

  std::string_view text_;
  const std::string& name_;
  Budget& budget_;
  std::size_t at_ = 0;
  /// Where the last number starts.
  std::size_t token_ = 0;
  bool is_binary_ = false;
  std::size_t binary_start_ = std::string_view::npos;
  std::uint32_t inputs_ = 0;
  std::uint32_t latches_ = 0;
  std::uint32_t outputs_ = 0;
  std::uint32_t properties_ = 0;
  std::uint32_t gates_ = 0;
  AigerFile file_;
  std::vector<std::uint32_t> definitions_ = {ready};
  std::vector<std::pair<std::uint32_t, std::size_t>> early_uses_;
  std::vector<std::size_t> gate_offsets_;
};

}  // namespace

bool looks_like_aiger(std::string_view start) {
  start = trimmed(start);
  const std::size_t mark = start.starts_with(abc_compact_mark) ? abc_compact_mark.size() : 3;
  if (start.size() < mark + 2 || !(start.starts_with("aag") || start.starts_with("aig")) ||
      !is_space(start[mark])) {
    return false;
  }
  return is_digit(trimmed(start.substr(mark)).front());
}

AigerFile read_aiger(TextStream& stream, Budget& budget) {
  if (trimmed(stream.peek()).starts_with("aig")) {
    return Reader(stream.take_bytes(max_megabytes, budget), stream.name(), budget).read();
  }
  return Reader(Source(stream, max_megabytes, budget).text(), stream.name(), budget).read();
}

}  // namespace haven::circuit
