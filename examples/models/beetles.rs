//! Beetles killed by eight doses of a poison, from the BUGS examples as distributed with MultiBUGS.

pub const DOSE: [f64; 8] = [1.6907, 1.7242, 1.7552, 1.7842, 1.8113, 1.8369, 1.8610, 1.8839];
pub const EXPOSED: [f64; 8] = [59.0, 60.0, 62.0, 56.0, 63.0, 59.0, 62.0, 60.0];
pub const KILLED: [f64; 8] = [6.0, 13.0, 18.0, 28.0, 52.0, 53.0, 61.0, 60.0];

/// The doses less their mean, which makes the level and the slope nearly independent.
pub const CENTRED_DOSE: [f64; 8] = {
    let (mut centred, mut i) = (DOSE, 0);
    while i < DOSE.len() {
        centred[i] -= MEAN_DOSE;
        i += 1;
    }
    centred
};
pub const MEAN_DOSE: f64 =
    (DOSE[0] + DOSE[1] + DOSE[2] + DOSE[3] + DOSE[4] + DOSE[5] + DOSE[6] + DOSE[7]) / 8.0;
