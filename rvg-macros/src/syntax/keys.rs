//! The `key: value` pairs of a definition.

use crate::errors::{Errors, choices, nearest};
use proc_macro2::TokenStream;
use rvg_runtime::ShortArray;
use std::collections::HashMap;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Ident, Token};

macro_rules! keys {
    ($($key:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Key { $($key),* }

        const KEYS: &[(Key, &str)] = &[$((Key::$key, $name)),*];
    };
}

keys! {
    Support "support", LogDensity "log_density", Density "density", Cdf "cdf", Quantile "quantile",
    Require "require", Derivative "derivative", Proposal "proposal", ProposalDensity "proposal_density",
    ProposalLogDensity "proposal_log_density", Envelope "envelope", Start "start", Mode "mode", Area "area",
    CdfAtMode "cdf_at_mode", Hazard "hazard", Survival "survival", Atoms "atoms",
}

/// The keys of a distribution on the integers, and those under which they are kept.
const MASSES: [(&str, Key); 2] = [("pmf", Key::Density), ("log_pmf", Key::LogDensity)];

/// What other libraries call some keys.
const SYNONYMS: &[(&str, &str)] = &[
    ("pdf", "density"),
    ("logpdf", "log_density"),
    ("log_pdf", "log_density"),
    ("ln_pdf", "log_density"),
    ("logf", "log_density"),
    ("logpmf", "log_pmf"),
    ("ln_pmf", "log_pmf"),
    ("mass", "pmf"),
    ("weights", "pmf"),
    ("ppf", "quantile"),
    ("inverse_cdf", "quantile"),
    ("icdf", "quantile"),
    ("sf", "survival"),
    ("hazard_rate", "hazard"),
    ("domain", "support"),
    ("range", "support"),
    ("bounds", "support"),
    ("point_masses", "atoms"),
    ("dlogpdf", "derivative"),
];

impl Key {
    pub fn name(self) -> &'static str {
        KEYS[self as usize].1
    }

    fn named(name: &str) -> Option<Self> {
        let all = KEYS.iter().copied().chain(MASSES.mapped(|(name, key)| (key, name)));
        all.into_iter().find(|(_, known)| *known == name).map(|(key, _)| key)
    }
}

#[derive(Default)]
pub struct Keys {
    entries: HashMap<Key, (Ident, Expr)>,
    /// Whether every key was understood and those that are needed are there.
    pub complete: bool,
    /// Whether the density was given as a `pmf` or a `log_pmf`.
    pub is_discrete: bool,
}

impl Keys {
    pub fn parse(body: TokenStream, sampler: &Ident, errors: &mut Errors) -> Self {
        let mut keys = Self { complete: true, ..Self::default() };
        let parsed = (|input: ParseStream| keys.parse_pairs(input, errors)).parse2(body);
        keys.complete &= errors.take(parsed).is_some();
        if keys.complete {
            keys.check_combination(sampler, errors);
        }
        keys
    }

    fn parse_pairs(&mut self, input: ParseStream, errors: &mut Errors) -> syn::Result<()> {
        while !input.is_empty() {
            let name = input
                .call(Ident::parse_any)
                .map_err(|_| input.error("expected a key, as in `support: 0.0..`"))?;
            input.parse::<Token![:]>()?;
            let value = input.parse()?;
            match self.recognise(&name, errors) {
                Some(key) if self.has(key) => match self.name(key).filter(|&first| *first != name) {
                    Some(first) => {
                        errors.at(&name, format!("both `{first}` and `{name}` are given; keep only one"))
                    }
                    None => errors.at(&name, format!("`{name}` is given twice")),
                },
                Some(key) => drop(self.entries.insert(key, (name, value))),
                None => self.complete = false,
            }
            if !input.is_empty() && input.parse::<Token![,]>().is_err() {
                return Err(
                    input.error("expected a comma or an operator; a product needs its `*`, as in `2.0 * x`")
                );
            }
        }
        Ok(())
    }

