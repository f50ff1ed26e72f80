//! What a definition has that is quicker than the general routes.

#[derive(Clone, Copy, Default)]
pub struct Shortcuts {
    /// The tables of a family, which are its own.
    pub has_tables: bool,
    pub has_law: bool,
    /// Whether that law is a shift and a scale of a shape that the library has baked.
    pub shares_shape: bool,
    /// Whether the formula is that law or no distribution, whatever the parameters are.
    pub is_decisive: bool,
    pub is_solved: bool,
    pub has_choice: bool,
    pub has_mixture: bool,
    pub keeps_parts: bool,
    /// Whether the sampler may draw from those.
    pub is_composed: bool,
    /// Whether an `f32` may be rounded to where the density is zero.
    pub has_gaps: bool,
}

impl Shortcuts {
    pub fn has_any(self) -> bool {
        self.has_tables || self.has_law || self.is_solved || self.has_choice || self.has_mixture
    }

    pub fn is_family(self) -> bool {
        self.has_tables || self.shares_shape
    }
}
