//! The names in scope. Under `macro_rules!`, two locals that are spelt alike need not be one.

use crate::syntax::{Hygiene, Imports, Name, Segments};
use std::rc::Rc;
use syn::ext::IdentExt;
use syn::{Ident, Item, Path};

#[derive(Clone)]
pub struct Local<'a, T> {
    pub ident: Ident,
    pub name: Name,
    pub value: T,
    /// The `let` that gave it its value for good.
    pub source: Option<&'a syn::Local>,
}

/// The items of the invocation or of one block.
pub struct Level<'a> {
    pub items: Vec<&'a Item>,
    imports: Imports,
    hygiene: Rc<Hygiene>,
    /// Nothing for the invocation.
    pub outer: Option<Rc<Level<'a>>>,
}

/// A constant or a function, and the items that it can see.
#[derive(Clone)]
pub struct Declared<'a> {
    pub item: &'a Item,
    pub level: Rc<Level<'a>>,
}

impl<'a> Level<'a> {
    pub fn new(items: Vec<&'a Item>, hygiene: Rc<Hygiene>, outer: Option<Rc<Self>>) -> Rc<Self> {
        let mut imports = Imports::default();
        for item in &items {
            if let Item::Use(item) = item {
                imports.add(item);
            }
        }
        Rc::new(Self { items, imports, hygiene, outer })
    }

    fn item(&self, spelling: &str) -> Option<&'a Item> {
        self.items.iter().copied().find(|item| {
            let name = match item {
                Item::Const(item) => &item.ident,
                Item::Static(item) => &item.ident,
                Item::Fn(item) => &item.sig.ident,
                _ => return false,
            };
            name.unraw() == spelling
        })
    }

    fn declares(&self, spelling: &str) -> bool {
        self.item(spelling).is_some() || self.imports.get(spelling).is_some()
    }
}

/// What names stand for at one place.
#[derive(Clone)]
pub struct Names<'a, T> {
    /// Innermost last.
    pub locals: Rc<Vec<Local<'a, T>>>,
    pub level: Rc<Level<'a>>,
    /// Whether it is inside an item, which is plain Rust: it has no parameters and no bare built-ins.
    pub is_plain: bool,
}

impl<'a, T: Clone> Names<'a, T> {
    /// The scope of an item, or with `is_plain` false that of a key.
    pub fn of(level: Rc<Level<'a>>, is_plain: bool) -> Self {
        Self { locals: Rc::default(), level, is_plain }
    }

    /// Enters a block that has these items, which hide the locals of their names.
    pub fn enter(&mut self, items: Vec<&'a Item>) {
        let level = Level::new(items, self.level.hygiene.clone(), Some(self.level.clone()));
        Rc::make_mut(&mut self.locals).retain(|local| !level.declares(&local.name.spelling));
        self.level = level;
    }

    pub fn name(&self, ident: &Ident) -> Name {
        self.level.hygiene.name(ident)
    }

    pub fn declare(&mut self, ident: &Ident, value: T) {
        let local = Local { ident: ident.clone(), name: self.name(ident), value, source: None };
        Rc::make_mut(&mut self.locals).push(local);
    }

    /// What Rust takes the name for.
    pub fn get(&self, name: &Name) -> Option<&T> {
        self.locals.iter().rev().find(|local| local.name == *name).map(|local| &local.value)
    }

    /// The innermost name that is spelt so, whichever expansion it is from.
    pub fn spelt(&self, name: &Name) -> Option<&T> {
        self.locals.iter().rev().find(|local| local.name.spelling == name.spelling).map(|local| &local.value)
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.locals.iter().map(|local| local.name.spelling.as_str())
    }

    /// Innermost first.
    pub fn levels(&self) -> impl Iterator<Item = &Rc<Level<'a>>> {
        std::iter::successors(Some(&self.level), |level| level.outer.as_ref())
    }

    /// The constant or function of this name.
    pub fn declared(&self, name: &Ident) -> Option<Declared<'a>> {
        let spelling = name.unraw().to_string();
        let level = self.levels().find(|level| level.declares(&spelling))?;
        Some(Declared { item: level.item(&spelling)?, level: level.clone() })
    }

    /// Whether an item has the name, or a `use` imports it.
    pub fn is_declared(&self, name: &Ident) -> bool {
        self.levels().any(|level| level.declares(&name.unraw().to_string()))
    }

    /// Whether an enclosing block declares or imports the name, which then means nothing outside it.
    pub fn is_of_block(&self, name: &Ident) -> bool {
        self.levels().any(|level| level.outer.is_some() && level.declares(&name.unraw().to_string()))
    }

    /// The modules from which everything is imported, and whether that is by the invocation itself.
    pub fn globs(&self) -> impl Iterator<Item = (bool, &Segments)> {
        self.levels().flat_map(|level| level.imports.globs.iter().map(|glob| (level.outer.is_none(), glob)))
    }

    /// The modules from which an enclosing block imports everything.
    pub fn globs_of_blocks(&self) -> impl Iterator<Item = &Segments> {
        self.levels().filter(|level| level.outer.is_some()).flat_map(|level| &level.imports.globs)
    }

    /// A path, with its first name replaced by what a `use` imports under it.
    pub fn resolved(&self, path: &Path) -> Segments {
        let mut segments: Segments =
            path.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect();
        let first = segments.first().filter(|_| path.leading_colon.is_none());
        if let Some(imported) =
            first.and_then(|first| self.levels().find_map(|level| level.imports.get(first)))
        {
            segments.splice(..1, imported.iter().cloned());
        }
        segments
    }
}
