#include "base/certificate_json.hpp"

#include <fmt/core.h>

#include <limits>
#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace haven {

using Json = nlohmann::ordered_json;

struct JsonValue::Document {
  const Source* source;
  Json root;
};

namespace {

constexpr int format_version = 1;
constexpr std::size_t max_nesting = 32;
constexpr std::size_t max_members = 1000;

/// Calls `visit(offset, depth, is_key)` at each key and value, in the order of the text, until it returns
/// false. The JSON library keeps no positions, so they are found again this way.
template <class Visit>
void scan(std::string_view text, Visit visit) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at++;
    const char c = text[start];
    if ((c == ']' || c == '}') && depth > 0) --depth;
    if (is_space(c) || c == ',' || c == ':' || c == ']' || c == '}') continue;
    bool is_key = false;
    if (c == '"') {
      while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
      at = text.find_first_not_of(" \t\n", at + 1);
      is_key = at < text.size() && text[at] == ':';
    } else if (c != '[' && c != '{') {
      at = text.find_first_of(" \t\n,]}[{\"", at);
    }
    if (!visit(start, depth, is_key)) return;
    if (c == '[' || c == '{') ++depth;
  }
}

/// The library recurses on nesting, and searches an object's members one by one.
void enforce_limits(const Source& source, Budget& budget) {
  std::vector<std::size_t> members(max_nesting + 2);
  scan(source.text(), [&](std::size_t offset, std::size_t depth, bool is_key) {
    budget.poll();
    if (depth > max_nesting) {
      source.fail(offset, fmt::format("nested deeper than the limit of {}", max_nesting));
    }
    members[depth + 1] = 0;
    if (is_key && ++members[depth] > max_members) {
      source.fail(offset, fmt::format("an object has more keys than the limit of {}", max_members));
    }
    return true;
  });
}

/// Adds to `count` the values that come before `wanted` in the text.
bool count_values_before(const Json& value, const Json* wanted, std::size_t& count) {
  if (&value == wanted) return true;
  ++count;
  return value.is_structured() && std::ranges::any_of(value, [&](const Json& item) {
           return count_values_before(item, wanted, count);
         });
}

Json parse(const Source& source, Budget& budget) {
  enforce_limits(source, budget);
  try {
    return Json::parse(source.text());
  } catch (const Json::parse_error& error) {
    if (error.byte > source.end()) source.fail(source.end(), "the JSON text ends too early");
    source.fail(error.byte - 1, "this is not valid JSON");
  } catch (const Json::out_of_range&) {
    source.fail(0, "a number in this JSON text is too large");
  }
}

}  // namespace

bool JsonValue::has(const std::string& key) const { return value_->contains(key); }

JsonValue JsonValue::at(const std::string& key) const {
  if (!has(key)) fail(fmt::format("expected an object with the key \"{}\"", key));
  return {*document_, value_->at(key)};
}

std::vector<JsonValue> JsonValue::items() const {
  if (!value_->is_array()) fail("expected a list");
  std::vector<JsonValue> items;
  items.reserve(value_->size());
  for (const Json& item : *value_) items.push_back({*document_, item});
  return items;
}

std::vector<JsonValue> JsonValue::items(std::size_t count, std::string_view shape) const {
  if (!value_->is_array() || value_->size() != count) fail(fmt::format("expected {}", shape));
  return items();
}

bool JsonValue::is_null() const { return value_->is_null(); }

bool JsonValue::is_text() const { return value_->is_string(); }

const std::string& JsonValue::text() const {
  if (!is_text()) fail("expected a string");
  return value_->get_ref<const std::string&>();
}

std::int64_t JsonValue::integer() const {
  if (!value_->is_number_integer()) fail("expected an integer");
  if (value_->is_number_unsigned() &&
      value_->get<std::uint64_t>() > std::numeric_limits<std::int64_t>::max()) {
    fail("this number is too large");
  }
  return value_->get<std::int64_t>();
}

void JsonValue::fail(std::string_view message) const {
  std::size_t before = 0;
  count_values_before(document_->root, value_, before);
  std::size_t position = 0;
  scan(document_->source->text(), [&](std::size_t offset, std::size_t /*depth*/, bool is_key) {
    position = offset;
    return is_key || before-- > 0;
  });
  document_->source->fail(position, message);
}

CertificateReader::CertificateReader(const Source& source, Budget& budget)
    : document_(
          std::make_shared<const JsonValue::Document>(JsonValue::Document{&source, parse(source, budget)})) {
  const JsonValue format = root().at("format");
  if (format.integer() != format_version) {
    format.fail(fmt::format("this haven reads certificates of format {} only", format_version));
  }
}

JsonValue CertificateReader::root() const { return {*document_, document_->root}; }

int JsonValue::player() const {
  if (integer() != 0 && integer() != 1) fail("the winner must be 0 or 1");
  return static_cast<int>(integer());
}

std::string certificate_opening(std::string_view kind, std::optional<int> winner) {
  return fmt::format(R"({{"format": {}, "kind": "{}", "winner": {})", format_version, kind,
                     winner ? std::to_string(*winner) : "null");
}

std::string json_string(std::string_view text) {
  return Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace haven
