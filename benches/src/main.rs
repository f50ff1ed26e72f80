//! Measures rvg beside rand_distr and UNU.RAN. With arguments, runs only the sections that they name.

#[path = "../../examples/models/beetles.rs"]
mod beetles;
mod builds;
#[path = "../../tests/common/cases.rs"]
mod cases;
mod catalogue;
mod cold;
mod compile;
#[path = "../../tests/posteriors/models.rs"]
#[expect(dead_code, reason = "only the tests read the reports")]
mod conditionals;
#[path = "../../examples/models/dugongs.rs"]
mod dugongs;
mod families;
#[path = "../../tests/catalogue/family.rs"]
#[expect(dead_code, reason = "only the tests call `new`")]
mod family;
mod fresh;
mod gibbs;
mod integers;
mod inversion;
mod joint;
mod laws;
mod loops;
mod measured;
mod outside;
mod posteriors;
mod scaling;
mod science;
#[path = "../../tests/catalogue/families.rs"]
mod scipy;
mod settings;
#[path = "../../tests/families/shapes.rs"]
#[allow(dead_code, reason = "only the tests use the laws among them")]
mod shapes;
mod simulations;
mod table;
#[path = "../../tests/laws/textbook.rs"]
mod textbook;
mod timing;
mod universal;
mod unuran;
#[path = "../../tests/catalogue/unusual.rs"]
mod unusual;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let sections: &[(&str, fn())] = &[
        ("cases", table::cases),
        ("table", table::peers),
        ("settings", settings::run),
        ("loops", loops::run),
        ("laws", laws::run),
        ("conjugate", laws::conjugate),
        ("families", fresh::run),
        ("gibbs", gibbs::run),
        ("posteriors", posteriors::run),
        ("catalogue", catalogue::run),
        ("scaling", scaling::run),
        ("inversion", inversion::run),
        ("universal", universal::run),
        ("integers", integers::run),
        ("science", science::run),
        ("joint", joint::run),
        ("measured", measured::run),
        ("simulations", simulations::run),
        ("compile", compile::run),
        ("everyday", builds::everyday),
        ("flash", builds::flash),
        ("cold", cold::run),
    ];
    for &(name, run) in sections {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n## {name}\n");
            run();
        }
    }
}
