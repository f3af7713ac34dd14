// Both ends are the same program, so values travel as their bytes. One list of members serves both ways.
#include "portfolio/messages.hpp"

#include <array>
#include <cstring>
#include <type_traits>

namespace haven::portfolio {
namespace {

template <class Value>
concept Plain = std::is_trivially_copyable_v<Value>;

class Encoder {
 public:
  template <Plain Value>
  void operator()(const Value& value) {
    bytes_.resize(bytes_.size() + sizeof value);
    std::memcpy(&bytes_[bytes_.size() - sizeof value], &value, sizeof value);
  }
  void operator()(const std::string& text) {
    (*this)(text.size());
    bytes_ += text;
  }
  void operator()(const Statistics::Counters& counters) {
    (*this)(counters.size());
    for (const auto& [name, count] : counters) {
      (*this)(name);
      (*this)(count);
    }
  }
  void operator()(const std::vector<std::string>& texts) {
    (*this)(texts.size());
    for (const std::string& text : texts) (*this)(text);
  }
  std::string finish() && { return std::move(bytes_); }

 private:
  std::string bytes_;
};

class Decoder {
 public:
  explicit Decoder(std::string_view bytes) : rest_(bytes) {}

  template <Plain Value>
  void operator()(Value& value) {
    const std::string_view bytes = take(sizeof value);
    std::memcpy(&value, bytes.data(), bytes.size());
  }
  void operator()(std::string& text) { text = take(size()); }
  void operator()(Statistics::Counters& counters) {
    for (std::size_t left = size(); left > 0; --left) (*this)(counters[std::string(take(size()))]);
  }
  void operator()(std::vector<std::string>& texts) {
    texts.resize(size());
    for (std::string& text : texts) (*this)(text);
  }
  std::size_t size() {
    std::size_t size = 0;
    (*this)(size);
    return size;
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }

  std::string_view rest_;
};

/// Null if there is no value.
template <class Value, class Coder>
Value* transfer_presence(std::optional<Value>& value, Coder& code) {
  std::array is_present = {value.has_value()};
  code(is_present[0]);
  if (!is_present[0]) return nullptr;
  return value ? &*value : &value.emplace();
}

template <class Coder>
void transfer(Message& message, Coder& code) {
  const auto all = [&](auto&... members) { (code(members), ...); };
  all(message.reached, message.has_answer, message.log_line, message.failure);
  if (auto* refusal = transfer_presence(message.refusal, code))
    all(refusal->message, refusal->line, refusal->column);
  Result* result = transfer_presence(message.result, code);
  if (result == nullptr) return;
  all(result->winner, result->reason, result->engine, result->checked, result->stats, result->explanation,
      result->certificate, result->controller, result->whole_region, result->warnings);
  if (auto* validation = transfer_presence(result->validation, code)) {
    all(validation->agrees, validation->vertices, validation->exact, validation->sampled,
        validation->disagreement);
  }
}

}  // namespace

std::string encode(Message message) {
  Encoder body;
  transfer(message, body);
  Encoder frame;
  frame(std::move(body).finish());
  return std::move(frame).finish();
}

std::optional<Message> take_message(std::string& bytes) {
  if (bytes.size() < sizeof(std::size_t)) return std::nullopt;
  Decoder decoder(bytes);
  const std::size_t frame_size = sizeof(std::size_t) + decoder.size();
  if (bytes.size() < frame_size) return std::nullopt;
  Message message;
  transfer(message, decoder);
  bytes.erase(0, frame_size);
  return message;
}

}  // namespace haven::portfolio
