//! The methods that `#[method(…)]` can name. A new method needs one line here.

use rvg_runtime::{Fault, Inversion, Method, Model, Options, Plan, Shape, methods};

/// What the macro knows of a method.
pub struct Entry {
    pub name: &'static str,
    /// Its type in the runtime's `methods` module.
    pub type_name: &'static str,
    pub options: &'static [&'static str],
    pub traits: &'static [Trait],
    pub shape: fn(&Options) -> Shape,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Trait {
    /// It has `quantile`, `quantiles` and `cdf`.
    Inverts,
    /// It inverts by a formula where it can, and so accepts a `quantile` alone.
    Direct,
    /// It has `adaptive`.
    Adapts,
    /// It takes `proposal` and `envelope`.
    Proposes,
    /// It takes `start`.
    Starts,
    /// It cannot do without interval bounds.
    NeedsBounds,
    /// One baked table can serve all of its parameters.
    HasFamilies,
    /// It is quicker to set up if sign rules show T-concavity.
    LikesConcavity,
}

macro_rules! entries {
    ($($method:ident [$($option:literal),*] [$($trait:ident),*];)*) => {
        static ENTRIES: &[Entry] = &[$(Entry {
            name: methods::$method::NAME,
            type_name: stringify!($method),
            options: &[$($option),*],
            traits: &[$(Trait::$trait),*],
            shape: methods::$method::shape,
        }),*];

        impl Entry {
            pub fn build(&self, model: &impl Model) -> Result<Plan, Fault> {
                if model.spec().layout.integers.is_some() {
                    // The table is the same for every type of draw.
                    return match self.is(Trait::Inverts) {
                        true => Plan::tried::<methods::Counts<i64, true>, _>(model),
                        false => Plan::tried::<methods::Counts<i64, false>, _>(model),
                    };
                }
                $(if self.type_name == stringify!($method) {
                    return Plan::tried::<methods::$method, _>(model);
                })*
                unreachable!("every entry is in the list")
            }
        }
    };
}

entries! {
    CappedTable ["kib"] [NeedsBounds];
    Table ["kib"] [NeedsBounds, HasFamilies];
    Ars [] [Adapts, Starts];
    Rejection [] [Proposes];
    Inverse ["u_error"] [Inverts, Direct];
    Pinv ["u_error"] [Inverts];
    Hinv ["u_error", "order"] [Inverts];
    Ninv ["u_error"] [Inverts];
    Tdr ["c", "points"] [Starts];
    Utdr [] [];
    Itdr [] [];
    Ssr [] [];
    Srou ["mirror"] [];
    Nrou [] [LikesConcavity];
    Arou [] [Starts];
}

/// What `table` stands for when it has a cap.
pub static CAPPED_TABLE: &Entry = &ENTRIES[0];
/// The methods that have names of their own.
pub static METHODS: &[Entry] = ENTRIES.split_at(1).1;

impl Entry {
    pub fn named(name: &str) -> Option<&'static Self> {
        METHODS.iter().find(|entry| entry.name == name)
    }

    /// The probability of `x` or less, from the table of a method that inverts.
    pub fn cdf(&self, Plan { words, .. }: &Plan, model: &impl Model, x: f64) -> f64 {
        let [lower, upper] = model.spec().support;
        match self.name {
            _ if model.spec().layout.integers.is_some() => methods::Counts::<i64, true>::cdf(words, x),
            _ if x <= lower || x >= upper => f64::from(x >= upper),
            methods::Pinv::NAME => methods::Pinv::cdf(words, model, x),
            methods::Hinv::NAME => methods::Hinv::cdf(words, model, x),
            methods::Ninv::NAME => methods::Ninv::cdf(words, model, x),
            _ => methods::Inverse::cdf(words, model, x),
        }
    }

    pub fn is(&self, wanted: Trait) -> bool {
        self.traits.contains(&wanted)
    }

    /// The names of the methods with a trait.
    pub fn all_with(wanted: Trait) -> impl Iterator<Item = &'static str> {
        METHODS.iter().filter(move |entry| entry.is(wanted)).map(|entry| entry.name)
    }
}
