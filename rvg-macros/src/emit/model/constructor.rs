//! The functions that check a definition's arguments, and make its model or place them in its family.

use super::Writer;
use super::knots::Weighing;
use crate::emit::arguments::{self, as_number};
use crate::emit::code::Code;
use crate::emit::words::{local, number, tabulation_name};
use crate::emit::{Names, constants, law};
use crate::ir::Id;
use crate::model::Family;
use crate::prove::Certificate;
use crate::syntax::Key;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rvg_runtime::ShortArray;

impl<'a> Writer<'a> {
    /// The body of the function that checks the arguments and makes the model.
    pub fn constructor(&self, names: &Names) -> TokenStream {
        let (model, lowered, derived) = (self.model, &self.model.lowered, &self.model.derived);
        let given =
            [Key::Mode, Key::Area, Key::CdfAtMode, Key::Envelope].mapped(|key| model.given.number(key));
        let certificates = [
            derived.defined.filter(|_| !self.is_proved_by_weighing()),
            derived.log_concave,
            derived.t_concave,
        ];
        let mut roots: Vec<Id> =
            [&self.hoisted[..], &self.integrals, &model.given.support, &model.given.start, &[derived.offset]]
                .concat();
        roots.extend(
            given.iter().chain(&certificates).flatten().chain(derived.agreed.iter().map(|(_, id)| id)),
        );
        roots.extend(model.law.iter().flat_map(law::roots));
        roots.extend(self.roots_of_terms());
        let (code, statements) = self.checked(names, &roots, self.is_checked_by_weighing());
        let Weighing { statements: weighing, values: of_terms } = self.weighing(&code, &names.label);
        let list = |ids: &[Id]| ids.iter().map(|&id| code.get(id)).collect::<Vec<_>>();
        let holds = |certificate: Certificate| {
            certificate.map_or(quote!(false), |id| code.get(id).into_iter().chain(quote!(== 0.0)).collect())
        };
        let (values, start, [defined, log_concave, t_concave]) =
            ([list(&self.hoisted), of_terms].concat(), list(&model.given.start), certificates.mapped(holds));
        let defined =
            if self.is_proved_by_weighing() { local("weighed").into_token_stream() } else { defined };
        let agreed = derived
            .agreed
            .iter()
            .map(|&(formula, id)| (formula.bit(), holds(Some(id))))
            .map(|(bit, holds)| quote!(| if #holds { #bit } else { 0 }));
        let spec = constants::Spec {
            layout: &model.layout,
            support: model.given.support.mapped(|end| code.get(end)),
            offset: code.get(derived.offset),
            given: given.mapped(|value| value.map(|id| code.get(id))),
            proofs: [defined, log_concave, t_concave],
            agreed: quote!(0 #(#agreed)*),
        };
        let (ty, kept, all) =
            (&names.model, self.kept().iter().map(|parameter| &parameter.name), local("parameters"));
        let (named, data) =
            (arguments::named(self.kept(), &all.to_token_stream()), arguments::borrowed(lowered));
        let integrals = self.integrals.iter().copied().map(tabulation_name);
        let law =
            model.law.as_ref().map(|found| law::if_served(found, &code, &[])).map(|law| quote!(law: #law,));
        quote! {
            let #all = (#(#kept,)*);
            #named
            #statements
            #weighing
            ::core::result::Result::Ok(#ty {
                spec: #spec,
                values: [#(#values),*],
                start: [#(#start),*],
                data: [#(#data),*],
                integrals: [#(#integrals),*],
                parameters: #all,
                #law
            })
        }
    }

    /// The body of the function that checks the arguments and places them in the family, if they belong to it.
    pub fn member(&self, names: &Names, family: &Family) -> TokenStream {
        let (graph, support) = (&self.model.lowered.graph, self.model.given.support);
        let ranged = self
            .definition
            .ranges()
            .iter()
            .map(|range| as_number(&self.definition.parameters()[range.place]));
        let shape = ranged.chain(std::iter::repeat(number(0.0))).take(2);
        let finite: Vec<Id> = family
            .finite
            .iter()
            .copied()
            .chain(
                support
                    .into_iter()
                    .zip(family.support)
                    .zip(family.moves)
                    .filter(|&((end, z), moves)| !moves && z.is_finite() && graph.value(end).is_none())
                    .map(|((end, _), _)| end),
            )
            .collect();
        let roots = [
            &[family.shift, family.scale][..],
            &support,
            &family.positive,
            &finite,
            family.certificate.as_slice(),
        ]
        .concat();
        let (code, statements) = self.checked(names, &roots, false);
        let list = |ids: &[Id]| ids.iter().map(|&id| code.get(id)).collect::<Vec<_>>();
        // Adding −0 changes nothing, so the optimiser leaves it out.
        let shift = if graph.is(family.shift, 0.0) { number(-0.0) } else { code.get(family.shift) };
        let scale = code.get(family.scale);
        let [support, positive, finite, certificate] =
            [&support[..], &family.positive, &finite, family.certificate.as_slice()].mapped(list);
        let belongs = local("belongs");
        quote! {
            #statements
            let #belongs = true #(& __rvg::family::is_unit(#positive))* #(& f64::is_finite(#finite))* #(& (#certificate == 0.0))*;
            ::core::result::Result::Ok(bool::then_some(#belongs, __rvg::family::Member {
                shift: #shift, scale: #scale, support: [#(#support),*], shape: [#(#shape),*],
            }))
        }
    }

    /// Statements that check the arguments and then compute `roots`. Data that `is_weighed` next is checked then.
    fn checked(&self, names: &Names, roots: &[Id], is_weighed: bool) -> (Code<'a>, TokenStream) {
        let (model, parameters, check, label) =
            (self.model, self.definition.parameters(), local("check"), &names.label);
        let deferred = is_weighed.then(|| quote!(.before_weighing()));
        let mut code = arguments::code(self.definition, model, roots);
        let checks = arguments::checks(self.definition, model, &mut code);
        let (statements, all) = (code.statements(roots), parameters.iter().map(|parameter| &parameter.name));
        (
            code,
            quote!(let #check = __rvg::Arguments(#label) #deferred; let _ = (#check, #(&#all),*); #checks #statements),
        )
    }
}
