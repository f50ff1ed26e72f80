//! The audit fails for tables that are built without one of their margins.

use crate::audit::least_room;
use crate::shapes::__RvgVonMises;
use rvg::__private::family::{Axis, Family, Frame, Shapes, Standard, many_shapes};
use rvg::__private::{Fault, Interval, Real, Target, Variable};

const SUPPORT: [f64; 2] = [-2.0, 2.0];
const AXES: &[Axis] = &[Axis::new([-1.0, 1.0])];

rvg::sampler! {
    #[method(nrou)]
    struct Turned(angle: f64) { support: -2.0..2.0, log_density: |z| z.cos() + z * (20.0 * angle).sin() / 4.0 }
}

/// The shapes of `Turned`. The builder takes its margins from the curvature and the mixed partial, which are scaled by
/// these.
struct Turning {
    along_z: f64,
    along_axis: f64,
}

impl Shapes for Turning {
    fn is_stepped(&self) -> bool {
        false
    }
    fn height(&self, z: Interval, [angle, _]: [Interval; 2]) -> Interval {
        z.cos() + z * angle.scale(20.0).sin().scale(0.25)
    }
    fn curvature(&self, z: Interval, _: [Interval; 2]) -> Interval {
        z.cos().scale(-self.along_z)
    }
    fn tail(&self, _: usize, _: Interval, _: [Interval; 2]) -> Interval {
        Interval::ENTIRE
    }
    /// On a bounded support the frame does not move.
    fn mixed_partial(&self, _: usize, frame: &Frame, _: Interval, shape: [Interval; 2]) -> Interval {
        frame.over(shape)[1] * shape[0].scale(20.0).sin().scale(-100.0 * self.along_axis)
    }
    fn is_valid(&self, _: Interval, _: [Interval; 2]) -> bool {
        true
    }
    fn of_t(&self, [angle, _]: [f64; 2], _: [f64; 2]) -> Box<dyn Target> {
        Box::new(__RvgTurned::new(angle).unwrap())
    }
    fn fault(&self, _: [f64; 2]) -> Option<Fault> {
        None
    }
}

fn room(shapes: Turning) -> f64 {
    let Ok(tables) = many_shapes(&shapes, AXES, Variable::Plain, SUPPORT) else {
        panic!("nothing was baked")
    };
    let family = Family {
        words: tables.plan.words.leak(),
        axes: AXES,
        variable: Variable::Plain,
        ..__RvgVonMises::FAMILY
    };
    least_room(&family, 1, |z, [angle, _]| z.cos() + z * (20.0 * angle).sin() / 4.0)
}

#[test]
fn the_audit_fails_without_either_margin() {
    assert!(room(Turning { along_z: 1.0, along_axis: 1.0 }) >= 0.0);
    assert!(room(Turning { along_z: 0.0, along_axis: 1.0 }) < 0.0);
    assert!(room(Turning { along_z: 1.0, along_axis: 0.0 }) < 0.0);
}
