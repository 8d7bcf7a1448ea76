#include "dimacs/parser.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace symreduce {
namespace {

constexpr std::size_t kLongestWord = 64, kLongestHeader = 1 << 16;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF", kNoBreakSpace = "\xC2\xA0";

bool ends_line(char letter) { return letter == '\n' || letter == '\r'; }
bool is_space(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r') || letter == '\x1a'; }
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool all_digits(std::string_view word) { return !word.empty() && std::all_of(word.begin(), word.end(), is_digit); }
bool starts_with(std::string_view word, std::string_view start) { return word.substr(0, start.size()) == start; }

[[noreturn]] void fail(const char* kind, std::string_view word = {}) {
  throw DimacsFault{kind, std::string(word.substr(0, kLongestWord))};
}

// The value of a row of digits, unless it needs more than 64 bits.
std::optional<std::uint64_t> value_of(std::string_view digits) {
  std::uint64_t value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) return std::nullopt;
  return value;
}

// Removes the first word from the text and returns it. It is empty if there is none.
std::string_view next_word(std::string_view& text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  const std::string_view word = text.substr(0, std::find_if(text.begin(), text.end(), is_space) - text.begin());
  text.remove_prefix(word.size());
  return word;
}

// The word with its ASCII letters in lower case.
std::string folded(std::string_view word) {
  std::string result(word);
  for (char& letter : result) letter += letter >= 'A' && letter <= 'Z' ? 'a' - 'A' : 0;
  return result;
}

}  // namespace

void DimacsParser::feed(std::string_view text) {
  const char* const end = text.data() + text.size();
  for (const char* at = text.data(); at < end;) {
    if (ends_line(*at)) {
      end_line();
      line_ += *at == '\r' || !after_return_;
      after_return_ = *at++ == '\r';
      continue;
    }
    after_return_ = false;
    if (kind_ > Line::kWords) {
      at = take_rest_of_line(at, end);
    } else if (!is_space(*at)) {
      at = take_word(at, end);
    } else if (word_.empty()) {
      ++at;
    } else {
      end_word();  // the space stays, since the word may have opened a comment
    }
  }
}

DimacsContent DimacsParser::finish() {
  end_line();
  if (in_clause_) {
    content_.last_clause_open = true;
    end_clause();
  }
  return std::exchange(content_, {});
}

const char* DimacsParser::take_word(const char* at, const char* end) {
  if (word_.empty()) {
    // Nearly every word is a literal that lies whole within the piece.
    const char* const digits = at + (*at == '-');
    const char* const latest = digits + std::min<std::ptrdiff_t>(end - digits, 18);
    const char* past = digits;
    std::uint64_t value = 0;
    while (past < latest && is_digit(*past)) value = value * 10 + (*past++ - '0');
    if (past > digits && past < end && is_space(*past) && !expects_weight() && !ended_) {
      kind_ = Line::kWords;
      read_literal(value, digits > at, {at, std::size_t(past - at)});
      return past + (*past == ' ');
    }
  }
  word_.push_back(*at);
  if (word_ == kByteOrderMark) {
    word_.clear();
  } else if (kind_ == Line::kBlank && (word_ == "c" || word_ == "```")) {
    kind_ = word_ == "c" ? Line::kComment : Line::kIgnored;
    rest_ = std::exchange(word_, {});
  } else if (word_.size() >= 2 && std::string_view(word_).substr(word_.size() - 2) == kNoBreakSpace) {
    word_.resize(word_.size() - 2);
    end_word();
  } else if (word_.size() > kLongestWord) {
    fail(all_digits(std::string_view(word_).substr(1)) ? "long number" : "stray word", word_);
  }
  return at + 1;
}

const char* DimacsParser::take_rest_of_line(const char* at, const char* end) {
  const char* const past = std::find_if(at, end, ends_line);
  if (std::find(at, past, '\0') != past) fail("stray word", {"\0", 1});
  if (kind_ != Line::kIgnored) rest_.append(at, past);
  if (kind_ == Line::kHeader && rest_.size() > kLongestHeader) fail("bad header", rest_);
  if (kind_ == Line::kComment && content_.comments.size() + rest_.size() > limits_.comment_bytes) fail("comment limit");
  return past;
}

void DimacsParser::end_word() {
  if (!word_.empty()) read_word(word_);
  word_.clear();
}

void DimacsParser::end_line() {
  end_word();
  if (kind_ == Line::kComment) read_comment();
  if (kind_ == Line::kHeader) read_header();
  kind_ = Line::kBlank;
}

void DimacsParser::read_word(std::string_view word) {
  const bool first = std::exchange(kind_, Line::kWords) == Line::kBlank;
  const std::string_view digits = word.substr(word[0] == '-' || word[0] == '+');
  if (word == "c" || (first && word == "C")) {
    kind_ = Line::kComment;
    rest_ = "c";
  } else if (ended_) {
    if (word != "0") fail("after the end", word);
  } else if (word == "%" && !in_clause_) {
    ended_ = true;
  } else if (first && (word == "p" || word == "P")) {
    kind_ = Line::kHeader;
    rest_ = "p";
  } else if (expects_weight() && (word == "h" || all_digits(digits))) {
    read_weight(word);
  } else if (all_digits(digits)) {
    read_literal(value_of(digits).value_or(UINT64_MAX), word[0] == '-', word);
  } else {
    fail(first ? "stray line" : "stray word", word);
  }
}

