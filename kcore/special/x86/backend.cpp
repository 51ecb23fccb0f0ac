// Blocks as x86-64 code. Each action has a short common case in line, and calls a routine for the rest.
#include "kcore/special/runtime.hpp"

#if defined(KRUN_ASMJIT) && defined(__x86_64__) && !defined(_WIN32)

#include <asmjit/x86.h>

#include <cstddef>
#include <functional>

#include "kcore/special/anchor.hpp"
#include "kcore/special/x86/registers.hpp"
#include "kcore/term/heap.hpp"

namespace kcore::special {
namespace {

namespace x86 = asmjit::x86;
using asmjit::Imm;
using x86::eax;
using x86::rax;
using x86::rcx;
using x86::rdx;

constexpr int32_t kWordBytes = sizeof(Word);
constexpr int32_t kFieldsOffset = sizeof(Node);
constexpr int32_t kDenseLimitOffset = sizeof(Node);
constexpr int32_t kDenseOffset = sizeof(Node) + sizeof(uint64_t);

x86::Mem field_of(const x86::Gp& node, Word index) {
  return x86::qword_ptr(node, kFieldsOffset + kWordBytes * static_cast<int32_t>(index));
}
x86::Mem references_of(const x86::Gp& node) { return x86::dword_ptr(node, offsetof(Node, references)); }
x86::Mem size_of(const x86::Gp& node) { return x86::dword_ptr(node, offsetof(Node, size)); }
x86::Mem free_list(Word fields) {
  return x86::qword_ptr(kFreeNodes, kWordBytes * static_cast<int32_t>(kHeaderWords + fields));
}
x86::Mem operand(Word index) {
  return x86::qword_ptr(kRuntime, static_cast<int32_t>(offsetof(Runtime, operands) + kWordBytes * index));
}

#ifdef KRUN_SANITIZE
constexpr bool is_pooled(Word) { return false; }
#else
constexpr bool is_pooled(Word fields) { return kHeaderWords + fields <= kPooledWords; }
#endif

class BlockCompiler {
 public:
  BlockCompiler(x86::Assembler& out, const Block& block, const Exit& entry, size_t slot_count, const void* caller)
      : out_(out),
        block_(block),
        entry_(entry),
        slot_count_(slot_count),
        caller_(caller),
        registers_(out, block),
        start_(out.newLabel()) {}

  void compile() {
    out_.bind(start_);
    for (const Operation& operation : block_.operations) {
      compile(operation);
      registers_.advance();
    }
    for (const std::function<void()>& emit : rare_paths_) emit();
  }

 private:
  using Label = asmjit::Label;

  // Code for after the block, which comes back to the label that `resume` gives next.
  Label rarely(std::function<void()> emit, const Label& resume) {
    const Label label = out_.newLabel();
    rare_paths_.emplace_back([this, label, resume, emit = std::move(emit)] {
      out_.bind(label);
      emit();
      if (resume.isValid()) out_.jmp(resume);
    });
    return label;
  }

  void jump_to(const Exit* exit) {
    out_.mov(rax, Imm(exit));
    out_.jmp(x86::qword_ptr(rax));
  }
  Label exit_of(const Operation& operation) {
    return rarely([this, exit = operation.exit] { jump_to(exit); }, {});
  }

  // The result is in rax. Only the scratch registers change.
  void call(Routine routine, const asmjit::Operand& first, const asmjit::Operand& second) {
    out_.emit(x86::Inst::kIdMov, rdx, first);
    out_.emit(x86::Inst::kIdMov, rcx, second);
    out_.mov(rax, Imm(reinterpret_cast<void*>(routine)));
    out_.call(Imm(caller_));
  }

  x86::Mem location(Word index) const {
    if (index < slot_count_) return x86::qword_ptr(kSlots, kWordBytes * static_cast<int32_t>(index));
    return x86::qword_ptr(kRuntime,
                          static_cast<int32_t>(offsetof(Runtime, arguments) + kWordBytes * (index - slot_count_)));
  }

  void store(const x86::Mem& target, Register value) {
    out_.emit(x86::Inst::kIdMov, target, registers_.source(value, rax));
  }

