//! Just enough of UNU.RAN's C interface, drawing from the same generator as everything else.

use crate::timing::{Contestant, Generator, filling, generator};
use rand::RngExt;
use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

type Handle = *mut c_void;
pub type Function = extern "C" fn(f64, Handle) -> f64;
pub type Method = unsafe extern "C" fn(Handle) -> Handle;

#[link(name = "unuran")]
unsafe extern "C" {
    fn unur_distr_cont_new() -> Handle;
    fn unur_distr_cont_set_pdf(distribution: Handle, f: Function) -> c_int;
    fn unur_distr_cont_set_dpdf(distribution: Handle, f: Function) -> c_int;
    fn unur_distr_cont_set_logpdf(distribution: Handle, f: Function) -> c_int;
    fn unur_distr_cont_set_dlogpdf(distribution: Handle, f: Function) -> c_int;
    fn unur_distr_cont_set_domain(distribution: Handle, left: f64, right: f64) -> c_int;
    fn unur_distr_cont_set_mode(distribution: Handle, mode: f64) -> c_int;
    fn unur_distr_cont_set_pdfarea(distribution: Handle, area: f64) -> c_int;
    fn unur_distr_cemp_new() -> Handle;
    fn unur_distr_cemp_set_hist(
        distribution: Handle,
        heights: *const f64,
        count: c_int,
        left: f64,
        right: f64,
    ) -> c_int;
    fn unur_hist_new(distribution: Handle) -> Handle;
    fn unur_distr_discr_new() -> Handle;
    fn unur_distr_discr_set_pv(distribution: Handle, weights: *const f64, count: c_int) -> c_int;
    fn unur_sample_discr(sampler: Handle) -> c_int;
    fn unur_dgt_new(distribution: Handle) -> Handle;
    fn unur_dgt_set_guidefactor(parameters: Handle, factor: f64) -> c_int;
    pub fn unur_dau_new(distribution: Handle) -> Handle;
    fn unur_urng_new(sample: extern "C" fn(Handle) -> f64, state: Handle) -> Handle;
    fn unur_set_default_urng(urng: Handle) -> Handle;
    fn unur_set_default_urng_aux(urng: Handle) -> Handle;
    fn unur_init(parameters: Handle) -> Handle;
    fn unur_reinit(sampler: Handle) -> c_int;
    fn unur_free(sampler: Handle);
    fn unur_sample_cont(sampler: Handle) -> f64;
    fn unur_pinv_eval_approxinvcdf(sampler: Handle, u: f64) -> f64;
    fn unur_tdr_set_variant_ia(parameters: Handle) -> c_int;
    fn unur_ars_set_cpoints(parameters: Handle, count: c_int, points: *const f64) -> c_int;
    fn unur_arou_set_guidefactor(parameters: Handle, factor: f64) -> c_int;
    fn unur_arou_set_max_sqhratio(parameters: Handle, ratio: f64) -> c_int;
    fn unur_arou_set_max_segments(parameters: Handle, count: c_int) -> c_int;
    fn unur_tabl_set_guidefactor(parameters: Handle, factor: f64) -> c_int;
    fn unur_tabl_set_max_sqhratio(parameters: Handle, ratio: f64) -> c_int;
    fn unur_tabl_set_max_intervals(parameters: Handle, count: c_int) -> c_int;
    fn unur_tdr_set_guidefactor(parameters: Handle, factor: f64) -> c_int;
    fn unur_tdr_set_max_sqhratio(parameters: Handle, ratio: f64) -> c_int;
    fn unur_tdr_set_max_intervals(parameters: Handle, count: c_int) -> c_int;
    pub fn unur_arou_new(distribution: Handle) -> Handle;
    pub fn unur_ars_new(distribution: Handle) -> Handle;
    pub fn unur_itdr_new(distribution: Handle) -> Handle;
    pub fn unur_nrou_new(distribution: Handle) -> Handle;
    pub fn unur_pinv_new(distribution: Handle) -> Handle;
    pub fn unur_srou_new(distribution: Handle) -> Handle;
    pub fn unur_ssr_new(distribution: Handle) -> Handle;
    fn unur_tabl_new(distribution: Handle) -> Handle;
    pub fn unur_tdr_new(distribution: Handle) -> Handle;
    pub fn unur_utdr_new(distribution: Handle) -> Handle;
}

/// TDR with immediate acceptance, its fastest variant.
pub unsafe extern "C" fn tdr_immediate(distribution: Handle) -> Handle {
    // SAFETY: the caller passes a distribution.
    unsafe {
        let parameters = unur_tdr_new(distribution);
        unur_tdr_set_variant_ia(parameters);
        parameters
    }
}

/// DGT with a guide table so large that it seldom searches.
pub unsafe extern "C" fn tuned_dgt(distribution: Handle) -> Handle {
    // SAFETY: the caller passes a distribution.
    unsafe {
        let parameters = unur_dgt_new(distribution);
        unur_dgt_set_guidefactor(parameters, 50.0);
        parameters
    }
}