    /// A misspelt key is taken for the nearest one, so that it is not also reported as missing.
    fn recognise(&mut self, name: &Ident, errors: &mut Errors) -> Option<Key> {
        let (word, names) =
            (name.to_string(), || KEYS.iter().map(|&(_, name)| name).chain(MASSES.mapped(|(name, _)| name)));
        let is_mass = |word: &str| MASSES.iter().any(|(name, _)| *name == word);
        self.is_discrete |= is_mass(&word);
        Key::named(&word).or_else(|| {
            let synonym = SYNONYMS.iter().find(|(other, _)| *other == word).map(|&(_, ours)| ours);
            let guess = synonym.or_else(|| nearest(&word, names()));
            match guess {
                Some(guess) => errors.at(name, format!("unknown key `{word}`; did you mean `{guess}`?")),
                None => errors.at(name, format!("unknown key `{word}`; a key is {}", choices(names()))),
            }
            self.is_discrete |= guess.is_some_and(is_mass);
            guess.and_then(Key::named).filter(|&key| !self.has(key))
        })
    }

    fn check_combination(&mut self, sampler: &Ident, errors: &mut Errors) {
        use Key::*;
        let mut complete = true;
        let mut refuse = |place: &Ident, message: &str| {
            errors.at(place, message);
            complete = false;
        };
        if !self.has(Support) {
            refuse(sampler, "`support` is missing; add one, such as `support: ..` or `support: 0.0..`");
        }
        if self.first_of(&[LogDensity, Density, Cdf, Quantile, Hazard, Survival]).is_none() {
            refuse(
                sampler,
                "nothing says what to sample; add `log_density`, `density`, `cdf`, `quantile` or `pmf`",
            );
        }
        let lifetimes =
            [LogDensity, Density, Cdf].into_iter().flat_map(|key| [(key, Hazard), (key, Survival)]);
        let rivals = [(LogDensity, Density), (ProposalLogDensity, ProposalDensity), (Hazard, Survival)];
        for (log, plain) in rivals.into_iter().chain(lifetimes) {
            if let Some((first, place)) = self.name(log).zip(self.name(plain)) {
                refuse(place, &format!("both `{first}` and `{place}` are given; keep only one"));
            }
        }
        let is_foreign =
            |key: &Key| self.is_discrete && ![Support, Require, Atoms, LogDensity, Density].contains(key);
        if let Some(place) =
            KEYS.iter().filter(|(key, _)| is_foreign(key)).find_map(|&(key, _)| self.name(key))
        {
            refuse(
                place,
                &format!(
                    "`{place}` does not go with a `pmf`, which takes only `support`, `require` and `atoms`"
                ),
            );
            self.complete = false;
            return;
        }
        match (
            self.name(Proposal),
            self.first_of(&[ProposalDensity, ProposalLogDensity]).and_then(|key| self.name(key)),
        ) {
            (Some(place), None) => {
                refuse(place, "a `proposal` needs its `proposal_density` or `proposal_log_density`")
            }
            (None, Some(place)) => {
                refuse(place, "a proposal density needs `proposal: |rng| …`, which draws from it")
            }
            _ => {}
        }
        self.complete = complete;
    }

    pub fn has(&self, key: Key) -> bool {
        self.entries.contains_key(&key)
    }

    pub fn get(&self, key: Key) -> Option<&Expr> {
        self.entries.get(&key).map(|(_, value)| value)
    }

    /// The name that a key has in this definition.
    pub fn spelling(&self, key: Key) -> &'static str {
        MASSES.iter().find(|(_, kept)| self.is_discrete && *kept == key).map_or(key.name(), |(name, _)| name)
    }

    /// The key as the user wrote it.
    pub fn name(&self, key: Key) -> Option<&Ident> {
        self.entries.get(&key).map(|(name, _)| name)
    }

    /// The keys that are given, in their usual order.
    pub fn given(&self) -> impl Iterator<Item = (Key, &Ident)> {
        KEYS.iter().filter_map(|&(key, _)| Some((key, self.name(key)?)))
    }

    pub fn first_of(&self, keys: &[Key]) -> Option<Key> {
        keys.iter().copied().find(|&key| self.has(key))
    }
}
