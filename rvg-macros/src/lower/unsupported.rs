//! Names syntax that has no place in a density, and says what to write instead.

use crate::errors::fail;
use syn::{BinOp, Expr, ExprBinary, Stmt};

const USE_A_SUM: &str = "write a sum or a product, as in `data.iter().map(|&y| …).sum()`";
const USE_LET: &str = "give the new value its own `let`";

pub fn expression<T>(expr: &Expr) -> syn::Result<T> {
    let (what, advice) = match expr {
        Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) => ("a loop", USE_A_SUM),
        Expr::Match(_) | Expr::Let(_) => ("pattern matching", "write `if … { … } else { … }` on comparisons"),
        Expr::Return(_) => {
            ("`return`", "let the value be the last expression, with `if … { … } else { … }` for cases")
        }
        Expr::Assign(_) => ("assignment", USE_LET),
        Expr::Macro(_) => {
            ("a macro call", "write its expression out, or move it into a function of your own")
        }
        _ => ("this kind of expression", "move it into a function of your own, and call that"),
    };
    fail(expr, format!("{what} is not supported here; {advice}"))
}

pub fn statement<T>(statement: &Stmt) -> syn::Result<T> {
    match statement {
        Stmt::Expr(Expr::Binary(binary), _) if is_assignment(binary.op) => operator(binary),
        Stmt::Expr(
            expr @ (Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_) | Expr::Return(_) | Expr::Assign(_)),
            _,
        ) => expression(expr),
        Stmt::Expr(Expr::If(_), _) => fail(
            statement,
            "an `if` statement is not supported here; write `if … { … } else { … }` as the value",
        ),
        Stmt::Expr(..) => fail(statement, "this value is thrown away; remove the `;`, or name it with `let`"),
        _ => fail(
            statement,
            "only `let` statements are supported here; move items and macro calls out of the definition",
        ),
    }
}

fn is_assignment(op: BinOp) -> bool {
    matches!(op, BinOp::AddAssign(_) | BinOp::SubAssign(_) | BinOp::MulAssign(_) | BinOp::DivAssign(_))
}

pub fn operator<T>(binary: &ExprBinary) -> syn::Result<T> {
    fail(binary.op, match binary.op {
        BinOp::BitXor(_) => "`^` is not a power in Rust, and binds more loosely than `+`; write `x.powi(2)` or `x.powf(1.5)`".to_string(),
        BinOp::BitAnd(_) | BinOp::BitOr(_) => "join conditions with `&&` and `||`".to_string(),
        op if is_assignment(op) => format!("assignment is not supported here; {USE_LET}, or {USE_A_SUM}"),
        _ => "this operator is not supported here; use `+`, `-`, `*` and `/`".to_string(),
    })
}
