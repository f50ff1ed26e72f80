//! `new`, `sample_once` and `adaptive`, over the model's own `new`.

use super::Names;
use super::arguments::{as_number, numbers};
use super::atoms::Keeping;
use super::costs::Costs;
use super::shortcuts::Shortcuts;
use super::words::{argument, local};
use crate::methods::{Entry, Trait};
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::ShortArray;

/// The pieces that the functions share.
struct Constructors<'a> {
    definition: &'a Definition,
    names: &'a Names,
    shortcuts: Shortcuts,
    atoms: Option<Keeping>,
    costs: &'a Costs,
    signature: TokenStream,
    /// The model, and its place in its family.
    made: TokenStream,
    placed: TokenStream,
}

pub fn all(
    definition: &Definition,
    names: &Names,
    method: &Entry,
    adapts: bool,
    (shortcuts, atoms): (Shortcuts, Option<Keeping>),
    costs: &Costs,
) -> TokenStream {
    let (name, Names { generics, bounded, model, .. }) = (&definition.name, names);
    let (arguments, lent) =
        (definition.parameters().iter().map(|parameter| &parameter.name), names.lent_arguments(definition));
    let (made, placed) = (quote!(#model::new(#(#arguments),*)?), quote!(#model::member(#lent)?));
    let parts = Constructors {
        definition,
        names,
        shortcuts,
        atoms,
        costs,
        signature: names.signature(definition),
        made,
        placed,
    };
    let (new, adaptive, [general_path, once]) =
        (parts.constructor(method), adapts.then(|| parts.adaptive()), parts.once());
    quote! {
        #general_path
        impl #bounded #name #generics { #new #adaptive #once }
    }
}

impl Constructors<'_> {
    /// Statements that give the result of `work`. If it says that there is no distribution, the error names the law's
    /// parameters.
    fn explained(&self, work: &TokenStream) -> TokenStream {
        if !self.shortcuts.has_law {
            return work.clone();
        }
        let (values, error) = (numbers(self.definition).map(as_number), local("error"));
        quote!(#work.map_err(|#error| RVG_LAW.explain(#error, &[#(#values),*])))
    }

    /// An expression that checks the atoms, and gives them to a `keeper`.
    fn gathered(&self, keeper: &TokenStream) -> TokenStream {
        let (model, lent) = (&self.names.model, self.names.lent_arguments(self.definition));
        quote!(#model::atoms(#keeper, #lent)?)
    }

    fn is_solved(&self) -> TokenStream {
        let (model, lent) = (&self.names.model, self.names.lent_arguments(self.definition));
        quote!(#model::proves_solution(#lent).is_some())
    }

    /// A closure that makes a pass over the parts of its mixture.
    fn parts(&self) -> TokenStream {
        let (model, lent, gatherer) =
            (&self.names.model, self.names.lent_arguments(self.definition), local("gatherer"));
        quote!(|#gatherer| #model::parts(#gatherer, #lent))
    }

    fn constructor(&self, method: &Entry) -> TokenStream {
        let (Self { signature, made, placed, shortcuts, .. }, output) = (self, &self.names.output);
        let (member, is_real) = (local("member"), !self.definition.draws_integers());
        let [model, composed] = ["model", "composed"].mapped(local);
        let placing = match shortcuts.shares_shape {
            true => {
                quote!(let #model = #made; let #member = #model.law.as_ref().map(__rvg::laws::Placed::member);)
            }
            false => quote!(let #member = #placed; let #model = #made;),
        };
        let (placing, build, needs_heap) = if shortcuts.is_family() && is_real {
            (placing, quote!(__rvg::family::Relative::build::<#output>(&RVG_ABOUT, #model, #member)), false)
        } else if shortcuts.has_law && method.is(Trait::HasFamilies) {
            (quote!(), quote!(__rvg::Sampler::build_or_borrow(&RVG_ABOUT, #made)), false)
        } else if shortcuts.is_solved {
            let (solved, is_solved) = (quote!(__rvg::Sampler::solved(&RVG_ABOUT, #made)), self.is_solved());
            let general = quote!(__rvg::rarely(&RVG_ABOUT, move || __rvg::Sampler::build(&RVG_ABOUT, #made)));
            (
                quote!(),
                quote!((if #is_solved { ::core::result::Result::Ok(#solved) } else { #general })),
                true,
            )
        } else if shortcuts.keeps_parts {
            let (parts, may_draw, shapes) = (self.parts(), shortcuts.is_composed, &self.names.shapes);
            let build = match may_draw {
                true => quote!(#composed.sampler(&RVG_ABOUT, #made)),
                false => quote!(__rvg::Sampler::build(&RVG_ABOUT, #made)),
            };
            let mutable = may_draw.then(|| quote!(mut));
            (
                quote!(let #mutable #composed = __rvg::Composed::new::<#shapes>(#may_draw, #parts);),
                build,
                true,
            )
        } else {
            (quote!(), quote!(__rvg::Sampler::build(&RVG_ABOUT, #made)), true)
        };
        let summary = format!(" Checks the parameters. {}", self.costs.new);
        let built = self.explained(&build);
        let [atoms, sampler, x] = ["atoms", "sampler", "x"].mapped(local);
        let wrapper = self.names.wrapper(&quote!(__rvg), &quote!(Built));
        let cdf = match method.is(Trait::Inverts) {
            true => {
                quote!(::core::option::Option::Some(&|#x| <#wrapper>::cdf(&#sampler, __rvg::atoms::Drawable::of(#x))))
            }
            false => quote!(::core::option::Option::None),
        };
        let gathered =
            self.atoms.map(|kept| self.gathered(&kept.empty())).map(|all| quote!(let mut #atoms = #all;));
        let kept =
            self.atoms.map_or(quote!(()), |_| quote!({ __rvg::atoms::finish(&mut #atoms, #cdf); #atoms }));
        let composed = if shortcuts.keeps_parts { quote!(#composed) } else { quote!(()) };
        let inline = if shortcuts.is_solved { quote!(#[inline(always)]) } else { quote!(#[inline]) };
        let new = quote! {
            #[doc = #summary]
            ///
            /// # Errors
            /// If `require` fails, or the distribution is not one that the method can sample exactly.
            #inline
            pub fn new(#signature) -> ::core::result::Result<Self, __rvg::Error> {
                #gathered
                #placing
                #built.map(|#sampler| Self { inner: __rvg::WithMemo { atoms: #kept, composed: #composed, sampler: #sampler, memo: __rvg::Memo::new() } })
            }
        };
        if needs_heap || self.atoms == Some(Keeping::Heap) { quote!(__rvg::if_alloc! { #new }) } else { new }
    }

    fn adaptive(&self) -> TokenStream {
        let (Self { signature, made, .. }, Names { model, generics, .. }) = (self, self.names);
        let atoms = match self.atoms.map(|_| self.gathered(&Keeping::Heap.empty())) {
            Some(atoms) => quote!(::core::option::Option::Some(#atoms)),
            None => quote!(::core::option::Option::None),
        };
        quote! {
            __rvg::if_alloc! {
                /// Starts a sampler whose hull learns as it draws.
                ///
                /// # Errors
                /// As `new`.
                #[inline]
                pub fn adaptive(#signature) -> ::core::result::Result<__rvg::Adaptive<#model #generics>, __rvg::Error> {
                    __rvg::adaptive(&RVG_ABOUT, #atoms, #made)
                }
            }
        }
    }

    /// The hidden type's function for the general routes, if they are not the first; and `sample_once`.
    fn once(&self) -> [TokenStream; 2] {
        let (Self { signature, made, shortcuts, .. }, rng) = (self, argument("rng"));
        let Names { generics, bounded, model, method: kind, output, .. } = self.names;
        let head = quote!(<RvgRng: __rvg::Rng + ?::core::marker::Sized>(#rng: &mut RvgRng, #signature) -> ::core::result::Result<#output, __rvg::Error>);
        let general = match shortcuts.is_decisive {
            true => self.by_law_alone(),
            false => self.explained(
                &quote!(__rvg::sample_once::<__rvg::methods::#kind, _, _, _>(&RVG_ABOUT, &#made, #rng)),
            ),
        };
        let (mut general_path, inline, mut body) = if shortcuts.has_any() {
            let arguments = self.definition.parameters().iter().map(|parameter| &parameter.name);
            let (by_tables, by_law) =
                (shortcuts.has_tables.then(|| self.by_tables()), shortcuts.has_law.then(|| self.by_law()));
            let (by_parts, by_choice) = (
                shortcuts.has_mixture.then(|| self.by_parts()),
                shortcuts.has_choice.then(|| self.by_choice()),
            );
            let by_solution = shortcuts.is_solved.then(|| self.is_solved()).map(|is_solved| {
                quote!(if #is_solved { return __rvg::Sampler::solved(&RVG_ABOUT, #made).try_sample(#rng); })
            });
            (
                quote!(impl #bounded #model #generics { #[inline] fn by_general_path #head { #general } }),
                quote!(#[inline(always)]),
                quote!(#by_tables #by_law #by_parts #by_choice #by_solution __rvg::rarely(&RVG_ABOUT, move || #model::by_general_path(#rng, #(#arguments),*))),
            )
        } else {
            (quote!(), quote!(#[inline]), general)
        };
        if self.atoms.is_some() {
            general_path
                .extend(quote!(impl #bounded #model #generics { #inline fn rest_once #head { #body } }));
            let arguments = self.definition.parameters().iter().map(|parameter| &parameter.name);
            let (pick, [picked, x]) =
                (self.gathered(&quote!(__rvg::atoms::Pick::new(#rng))), ["picked", "x"].mapped(local));
            // The rest is drawn every time, so that a mistake in it is an error every time.
            body = quote!(let #picked = #pick; #model::rest_once(#rng, #(#arguments),*).map(|#x| #picked.or(#x)));
        }
        let cost = format!(" {}", self.costs.once);
        let once = quote! {
            /// Makes one exact draw with the least set-up, for parameters that change at every draw.
            ///
            #[doc = #cost]
            ///
            /// # Errors
            /// As `new` and `try_sample`.
            #inline
            pub fn sample_once #head { #body }
        };
        [general_path, once]
    }

    fn by_tables(&self) -> TokenStream {
        let (Self { made, placed, .. }, Names { model, generics, .. }) = (self, self.names);
        let (rng, [member, x]) = (argument("rng"), ["member", "x"].mapped(local));
        let drew = match self.definition.draws_integers() {
            true => quote!(member_counted(&RVG_ABOUT, #x, #rng)),
            false if self.shortcuts.has_gaps => {
                quote!(member_drew(&RVG_ABOUT, &#member, __rvg::family::beside_gaps(&#made, #x)))
            }
            false => quote!(member_drew(&RVG_ABOUT, &#member, #x)),
        };
        quote! {
            if let ::core::option::Option::Some(#member) = #placed {
                if let ::core::option::Option::Some(#x) = __rvg::family::draw::<#model #generics, _>(&#member, #rng) {
                    return __rvg::family::#drew;
                }
            }
        }
    }

    fn by_parts(&self) -> TokenStream {
        let (parts, rng, [x, support]) = (self.parts(), argument("rng"), ["x", "support"].mapped(local));
        let shapes = &self.names.shapes;
        let drew = if self.definition.draws_integers() { quote!(mixture_counted) } else { quote!(law_drew) };
        quote! {
            if let ::core::option::Option::Some((#x, #support)) = __rvg::laws::mixture::once::<#shapes, _, _>(#rng, #parts) {
                return __rvg::#drew(&RVG_ABOUT, #x, #support);
            }
        }
    }

    fn by_choice(&self) -> TokenStream {
        let (model, lent) = (&self.names.model, self.names.lent_arguments(self.definition));
        let (rng, k) = (argument("rng"), local("k"));
        quote!(if let ::core::option::Option::Some(#k) = #model::choice(#rng, #lent) { return ::core::result::Result::Ok(#k); })
    }

    fn by_law(&self) -> TokenStream {
        let (model, lent) = (&self.names.model, self.names.lent_arguments(self.definition));
        let (law, drew) = (local("law"), self.law_drew(&quote!(draw)));
        quote!(if let ::core::option::Option::Some(#law) = #model::law(#lent) { return #drew; })
    }

    /// What stands in for the general routes if the law is decisive. Making the model checks the arguments.
    fn by_law_alone(&self) -> TokenStream {
        let (model, lent) = (&self.names.model, self.names.lent_arguments(self.definition));
        let (law, made, drew) =
            (local("law"), &self.made, self.explained(&self.law_drew(&quote!(draw_or_refuse))));
        quote!(let #law = #model::untested_law(#lent); #made; #drew)
    }

    /// The result of `sample_once`, from the law's function of this name.
    fn law_drew(&self, function: &TokenStream) -> TokenStream {
        let (rng, law, shapes) = (argument("rng"), local("law"), &self.names.shapes);
        let drawn = quote!(#law.#function::<#shapes, _>(#rng));
        match self.definition.draws_integers() {
            true => quote!(__rvg::law_counted(&RVG_ABOUT, #drawn)),
            false => quote!(__rvg::law_drew(&RVG_ABOUT, #drawn, #law.support)),
        }
    }
}