  void compile(const Operation& operation) {
    switch (operation.action) {
      case Action::Constant: break;  // it is written where it is used
      case Action::GuardEqual:
      case Action::GuardUnequal:
      case Action::GuardLess:
      case Action::GuardAtMost:
      case Action::GuardSmall:
      case Action::GuardImmediate:
      case Action::GuardNode:
      case Action::GuardShape:
      case Action::GuardSteps: return guard(operation);
      case Action::Add:
      case Action::Subtract:
      case Action::Multiply:
      case Action::Divide:
      case Action::Remainder: return arithmetic(operation);
      case Action::LoadStored: out_.mov(registers_.define(operation.to), location(operation.location)); break;
      case Action::LoadField: {
        const x86::Gp node = registers_.use(operation.a);
        out_.mov(registers_.define(operation.to), field_of(node, operation.position));
        break;
      }
      case Action::Find: return find(operation);
      case Action::Call:
        call(routines::call, Imm(operation.callee), Imm(0));
        out_.test(rax, rax);
        out_.jz(exit_of(operation));
        out_.mov(registers_.define(operation.to), rax);
        break;
      case Action::SetOperand: return store(operand(operation.position), operation.a);
      case Action::Allocate: return allocate(operation);
      case Action::SetField: return store(field_of(registers_.use(operation.a), operation.position), operation.b);
      case Action::SetLength: return set_length(registers_.use(operation.a), registers_.use(operation.b));
      case Action::Retain:
      case Action::Release: return count_reference(operation);
      case Action::Open: return open(registers_.use(operation.a), operation.field_count);
      case Action::Defer: return call(routines::defer, registers_.use(operation.a), Imm(0));
      case Action::ReleaseDeferred: {
        const Label done = out_.newLabel();
        out_.cmp(x86::qword_ptr(kRuntime, offsetof(Runtime, has_deferred)), 0);
        out_.jne(rarely([this] { call(routines::release_deferred, Imm(0), Imm(0)); }, done));
        out_.bind(done);
        break;
      }
      case Action::Put: return put(operation);
      case Action::Remove: return call(routines::remove, registers_.use(operation.a), Imm(operation.location));
      case Action::Store: return store(location(operation.location), operation.a);
      case Action::Jump:
        out_.sub(kStepsLeft, operation.steps);
        if (operation.exit != &entry_) return jump_to(operation.exit);
        out_.jmp(start_);
        break;
    }
  }

  void guard(const Operation& operation) {
    const Label exit = exit_of(operation);
    if (operation.action == Action::GuardSteps) {
      out_.cmp(kStepsLeft, operation.steps);
      out_.jb(exit);
      return;
    }
    const x86::Gp a = registers_.use(operation.a);
    switch (operation.action) {
      case Action::GuardSmall:
        out_.test(a.r8(), 1);
        out_.jz(exit);
        return;
      case Action::GuardImmediate: out_.cmp(a.r32(), static_cast<int32_t>(immediate(operation.symbol))); break;
      case Action::GuardNode:
        out_.test(a.r8(), 3);
        out_.jnz(exit);
        out_.cmp(x86::dword_ptr(a, offsetof(Node, symbol)), index_of(operation.symbol));
        break;
      case Action::GuardShape: out_.cmp(size_of(a), index_of(operation.shape)); break;
      default: out_.emit(x86::Inst::kIdCmp, a, registers_.source(operation.b, rax));
    }
    switch (operation.action) {
      case Action::GuardUnequal: out_.je(exit); break;
      case Action::GuardLess: out_.jge(exit); break;
      case Action::GuardAtMost: out_.jg(exit); break;
      default: out_.jne(exit);
    }
  }

  void arithmetic(const Operation& operation) {
    const Label exit = exit_of(operation);
    const x86::Gp a = registers_.use(operation.a);
    const std::optional<Word> known = registers_.constant(operation.b);
    const bool is_short = known && fits_32_bits(*known - 1);
    // The right operand without its tag: twice its value.
    asmjit::Operand doubled = rcx;
    if (is_short) {
      doubled = Imm(static_cast<int64_t>(*known - 1));
    } else {
      out_.lea(rcx, x86::ptr(registers_.use(operation.b), -1));
    }
    if (operation.action == Action::Divide || operation.action == Action::Remainder)
      return divide(operation, a, doubled, exit);
    const x86::Gp result = registers_.define(operation.to);
    if (result != a) out_.mov(result, a);
    if (operation.action == Action::Multiply) {
      out_.sar(result, 1);
      if (is_short) out_.mov(rcx, doubled.as<Imm>());
      out_.imul(result, rcx);
      out_.jo(exit);
      out_.inc(result);
    } else {
      out_.emit(operation.action == Action::Add ? x86::Inst::kIdAdd : x86::Inst::kIdSub, result, doubled);
      out_.jo(exit);
    }
  }

