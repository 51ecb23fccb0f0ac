#include "krun/tools/export/glyphs.hpp"

#include <algorithm>
#include <vector>

namespace krun {
namespace {

// A command, then its character. Where two share a character, the first is the one that we write.
constexpr std::string_view kLettersAndSigns =
    "alpha α beta β gamma γ delta δ varepsilon ε epsilon ϵ zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ "
    "lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ varsigma ς tau τ upsilon υ varphi φ phi ϕ chi χ psi ψ "
    "omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω forall ∀ "
    "exists ∃ neg ¬ lnot ¬ bot ⊥ top ⊤ emptyset ∅ varnothing ∅ infty ∞ partial ∂ nabla ∇ ell ℓ aleph ℵ "
    "prime ′ sharp ♯ flat ♭ Box □ square □ Diamond ◇ sum ∑ prod ∏ int ∫ surd √ langle ⟨ rangle ⟩ lfloor ⌊ "
    "rfloor ⌋ lceil ⌈ rceil ⌉ ulcorner ⌜ urcorner ⌝ ldots … dots … cdots ⋯ centerdot ⋅ checkmark ✓ dagger "
    "† vert | backslash \\ lbrace { rbrace } ";
constexpr std::string_view kOperatorsAndRelations =
    "leq ≤ le ≤ geq ≥ ge ≥ neq ≠ ne ≠ equiv ≡ approx ≈ sim ∼ simeq ≃ cong ≅ doteq ≐ triangleq ≜ ll ≪ gg ≫ "
    "prec ≺ succ ≻ preceq ⪯ succeq ⪰ in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ sqsubseteq "
    "⊑ sqsupseteq ⊒ vdash ⊢ dashv ⊣ models ⊨ mid ∣ parallel ∥ times × div ÷ pm ± mp ∓ cdot · ast ∗ star ⋆ "
    "circ ∘ bullet ∙ diamond ⋄ oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙ cup ∪ cap ∩ uplus ⊎ sqcup ⊔ sqcap ⊓ "
    "setminus ∖ wedge ∧ land ∧ vee ∨ lor ∨ triangleleft ◁ triangleright ▷ bowtie ⋈ rightarrow → to → "
    "leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶ "
    "longleftarrow ⟵ Longrightarrow ⟹ Longleftrightarrow ⟺ uparrow ↑ downarrow ↓ Uparrow ⇑ Downarrow ⇓ "
    "mapsto ↦ longmapsto ⟼ hookrightarrow ↪ rightharpoonup ⇀ twoheadrightarrow ↠ rightsquigarrow ⇝ "
    "leadsto ⇝ multimap ⊸ curvearrowright ↷ kra ↷ ";

std::vector<Glyph> read_glyphs() {
  std::vector<Glyph> glyphs;
  for (const bool is_spaced : {false, true}) {
    std::string_view rest = is_spaced ? kOperatorsAndRelations : kLettersAndSigns;
    const auto take_word = [&] {
      const std::string_view word = rest.substr(0, rest.find(' '));
      rest.remove_prefix(word.size() + 1);
      return word;
    };
    while (!rest.empty()) glyphs.push_back({take_word(), take_word(), is_spaced});
  }
  return glyphs;
}

std::optional<Glyph> find_glyph(std::string_view Glyph::*field, std::string_view wanted) {
  static const std::vector<Glyph> glyphs = read_glyphs();
  const auto found = std::find_if(glyphs.begin(), glyphs.end(), [&](const Glyph& one) { return one.*field == wanted; });
  if (found == glyphs.end()) return std::nullopt;
  return *found;
}

}  // namespace

std::optional<Glyph> glyph_named(std::string_view command) { return find_glyph(&Glyph::command, command); }
std::optional<Glyph> glyph_for(std::string_view character) { return find_glyph(&Glyph::character, character); }

}  // namespace krun
