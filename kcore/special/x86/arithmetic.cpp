// Arithmetic on small integers, as small_arithmetic defines it. A word is twice its number, plus one.
#include <bit>

#include "kcore/machine/operations.hpp"
#include "kcore/special/x86/writer.hpp"

namespace kcore::special::x86 {
namespace {

__extension__ using Wide = unsigned __int128;

class Arithmetic {
 public:
  Arithmetic(Writer& writer, const Operation& operation)
      : writer_(writer),
        out_(writer.out),
        operation_(operation),
        op_(operation.op),
        left_(writer.registers.use(operation.a)),
        known_(writer.registers.constant(operation.b)),
        right_(known_ ? Gp() : writer.registers.use(operation.b)),
        result_(writer.registers.define(operation.to)) {}

  void write() {
    switch (op_) {
      case Op::Add:
      case Op::Subtract: return add();
      case Op::Multiply: return multiply(doubled_right());
      case Op::BitAnd:
      case Op::BitOr:
      case Op::BitXor: return combine_bits();
      case Op::ShiftLeft:
      case Op::ShiftRight: return shift();
      default: return known_ && view(*known_).small_value() > 1 ? divide_by(view(*known_).small_value()) : divide();
    }
  }

 private:
  void leave_if(asmjit::InstId jump) { writer_.leave(operation_, jump); }

  Operand short_or_in_rcx(Word word) {
    if (fits_32_bits(word)) return Imm(static_cast<int64_t>(word));
    out_.mov(rcx, word);
    return rcx;
  }

  // The right operand without its tag.
  Operand doubled_right() {
    if (known_) return short_or_in_rcx(*known_ - 1);
    out_.lea(rcx, ptr(right_, -1));
    return rcx;
  }

  void copy_left() {
    if (result_ != left_) out_.mov(result_, left_);
  }

  void add() {
    const Operand doubled = doubled_right();
    copy_left();
    out_.emit(op_ == Op::Add ? Inst::kIdAdd : Inst::kIdSub, result_, doubled);
    leave_if(Inst::kIdJo);
  }

  void multiply(const Operand& doubled) {
    copy_left();
    out_.sar(result_, 1);
    doubled.isImm() ? out_.imul(result_, result_, doubled.as<Imm>()) : out_.imul(result_, rcx);
    leave_if(Inst::kIdJo);
    out_.inc(result_);
  }

  void combine_bits() {
    Operand other = doubled_right();
    if (op_ == Op::BitAnd && other.isImm()) other = Imm(static_cast<int64_t>(*known_));
    if (op_ == Op::BitAnd && !other.isImm()) out_.inc(rcx);
    copy_left();
    out_.emit(op_ == Op::BitAnd ? Inst::kIdAnd : op_ == Op::BitOr ? Inst::kIdOr : Inst::kIdXor, result_, other);
  }

  void shift() {
    out_.emit(Inst::kIdMov, rcx, known_ ? Operand(Imm(*known_)) : right_);
    out_.cmp(rcx, small_word(kLongestShift));
    leave_if(Inst::kIdJa);
    out_.shr(ecx, 1);
    if (op_ == Op::ShiftRight) {
      copy_left();
      out_.sar(result_, cl);
    } else {
      out_.mov(eax, 1);
      out_.shl(rax, cl);
      out_.lea(result_, ptr(left_, -1));
      out_.imul(result_, rax);
      leave_if(Inst::kIdJo);
    }
    out_.or_(result_, 1);
  }

  // Of two doubled numbers, the quotient is the true one and the remainder is doubled.
  void divide() {
    if (const Operand doubled = doubled_right(); doubled.isImm()) out_.mov(rcx, doubled.as<Imm>());
    out_.test(rcx, rcx);
    leave_if(Inst::kIdJle);
    out_.lea(rax, ptr(left_, -1));
    out_.cqo();
    out_.idiv(rcx);
    give_quotient_or_remainder();
  }

  // A multiplication by the reciprocal, after Granlund and Montgomery.
  void divide_by(int64_t divisor) {
    const auto bits = std::bit_width(static_cast<uint64_t>(divisor - 1));
    if (std::has_single_bit(static_cast<uint64_t>(divisor)) && (op_ == Op::Quotient || op_ == Op::Modulo)) {
      const Operand mask = short_or_in_rcx(small_word(divisor - 1));
      copy_left();
      op_ == Op::Modulo ? out_.emit(Inst::kIdAnd, result_, mask) : out_.sar(result_, bits);
      out_.or_(result_, 1);
      return;
    }
    constexpr int kMagnitudeBits = 62;
    out_.lea(rcx, ptr(left_, -1));
    out_.mov(rax, static_cast<Word>((Wide{1} << (kMagnitudeBits + bits)) / divisor) + 1);
    out_.imul(rdx, rax, rcx);
    out_.sar(rdx, bits - 1);
    out_.mov(rax, rcx);
    out_.shr(rax, 63);
    out_.add(rax, rdx);
    if (op_ != Op::Divide) {
      out_.mov(rdx, -2 * divisor);
      out_.imul(rdx, rax);
      out_.add(rdx, rcx);
      if (op_ == Op::Modulo) out_.mov(rcx, 2 * divisor);
    }
    give_quotient_or_remainder();
  }

  // From the quotient towards zero in rax, the doubled remainder in rdx and the doubled divisor in rcx.
  void give_quotient_or_remainder() {
    if (op_ == Op::Quotient) {
      out_.sar(rdx, 63);
      out_.add(rax, rdx);
    } else if (op_ == Op::Modulo) {
      out_.add(rcx, rdx);
      out_.test(rdx, rdx);
      out_.cmovs(rdx, rcx);
    }
    out_.lea(result_, op_ == Op::Divide || op_ == Op::Quotient ? ptr(rax, rax, 0, 1) : ptr(rdx, 1));
  }

  Writer& writer_;
  Assembler& out_;
  const Operation& operation_;
  Op op_;
  Gp left_;
  std::optional<Word> known_;  // the right operand, if it is a constant
  Gp right_;
  Gp result_;
};

}  // namespace

void write_arithmetic(Writer& writer, const Operation& operation) { Arithmetic(writer, operation).write(); }

}  // namespace kcore::special::x86