  // Of two doubled numbers, the quotient is the true one and the remainder is doubled.
  void divide(const Operation& operation, const x86::Gp& dividend, const asmjit::Operand& doubled, const Label& exit) {
    if (doubled.isImm()) {
      out_.mov(rcx, doubled.as<Imm>());
    } else {
      out_.test(rcx, rcx);
      out_.jle(exit);
    }
    out_.lea(rax, x86::ptr(dividend, -1));
    out_.cqo();
    out_.idiv(rcx);
    out_.lea(registers_.define(operation.to),
             operation.action == Action::Divide ? x86::ptr(rax, rax, 0, 1) : x86::ptr(rdx, 1));
  }

  // Leaves in rax the address of the entry for a small integer in a table's array.
  void address_entry(const x86::Gp& table, const x86::Gp& key, const Label& otherwise) {
    out_.mov(rax, key);
    out_.sar(rax, 1);
    out_.cmp(rax, x86::qword_ptr(table, kDenseLimitOffset));
    out_.jae(otherwise);
    out_.mov(rcx, x86::qword_ptr(table, kDenseOffset));
  }

  void find(const Operation& operation) {
    const x86::Gp table = registers_.use(operation.a);
    const x86::Gp key = registers_.use(operation.b);
    const x86::Gp result = registers_.define(operation.to);
    const auto slowly = [=, this] {
      call(routines::find, table, key);
      out_.mov(result, rax);
    };
    if (!operation.key_is_index) return slowly();
    const Label done = out_.newLabel();
    address_entry(table, key, rarely(slowly, done));
    out_.mov(result, x86::qword_ptr(rcx, rax, 3));
    out_.bind(done);
  }

  void put(const Operation& operation) {
    const x86::Gp key = registers_.use(operation.a);
    const x86::Gp value = registers_.use(operation.b);
    const auto slowly = [=, this, slot = operation.location] {
      out_.mov(operand(0), slot);
      call(routines::put, key, value);
    };
    if (!operation.key_is_index) return slowly();
    const Label done = out_.newLabel();
    const Label write = out_.newLabel();
    const Label slow = rarely(slowly, done);
    const x86::Mem entry = x86::qword_ptr(rcx, rax, 3);
    out_.mov(rdx, location(operation.location));
    out_.cmp(x86::qword_ptr(rdx), 1);  // one reference, and no hash to forget
    out_.jne(slow);
    address_entry(rdx, key, slow);
    out_.test(x86::byte_ptr(rcx, rax, 3), 3);
    out_.jz(rarely(
        [=, this] {
          out_.cmp(entry, 0);
          out_.jne(slow);
          out_.inc(size_of(rdx));
        },
        write));
    out_.bind(write);
    out_.mov(entry, value);
    out_.bind(done);
  }

  void allocate(const Operation& operation) {
    const x86::Gp node = registers_.define(operation.to);
    const auto slowly = [=, this, fields = operation.field_count] {
      call(routines::allocate, Imm(fields), Imm(0));
      out_.mov(node, rax);
    };
    if (is_pooled(operation.field_count)) {
      const Label done = out_.newLabel();
      out_.mov(node, free_list(operation.field_count));
      out_.test(node, node);
      out_.jz(rarely(slowly, done));
      out_.mov(rax, x86::qword_ptr(node));
      out_.mov(free_list(operation.field_count), rax);
      out_.bind(done);
    } else {
      slowly();
    }
    out_.mov(x86::qword_ptr(node), 1);
    out_.mov(rax, Word{operation.header.size} << 32 | index_of(operation.header.symbol));
    out_.mov(x86::qword_ptr(node, offsetof(Node, symbol)), rax);
  }

  void set_length(const x86::Gp& link, const x86::Gp& rest) {
    const Label done = out_.newLabel();
    out_.mov(eax, 1);
    out_.test(rest.r8(), 3);
    out_.jnz(done);
    out_.add(eax, size_of(rest));
    out_.bind(done);
    out_.mov(size_of(link), eax);
  }

  void count_reference(const Operation& operation) {
    const x86::Gp term = registers_.use(operation.a);
    const Label done = out_.newLabel();
    if (operation.form != WordForm::Node) {
      const bool may_be_nothing = operation.form == WordForm::NodeOrNothing;
      may_be_nothing ? out_.test(term, term) : out_.test(term.r8(), 3);
      may_be_nothing ? out_.jz(done) : out_.jnz(done);
    }
    if (operation.action == Action::Retain) {
      out_.inc(references_of(term));
    } else {
      out_.dec(references_of(term));
      out_.jz(rarely([=, this] { call(routines::destroy, term, Imm(0)); }, done));
    }
    out_.bind(done);
  }

