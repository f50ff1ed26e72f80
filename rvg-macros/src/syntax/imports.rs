//! What the `use` items of an invocation or a block import.

use syn::ext::IdentExt;
use syn::{ItemUse, UseTree};

/// A path, as the names of its segments.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Imports {
    named: Vec<(String, Segments)>,
    /// The modules from which everything is imported.
    pub globs: Vec<Segments>,
}

impl Imports {
    pub fn add(&mut self, item: &ItemUse) {
        self.add_tree(&item.tree, &[]);
    }

    fn add_tree(&mut self, tree: &UseTree, prefix: &[String]) {
        let extended = |name: &syn::Ident| match name == "self" && !prefix.is_empty() {
            true => prefix.to_vec(),
            false => [prefix, &[name.unraw().to_string()]].concat(),
        };
        match tree {
            UseTree::Path(path) => self.add_tree(&path.tree, &extended(&path.ident)),
            UseTree::Name(name) => {
                let path = extended(&name.ident);
                self.named.extend(path.last().cloned().map(|name| (name, path.clone())));
            }
            UseTree::Rename(both) => {
                self.named.push((both.rename.unraw().to_string(), extended(&both.ident)))
            }
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add_tree(tree, prefix)),
        }
    }

    /// The path that is imported under a name. A name that has none may still come from one of the `globs`.
    pub fn get(&self, name: &str) -> Option<&Segments> {
        self.named.iter().find(|(known, _)| known == name).map(|(_, path)| path)
    }
}