/// Defines each method as it draws fastest: with a large guide table, and a squeeze that leaves one trial in 1,000.
macro_rules! tuned {
    ($($name:ident: $new:ident $guide:ident $ratio:ident $pieces:ident;)*) => {$(
        pub unsafe extern "C" fn $name(distribution: Handle) -> Handle {
            // SAFETY: the caller passes a distribution.
            unsafe {
                let parameters = $new(distribution);
                $guide(parameters, 50.0);
                $ratio(parameters, 0.999);
                $pieces(parameters, 10_000);
                parameters
            }
        }
    )*};
}

tuned! {
    tuned_arou: unur_arou_new unur_arou_set_guidefactor unur_arou_set_max_sqhratio unur_arou_set_max_segments;
    tuned_tabl: unur_tabl_new unur_tabl_set_guidefactor unur_tabl_set_max_sqhratio unur_tabl_set_max_intervals;
    tuned_tdr: tdr_immediate unur_tdr_set_guidefactor unur_tdr_set_max_sqhratio unur_tdr_set_max_intervals;
}

/// A Rust expression as a callback.
#[macro_export]
macro_rules! callback {
    (|$x:ident| $body:expr) => {{
        extern "C" fn function($x: f64, _: *mut std::ffi::c_void) -> f64 {
            $body
        }
        function as $crate::unuran::Function
    }};
}

extern "C" fn next_uniform(state: Handle) -> f64 {
    // SAFETY: `state` is the leaked generator of `use_our_generator`, and there is one thread.
    unsafe { &mut *state.cast::<Generator>() }.random()
}

fn use_our_generator() {
    // SAFETY: the generator is leaked, so it outlives every sampler.
    unsafe {
        let urng = unur_urng_new(next_uniform, Box::into_raw(Box::new(generator())).cast());
        unur_set_default_urng(urng);
        unur_set_default_urng_aux(urng);
    }
}

#[derive(Clone, Copy)]
pub struct Distribution(Handle);

// SAFETY, for every block below: handles come from UNU.RAN's own constructors and are checked for null.
impl Distribution {
    /// From a density and its slope, or from their logarithmic versions.
    pub fn new(support: [f64; 2], logarithmic: bool, [f, slope]: [Function; 2]) -> Self {
        unsafe {
            use_our_generator();
            let handle = unur_distr_cont_new();
            (if logarithmic { unur_distr_cont_set_logpdf } else { unur_distr_cont_set_pdf })(handle, f);
            (if logarithmic { unur_distr_cont_set_dlogpdf } else { unur_distr_cont_set_dpdf })(handle, slope);
            unur_distr_cont_set_domain(handle, support[0], support[1]);
            Self(handle)
        }
    }

    pub fn knowing(self, mode: f64, area: f64) -> Self {
        unsafe {
            unur_distr_cont_set_mode(self.0, mode);
            unur_distr_cont_set_pdfarea(self.0, area);
        }
        self
    }

    pub fn sampler(self, method: Method) -> Sampler {
        Sampler::new(unsafe { method(self.0) })
    }

    pub fn ars_from(self, points: &[f64; 2]) -> Sampler {
        let parameters = unsafe { unur_ars_new(self.0) };
        unsafe { unur_ars_set_cpoints(parameters, 2, points.as_ptr()) };
        Sampler::new(parameters)
    }
}

pub struct Sampler(Handle);

impl Sampler {
    fn new(parameters: Handle) -> Self {
        let handle = unsafe { unur_init(parameters) };
        assert_ne!(handle, null_mut(), "UNU.RAN refused a density");
        Self(handle)
    }

    /// HIST, on bins of one width.
    pub fn histogram(heights: &[f64], [left, right]: [f64; 2]) -> Self {
        use_our_generator();
        let distribution = unsafe { unur_distr_cemp_new() };
        unsafe {
            unur_distr_cemp_set_hist(distribution, heights.as_ptr(), heights.len() as c_int, left, right)
        };
        Self::new(unsafe { unur_hist_new(distribution) })
    }

    /// Draws indices by a method for discrete distributions.
    pub fn picking(weights: &[f64], method: Method) -> Contestant<'static> {
        use_our_generator();
        let distribution = unsafe { unur_distr_discr_new() };
        unsafe { unur_distr_discr_set_pv(distribution, weights.as_ptr(), weights.len() as c_int) };
        let sampler = Self::new(unsafe { method(distribution) });
        filling(move |_, out| out.fill_with(|| sampler.index()))
    }

    #[inline]
    fn index(&self) -> c_int {
        unsafe { unur_sample_discr(self.0) }
    }

    #[inline]
    pub fn sample(&self) -> f64 {
        unsafe { unur_sample_cont(self.0) }
    }

    /// After the parameters behind the callbacks have changed.
    pub fn sample_afresh(&self) -> f64 {
        assert_eq!(unsafe { unur_reinit(self.0) }, 0);
        self.sample()
    }

    /// Only for PINV.
    #[inline]
    pub fn quantile(&self, u: f64) -> f64 {
        unsafe { unur_pinv_eval_approxinvcdf(self.0, u) }
    }

    pub fn drawing(self) -> Contestant<'static> {
        filling(move |_, out| out.fill_with(|| self.sample()))
    }
}

impl Drop for Sampler {
    fn drop(&mut self) {
        unsafe { unur_free(self.0) }
    }
}