  void open(const x86::Gp& node, Word fields) {
    const auto slowly = [=, this] { call(routines::open, node, Imm(fields)); };
    if (!is_pooled(fields)) return slowly();
    const Label done = out_.newLabel();
    out_.cmp(references_of(node), 1);
    out_.jne(rarely(slowly, done));
    out_.mov(rax, free_list(fields));
    out_.mov(x86::qword_ptr(node), rax);
    out_.mov(free_list(fields), node);
    out_.bind(done);
  }

  x86::Assembler& out_;
  const Block& block_;
  const Exit& entry_;
  size_t slot_count_;
  const void* caller_;
  X86Registers registers_;
  Label start_;
  std::deque<std::function<void()>> rare_paths_;
};

class Native : public Backend {
 public:
  explicit Native(size_t slot_count) : slot_count_(slot_count) {
    static constexpr std::array kPreserved{x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};
    static constexpr std::array kVolatile{x86::rsi, x86::rdi, x86::r8, x86::r9, x86::r10, x86::r11};
    const auto save = [](x86::Assembler& out, const auto& registers) {
      for (const x86::Gp& reg : registers) out.push(reg);
      out.sub(x86::rsp, kWordBytes);
    };
    const auto restore = [](x86::Assembler& out, const auto& registers) {
      out.add(x86::rsp, kWordBytes);
      for (auto reg = registers.rbegin(); reg != registers.rend(); ++reg) out.pop(*reg);
      out.ret();
    };
    enter_ = assemble([&](x86::Assembler& out) {
      save(out, kPreserved);
      out.mov(kRuntime, x86::rdi);
      out.mov(kSlots, x86::qword_ptr(kRuntime, offsetof(Runtime, slots)));
      out.mov(kStepsLeft, x86::qword_ptr(kRuntime, offsetof(Runtime, steps_left)));
      out.mov(kFreeNodes, Imm(free_nodes.data()));
      out.mov(rax, x86::rsi);
      out.jmp(x86::qword_ptr(rax));
    });
    leave_ = assemble([&](x86::Assembler& out) {
      out.mov(x86::qword_ptr(kRuntime, offsetof(Runtime, steps_left)), kStepsLeft);
      restore(out, kPreserved);
    });
    caller_ = assemble([&](x86::Assembler& out) {
      save(out, kVolatile);
      out.mov(x86::rdi, kRuntime);
      out.mov(x86::rsi, rdx);
      out.mov(rdx, rcx);
      out.call(rax);
      restore(out, kVolatile);
    });
  }

  bool works() const { return enter_ && leave_ && caller_; }
  void prepare(Exit& exit) override { exit.code = leave_; }

  void attach(Exit& exit, const Block& block) override {
    const void* code =
        assemble([&](x86::Assembler& out) { BlockCompiler(out, block, exit, slot_count_, caller_).compile(); });
    if (code) {
      exit.code = code;
    } else {
      exit.kind = Exit::Kind::ToPlainMachine;
    }
  }

  Exit* run(Runtime& runtime, Exit& start) override {
    return reinterpret_cast<Exit* (*)(Runtime*, Exit*)>(enter_)(&runtime, &start);
  }

 private:
  struct Failure : asmjit::ErrorHandler {
    void handleError(asmjit::Error, const char*, asmjit::BaseEmitter*) override { has_happened = true; }
    bool has_happened = false;
  };

  // Null if memory has run out, or the system forbids new code.
  void* assemble(const std::function<void(x86::Assembler&)>& emit) {
    Failure failure;
    asmjit::CodeHolder holder;
    holder.init(memory_.environment());
    holder.setErrorHandler(&failure);
    x86::Assembler out(&holder);
    emit(out);
    void* code = nullptr;
    return !failure.has_happened && memory_.add(&code, &holder) == asmjit::kErrorOk ? code : nullptr;
  }

  size_t slot_count_;
  asmjit::JitRuntime memory_;
  void* enter_ = nullptr;
  void* leave_ = nullptr;
  void* caller_ = nullptr;
};

}  // namespace

std::unique_ptr<Backend> make_native_backend(size_t slot_count) {
  auto backend = std::make_unique<Native>(slot_count);
  return backend->works() ? std::move(backend) : nullptr;
}

}  // namespace kcore::special

#else

std::unique_ptr<kcore::special::Backend> kcore::special::make_native_backend(size_t) { return nullptr; }

#endif
