//! `#[method(name(option = value, …))]`.

use crate::errors::{Errors, choices, fail, nearest};
use crate::methods::{CAPPED_TABLE, Entry, METHODS};
use rvg_runtime::Options;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Lit, Meta, Path, Token, UnOp};

pub struct Annotation {
    pub name: Path,
    pub method: &'static Entry,
    pub options: Options,
}

impl Annotation {
    /// A misspelt method is taken for the nearest one, after its error.
    pub fn parse(attribute: &Attribute, errors: &mut Errors) -> Option<Self> {
        let usage = |_| {
            syn::Error::new_spanned(
                attribute,
                "write the method as in `#[method(ars)]` or `#[method(tdr(c = 0.0))]`",
            )
        };
        let meta: Meta = errors.take(attribute.parse_args().map_err(usage))?;
        let (name, names) = (meta.path().clone(), || METHODS.iter().map(|entry| entry.name));
        let word = name.get_ident().map(ToString::to_string).unwrap_or_default();
        let method = Entry::named(&word).or_else(|| {
            let guess = nearest(&word, names());
            match guess {
                Some(guess) => errors.at(&name, format!("unknown method `{word}`; did you mean `{guess}`?")),
                None => {
                    errors.at(&name, format!("unknown method `{word}`; a method is {}", choices(names())))
                }
            }
            guess.and_then(Entry::named)
        })?;
        let mut options = Options::DEFAULT;
        if !matches!(meta, Meta::Path(_)) {
            let list = meta
                .require_list()
                .and_then(|list| list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated));
            for option in errors.take(list.map_err(usage)).into_iter().flatten() {
                errors.take(set(&mut options, method, &option));
            }
        }
        Some(Self { name, method: if options.kib > 0 { CAPPED_TABLE } else { method }, options })
    }
}

fn set(options: &mut Options, method: &Entry, option: &Meta) -> syn::Result<()> {
    let name = option.path().get_ident().map(ToString::to_string).unwrap_or_default();
    if !method.options.contains(&name.as_str()) {
        let offer = if method.options.is_empty() {
            "none".to_string()
        } else {
            choices(method.options.iter().copied())
        };
        return fail(option.path(), format!("`{}` has no option `{name}`; it takes {offer}", method.name));
    }
    let value = match option {
        Meta::NameValue(pair) => number(&pair.value),
        _ => (name == "mirror").then_some(1.0),
    };
    let whole = value.filter(|value| value.fract() == 0.0).map(|value| value as usize);
    match (name.as_str(), value, whole) {
        ("c", Some(c), _) if c > -1.0 && c <= 0.0 => options.c = c + 0.0,
        ("c", ..) => return fail(option, "`c` must be a number above -1 and at most 0"),
        ("points", _, Some(points @ 3..=1000)) => options.points = points,
        ("points", ..) => return fail(option, "`points` must be a whole number from 3 to 1000"),
        ("kib", _, Some(kib @ 1..=1_000_000)) => options.kib = kib,
        ("kib", ..) => return fail(option, "`kib` must be a whole number from 1 to 1,000,000"),
        ("order", _, Some(order @ (3 | 5))) => options.order = order,
        ("order", ..) => return fail(option, "`order` must be 3 or 5"),
        ("u_error", Some(1e-14..=1e-2), _) => options.u_error = value,
        ("u_error", ..) => return fail(option, "`u_error` must be a number from 1e-14 to 1e-2"),
        ("mirror", _, Some(flag @ 0..=1)) => options.mirror = flag == 1,
        _ => return fail(option, "`mirror` must be `true` or `false`"),
    }
    Ok(())
}

fn number(expr: &Expr) -> Option<f64> {
    match expr {
        Expr::Group(group) => number(&group.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => number(&unary.expr).map(|value| -value),
        Expr::Lit(literal) => match &literal.lit {
            Lit::Float(float) => float.base10_parse().ok(),
            Lit::Int(integer) => integer.base10_parse().ok(),
            Lit::Bool(flag) => Some(f64::from(u8::from(flag.value))),
            _ => None,
        },
        _ => None,
    }
}
