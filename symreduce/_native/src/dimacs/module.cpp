#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <charconv>

#include "common/arrays.hpp"
#include "dimacs/parser.hpp"

namespace nb = nanobind;
using namespace nb::literals;

namespace symreduce {
namespace {

nb::bytes to_bytes(const std::string& text) { return nb::bytes(text.data(), text.size()); }

void create(DimacsParser* parser, std::uint64_t variables, std::uint64_t clauses, std::uint64_t comment_bytes) {
  if (variables > INT32_MAX) throw std::invalid_argument("literals have 32 bits");
  new (parser) DimacsParser({variables, clauses, comment_bytes});
}

void feed(DimacsParser& parser, const nb::bytes& piece) {
  const std::string_view text(piece.c_str(), piece.size());
  nb::gil_scoped_release release;
  parser.feed(text);
}

nb::dict finish(DimacsParser& parser) {
  DimacsContent content = parser.finish();
  nb::dict result;
  result["header"] = nb::none();
  if (const auto& header = content.header) {
    result["header"] = nb::make_tuple(header->weighted, header->variables, header->clauses, header->top, header->line);
  }
  result["literals"] = to_array(std::move(content.literals));
  result["starts"] = to_array(std::move(content.starts));
  result["weights"] = to_array(std::move(content.weights));
  result["greatest_variable"] = content.greatest_variable;
  result["projection"] = content.projected ? to_array(std::move(content.projection)) : nb::none();
  result["comments"] = to_bytes(content.comments);
  result["comment_places"] = to_array(std::move(content.comment_places));
  result["last_clause_open"] = content.last_clause_open;
  result["first_clause_line"] = content.first_clause_line;
  result["last_clause_line"] = content.last_clause_line;
  return result;
}

template <typename Number>
void append_word(std::string& text, Number number) {
  char word[24];
  char* end = std::to_chars(word, word + sizeof word - 1, number).ptr;
  *end++ = ' ';
  text.append(word, end - word);
}

nb::bytes clause_lines(ArrayIn<std::int32_t> literals, ArrayIn<std::int64_t> starts,
                       std::optional<ArrayIn<Weight>> weights, const std::string& hard, std::size_t first,
                       std::size_t last) {
  check_rows(starts, first, last, literals.size());
  if (weights && weights->size() < last) throw std::invalid_argument("too few weights");
  std::string text;
  {
    nb::gil_scoped_release release;
    for (std::size_t clause = first; clause < last; ++clause) {
      if (weights && (*weights)(clause) == kHard) {
        text.append(hard).push_back(' ');
      } else if (weights) {
        append_word(text, (*weights)(clause));
      }
      for (auto at = starts(clause); at < starts(clause + 1); ++at) append_word(text, literals(at));
      text.append("0\n");
    }
  }
  return to_bytes(text);
}

}  // namespace
}  // namespace symreduce

NB_MODULE(_dimacs, module) {
  using namespace symreduce;
  nb::set_leak_warnings(false);
  module.attr("Fault") = nb::steal(PyErr_NewException("symreduce._native._dimacs.Fault", nullptr, nullptr));
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const DimacsFault& fault) {
          PyErr_SetObject(static_cast<PyObject*>(type), nb::make_tuple(fault.kind, to_bytes(fault.word)).ptr());
        }
      },
      nb::object(module.attr("Fault")).release().ptr());
  nb::class_<DimacsParser>(module, "Parser")
      .def("__init__", &create, "max_variables"_a, "max_clauses"_a, "max_comment_bytes"_a)
      .def("feed", &feed, "piece"_a)
      .def("finish", &finish)
      .def_prop_ro("line", &DimacsParser::line);
  module.def("clause_lines", &clause_lines, "literals"_a, "starts"_a, "weights"_a.none(), "hard"_a, "first"_a,
             "last"_a);
}
