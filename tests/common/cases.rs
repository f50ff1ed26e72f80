//! The densities of `data/densities.json` as tokens. A test checks that the two agree.

/// Calls `$each!` with every case's name, shape, whether it is hard, and the keys of its definition.
#[macro_export]
macro_rules! for_each_case {
    ($each:ident) => {
        $each!(normal log_concave ordinary { support: .., log_density: |x| -x * x / 2.0 });
        $each!(normal_100_25 log_concave ordinary { support: .., log_density: |x| -((x - 100.0) / 25.0).powi(2) / 2.0 });
        $each!(normal_both_cut log_concave ordinary { support: -2.0..2.0, density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt() });
        $each!(normal_left_cut log_concave ordinary { support: -2.0.., log_density: |x| -x * x / 2.0 });
        $each!(normal_right_cut log_concave ordinary { support: ..-1.0, log_density: |x| -x * x / 2.0 });
        $each!(exponential log_concave ordinary { support: 0.0.., log_density: |x| -x });
        $each!(uniform log_concave ordinary { support: 0.0..1.0, log_density: |x| 0.0 });
        $each!(parabola log_concave ordinary { support: 0.0..=3.0, density: |x| x * x / 9.0 });
        $each!(beta_2_2 log_concave ordinary { support: 0.0..1.0, density: |x| x * (1.0 - x) });
        $each!(beta_10_10 log_concave ordinary { support: 0.0..1.0, log_density: |x| 9.0 * x.ln() + 9.0 * (1.0 - x).ln() });
        $each!(gamma_2 log_concave ordinary { support: 0.0.., log_density: |x| x.ln() - x });
        $each!(gamma_10_rate_10 log_concave ordinary { support: 0.01.., density: |x| x.powi(9) * (-10.0 * x).exp() });
        $each!(gamma_4_rate_5_cut log_concave ordinary { support: 0.8..3.0, log_density: |x| 3.0 * x.ln() - 5.0 * x });
        $each!(chi_square_3 log_concave ordinary { support: 0.0.., log_density: |x| 0.5 * x.ln() - x / 2.0 });
        $each!(chi_square_10 log_concave ordinary { support: 0.0.., log_density: |x| 4.0 * x.ln() - x / 2.0 });
        $each!(laplace log_concave ordinary { support: .., log_density: |x| -x.abs() });
        $each!(logistic log_concave ordinary { support: .., log_density: |x| -x - 2.0 * (1.0 + (-x).exp()).ln() });
        $each!(gumbel log_concave ordinary { support: .., log_density: |x| -x - (-x).exp() });
        $each!(weibull log_concave ordinary { support: 0.0.., log_density: |x| 0.5 * x.ln() - x.powf(1.5) });
        $each!(planck log_concave ordinary { support: 0.0.., density: |x| x.powi(3) / x.exp_m1() });
        $each!(gamma_shape_posterior log_concave ordinary { support: 0.0.., log_density: |x| 7.3 * x - 10.0 * ln_gamma(x) });
        $each!(cauchy t_concave ordinary { support: .., density: |x| 1.0 / (1.0 + x * x) });
        $each!(student_3 t_concave ordinary { support: .., log_density: |x| -2.0 * (x * x / 3.0).ln_1p() });
        $each!(log_normal t_concave ordinary { support: 0.0.., log_density: |x| -x.ln() - x.ln().powi(2) / 2.0 });
        $each!(von_mises general ordinary { support: -PI..PI, log_density: |x| 2.0 * x.cos() });
        $each!(double_well general ordinary { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 });
        $each!(two_normals general ordinary { support: .., log_density: |x| ((-(x - 3.0).powi(2) / 2.0).exp() + (-(x + 3.0).powi(2) / 2.0).exp()).ln() });
        $each!(ripple general ordinary { support: -5.0..5.0, density: |x| 0.5 + 0.45 * (2.0 * PI * x).sin() });
        $each!(step general ordinary { support: 0.0..2.0, density: |x| if x < 0.5 { 3.0 } else { 1.0 } });
        $each!(normal_beyond_35 log_concave hard { support: 35.0.., log_density: |x| -x * x / 2.0 });
        $each!(normal_100_to_101 log_concave hard { support: 100.0..101.0, density: |x| (-x * x / 2.0).exp() });
        $each!(normal_tiny_level log_concave hard { support: .., log_density: |x| -(x - 100.0).powi(2) / 2.0 - 1e4 });
        $each!(normal_narrow log_concave hard { support: .., log_density: |x| -((x - 1.0) / 1e-5).powi(2) / 2.0 });
        $each!(normal_far_and_wide log_concave hard { support: .., log_density: |x| -((x + 3e12) / 1e9).powi(2) / 2.0 });
        $each!(almost_flat log_concave hard { support: 0.0..1.0, log_density: |x| 1e-8 * x });
        $each!(beta_500_300 log_concave hard { support: 0.0..1.0, density: |x| x.powi(499) * (1.0 - x).powi(299) });
        $each!(beta_10_100_upper_half log_concave hard { support: 0.5..1.0, log_density: |x| 9.0 * x.ln() + 99.0 * (1.0 - x).ln() });
        $each!(softplus_posterior log_concave hard { support: .., log_density: |x| 50.0 * x - 45.0 * (x.exp() + 0.5).ln() - 2.0 * (0.5 + x.exp()).sqrt() });
        $each!(cosine_arch log_concave hard { support: -PI / 4.0..PI / 4.0, density: |x| (2.0 * x).cos() });
        $each!(gig_flat general hard { support: 0.0.., log_density: |x| -0.25 * x.ln() - 5e-9 * (x + 1.0 / x) });
        $each!(inverse_gaussian_skewed general hard { support: 0.0.., log_density: |x| -1.5 * x.ln() - 0.25 * (x - 1.0).powi(2) / (2.0 * x) });
        $each!(needle general hard { support: .., density: |x| (-x * x / 2.0).exp() + 1e4 * (-((x - 50.0) / 1e-4).powi(2) / 2.0).exp() });
        $each!(two_islands general hard { support: 0.0..1.5, density: |x| (2.0 * PI * x).sin().max(0.0) });
        $each!(undeclared_edge general hard { support: .., density: |x| if x < 0.0 { 0.0 } else { (-x).exp() } });
        $each!(levy general hard { support: 0.0.., log_density: |x| -1.5 * x.ln() - 0.5 / x });
        $each!(gamma_half monotone_pole hard { support: 0.0.., log_density: |x| -0.5 * x.ln() - x });
        $each!(gamma_twentieth monotone_pole hard { support: 0.0.., log_density: |x| -0.95 * x.ln() - x });
        $each!(beta_half_3 monotone_pole hard { support: 0.0..1.0, log_density: |x| -0.5 * x.ln() + 2.0 * (1.0 - x).ln() });
        $each!(arcsine unbounded hard { support: 0.0..1.0, density: |x| 1.0 / (x * (1.0 - x)).sqrt() });
    };
}