void DimacsParser::read_weight(std::string_view word) {
  if (word[0] == '-') fail(content_.header ? "negative weight" : "no header", word);
  if (content_.first_clause_line == 0) content_.first_clause_line = line_;
  content_.last_clause_line = line_;
  in_clause_ = true;
  if (word == "h") return content_.weights.push_back(kHard);
  const std::optional<Weight> weight = value_of(word.substr(word[0] == '+'));
  const bool hard = weight && content_.header && content_.header->top && *weight >= *content_.header->top;
  if (!hard && (!weight || *weight > Weight(INT64_MAX))) fail("weight limit", word);
  content_.weights.push_back(hard ? kHard : *weight);
}

void DimacsParser::read_literal(std::uint64_t variable, bool negated, std::string_view word) {
  content_.last_clause_line = line_;
  if (variable == 0) {
    if (negated) fail("stray word", word);
    return end_clause();
  }
  if (variable > limits_.variables) fail("variable limit", word);
  const auto number = std::int32_t(variable);
  content_.greatest_variable = std::max(content_.greatest_variable, number);
  content_.literals.push_back(negated ? -number : number);
  in_clause_ = true;
}

void DimacsParser::end_clause() {
  if (content_.starts.size() > limits_.clauses) fail("clause limit");
  content_.starts.push_back(content_.literals.size());
  in_clause_ = false;
}

void DimacsParser::read_header() {
  if (content_.header) fail("second header", rest_);
  if (!content_.weights.empty()) fail("late header", rest_);
  for (std::size_t at = 0; (at = rest_.find(kNoBreakSpace, at)) != std::string::npos;) rest_.replace(at, 2, "  ");
  std::string_view text = std::string_view(rest_).substr(1);
  const std::string format = folded(next_word(text));
  if (format != "cnf" && format != "wcnf") {
    if (format.empty() || is_digit(format[0])) fail("bad header", rest_);
    fail("other format", format);
  }
  weighted_ = format == "wcnf";
  std::vector<std::string_view> numbers;
  for (std::string_view word; !(word = next_word(text)).empty() && word != "c"; numbers.push_back(word)) {
    if (!all_digits(word)) fail("bad header", rest_);
  }
  if (numbers.size() < 2 || numbers.size() > 3) fail("bad header", rest_);
  DimacsHeader header{weighted_, value_of(numbers[0]).value_or(UINT64_MAX), value_of(numbers[1]).value_or(UINT64_MAX),
                      std::nullopt, line_};
  if (header.variables > limits_.variables) fail("variable limit", numbers[0]);
  if (header.clauses > limits_.clauses) fail("clause limit", numbers[1]);
  // In a CNF, a third number counts the projected variables, which comments list.
  if (weighted_ && numbers.size() == 3 && !(header.top = value_of(numbers[2]))) fail("weight limit", numbers[2]);
  content_.header = header;
  std::fill(content_.comment_places.begin(), content_.comment_places.end(), -1);
}

void DimacsParser::read_comment() {
  rest_.erase(std::remove(rest_.begin(), rest_.end(), '\x1a'), rest_.end());
  content_.comments.append(rest_).push_back('\n');
  if (content_.comments.size() > limits_.comment_bytes) fail("comment limit");
  content_.comment_places.push_back(content_.starts.size() - 1);

  for (std::size_t at = 0; (at = rest_.find(kNoBreakSpace, at)) != std::string::npos;) rest_.replace(at, 2, "  ");
  std::string_view text = rest_;
  if (next_word(text) != "c") return;
  std::string_view keyword = next_word(text);
  if (keyword == "weights") {
    const std::string_view first = next_word(text);
    const bool is_number = !first.empty() && first.find_first_not_of("0123456789.+-eE/") == std::string_view::npos;
    if (is_number && std::any_of(first.begin(), first.end(), is_digit)) fail("literal weights", rest_);
    return;
  }
  if (keyword == "p") {
    keyword = next_word(text);
    if (keyword != "show" && keyword != "weight") return;
  } else if (keyword != "ind") {
    return;
  }
  std::string_view word = next_word(text);
  if (word.empty() || !all_digits(word.substr(starts_with(word, "-")))) return;  // prose that starts the same way
  if (keyword == "weight") fail("literal weights", rest_);
  content_.projected = true;
  for (; !word.empty() && word != "c"; word = next_word(text)) {
    if (!all_digits(word)) fail("bad projection", word);
    const std::uint64_t variable = value_of(word).value_or(UINT64_MAX);
    if (variable > limits_.variables) fail("variable limit", word);
    if (variable > 0) content_.projection.push_back(variable);
    content_.greatest_variable = std::max(content_.greatest_variable, std::int32_t(variable));
  }
}

}  // namespace symreduce
