//! Compiles and runs the code in the docs. That of `language.md` runs as the macro's documentation.

#[doc = include_str!("../README.md")]
struct Readme;

#[doc = include_str!("../docs/guide.md")]
struct Guide;

#[doc = include_str!("../docs/laws.md")]
struct Laws;

#[doc = include_str!("../docs/integers.md")]
struct Integers;

#[doc = include_str!("../docs/errors.md")]
struct Errors;

#[doc = include_str!("../docs/migrating.md")]
struct Migrating;

#[doc = include_str!("../docs/recipes.md")]
struct Recipes;

#[doc = include_str!("../docs/joint.md")]
struct Joint;
