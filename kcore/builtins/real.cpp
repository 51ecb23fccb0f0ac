#include "kcore/builtins/real.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

#include "kcore/builtins/literals.hpp"

namespace kcore {
namespace {

constexpr int64_t kMaxPrecision = 1 << 16;
constexpr int64_t kMaxExponentBits = 24;

template <class T>
std::string_view bytes_of(const T& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

std::string_view payload(const Term& number) { return number.bytes().substr(sizeof(FloatFormat)); }

int64_t number_in(std::string_view digits) {
  int64_t value = -1;
  const char* end = digits.data() + digits.size();
  return std::from_chars(digits.data(), end, value).ptr == end ? value : -1;
}

// Takes the suffix off a literal.
std::optional<FloatFormat> take_format(std::string_view& token) {
  const size_t start = token.find_first_of("pP");
  if (start != std::string_view::npos) {
    const std::string_view suffix = token.substr(start + 1);
    const size_t split = suffix.find_first_of("xX");
    if (split == std::string_view::npos) return std::nullopt;
    token = token.substr(0, start);
    return FloatFormat::make(number_in(suffix.substr(0, split)), number_in(suffix.substr(split + 1)));
  }
  const bool is_single = token.ends_with('f') || token.ends_with('F');
  if (is_single || token.ends_with('d') || token.ends_with('D')) token.remove_suffix(1);
  return is_single ? kSingle : kDouble;
}

std::string suffix_of(FloatFormat format) {
  if (format == kDouble) return "";
  return format == kSingle ? "f" : fmt::format("p{}x{}", format.precision, format.exponent_bits);
}

// The magnitude is 0.DIGITS times ten to the `exponent`.
struct Decimal {
  std::string digits;
  mpfr_exp_t exponent = 0;

  // A `count` of 0 means as many digits as any number of this precision needs.
  Decimal(mpfr_srcptr value, size_t count) {
    char* text = mpfr_get_str(nullptr, &exponent, 10, count, value, MPFR_RNDN);
    digits = text + (text[0] == '-' ? 1 : 0);
    mpfr_free_str(text);
  }

  std::string as_k() const { return fmt::format("0.{}e{}", digits, exponent); }

  std::string readable() const {
    std::string text = digits.substr(0, digits.find_last_not_of('0') + 1);
    if (text.empty()) return "0.0";
    const bool is_plain = exponent > -5 && exponent <= 16;
    if (is_plain && exponent <= 0) return "0." + std::string(-exponent, '0') + text;
    const size_t point = is_plain ? exponent : 1;
    text.resize(std::max(text.size(), point + 1), '0');
    return text.insert(point, ".") + (is_plain ? "" : fmt::format("e{}", exponent - 1));
  }
};

// The fewest digits that read back as the number. Past those of a quadruple, trying is not worth the time.
std::string shortest_text(const Term& number, mpfr_srcptr value, const std::string& sign, const std::string& suffix) {
  for (size_t count = 1; count <= 36; ++count) {
    std::string text = sign + Decimal(value, count).readable() + suffix;
    if (parse_float_literal(text) == number) return text;
  }
  return sign + Decimal(value, 0).readable() + suffix;
}

}  // namespace

std::optional<FloatFormat> FloatFormat::make(int64_t precision, int64_t exponent_bits) {
  if (precision < 2 || precision > kMaxPrecision || exponent_bits < 2 || exponent_bits > kMaxExponentBits) {
    return std::nullopt;
  }
  return FloatFormat{static_cast<uint32_t>(precision), static_cast<uint32_t>(exponent_bits)};
}

FloatFormat format_of(const Term& number) {
  FloatFormat format{};
  std::memcpy(&format, number.bytes().data(), sizeof format);
  return format;
}

Term make_double(double value) {
  const struct {
    FloatFormat format;
    double value;
  } stored{kDouble, std::isnan(value) ? std::numeric_limits<double>::quiet_NaN() : value};
  return Term::blob(SymbolId::Float, bytes_of(stored));
}

std::optional<double> as_double(const Term& number) {
  if (format_of(number) != kDouble) return std::nullopt;
  double value = 0;
  std::memcpy(&value, payload(number).data(), sizeof value);
  return value;
}

Real::Real(FloatFormat format) : format_(format) { mpfr_init2(value_, format.precision); }

Real::Real(const Term& number) : Real(format_of(number)) {
  if (const std::optional<double> value = as_double(number)) {
    mpfr_set_d(value_, *value, MPFR_RNDN);
  } else {
    mpfr_set_str(value_, std::string(payload(number)).c_str(), 0, MPFR_RNDN);
  }
}

Term Real::term(int rounding) {
  // MPFR writes a number as 0.1xxx times a power of two, and its range of exponents is global.
  const mpfr_exp_t old_min = mpfr_get_emin();
  const mpfr_exp_t old_max = mpfr_get_emax();
  mpfr_set_emin(3 - format_.max_exponent() - format_.precision);
  mpfr_set_emax(format_.max_exponent() + 1);
  mpfr_subnormalize(value_, mpfr_check_range(value_, rounding, MPFR_RNDN), MPFR_RNDN);
  mpfr_set_emin(old_min);
  mpfr_set_emax(old_max);
  if (format_ == kDouble) return make_double(mpfr_get_d(value_, MPFR_RNDN));
  return Term::blob(SymbolId::Float, std::string(bytes_of(format_)) + format_real("%Ra", value_));
}

std::string format_real(const char* conversion, mpfr_srcptr value) {
  std::string text(std::max(0, mpfr_snprintf(nullptr, 0, conversion, value)), '\0');
  mpfr_snprintf(text.data(), text.size() + 1, conversion, value);
  return text;
}

std::optional<Term> parse_float_literal(std::string_view token) {
  const std::optional<FloatFormat> format = take_format(token);
  const bool is_named = token == "NaN" || token.ends_with("Infinity");
  if (!format || token.empty() || (!is_named && token.find_first_not_of("0123456789.eE+-") != std::string_view::npos)) {
    return std::nullopt;
  }
  const std::string text(token);
  Real number(*format);
  char* end = nullptr;
  const int rounding = mpfr_strtofr(number.get(), text.c_str(), &end, 10, MPFR_RNDN);
  if (end != text.c_str() + text.size()) return std::nullopt;
  return number.term(rounding);
}

std::string float_text(const Term& number, Spelling spelling) {
  Real real(number);
  const mpfr_srcptr value = real.get();
  const std::string suffix = suffix_of(format_of(number));
  if (mpfr_nan_p(value)) return "NaN" + suffix;
  const std::string sign = mpfr_signbit(value) ? "-" : "";
  if (mpfr_inf_p(value)) return sign + "Infinity" + suffix;
  if (spelling == Spelling::AsK) return sign + Decimal(value, 0).as_k() + suffix;
  return shortest_text(number, value, sign, suffix);
}

}  // namespace kcore
