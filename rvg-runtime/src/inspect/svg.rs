//! Draws figures as SVG.

use super::histogram::label;
use plotters::coord::Shift;
use plotters::prelude::*;
use std::boxed::Box;
use std::string::String;
use std::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Histogram,
    Marks,
    Density,
    Hat,
    Squeeze,
}

pub struct Curve {
    pub role: Role,
    pub label: String,
    pub points: Vec<(f64, f64)>,
}

pub struct Figure {
    pub title: String,
    pub x_label: String,
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub curves: Vec<Curve>,
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn core::error::Error>>;

const WIDTH: u32 = 760;
const MAIN_HEIGHT: u32 = 400;

impl Role {
    /// Okabe and Ito's colours, which colour-blind readers can tell apart.
    fn style(self) -> ShapeStyle {
        match self {
            Self::Histogram => RGBColor(200, 222, 240).filled(),
            Self::Marks => RGBColor(140, 140, 140).stroke_width(1),
            Self::Density => BLACK.stroke_width(3),
            Self::Hat => RGBColor(213, 94, 0).stroke_width(2),
            Self::Squeeze => RGBColor(0, 158, 115).stroke_width(2),
        }
    }
}

fn canvas(height: u32, draw: impl FnOnce(&Area) -> Drawn) -> String {
    let mut text = String::new();
    let drawn = {
        let area = SVGBackend::with_string(&mut text, (WIDTH, height)).into_drawing_area();
        area.fill(&WHITE).map_err(Into::into).and_then(|()| draw(&area))
    };
    // Writing to a string cannot fail, and a picture with a part missing is still worth having.
    drop(drawn);
    text
}

/// The first figure, with the others side by side under it.
pub fn render(figures: &[Figure]) -> String {
    canvas(if figures.len() > 1 { MAIN_HEIGHT + 280 } else { MAIN_HEIGHT }, |area| {
        let (main, below) = area.split_vertically(MAIN_HEIGHT);
        let areas = [main].into_iter().chain(below.split_evenly((1, figures.len().max(2) - 1)));
        areas.zip(figures).try_for_each(|(area, figure)| draw(&area, figure))
    })
}

pub fn message(text: &str) -> String {
    canvas(40, |area| Ok(area.draw_text(text, &("sans-serif", 12).into(), (8, 12))?))
}

/// The place along the top under which the curves stay lowest.
fn emptiest_corner(figure: &Figure) -> SeriesLabelPosition {
    let highest_near = |place: f64| {
        let points = figure.curves.iter().flat_map(|curve| &curve.points);
        let near = points
            .filter(|point| ((point.0 - figure.x[0]) / (figure.x[1] - figure.x[0]) - place).abs() < 0.12);
        near.fold(0.6 * figure.y[1], |highest, point| highest.max(point.1))
    };
    let places = [
        (0.88, SeriesLabelPosition::UpperRight),
        (0.12, SeriesLabelPosition::UpperLeft),
        (0.5, SeriesLabelPosition::UpperMiddle),
    ];
    places
        .into_iter()
        .min_by(|a, b| highest_near(a.0).total_cmp(&highest_near(b.0)))
        .map_or(SeriesLabelPosition::UpperRight, |place| place.1)
}

fn draw(area: &Area, figure: &Figure) -> Drawn {
    // The chart itself runs over ranges near 1 in size, as plotters needs.
    let [x_unit, y_unit] = [figure.x, figure.y].map(|[from, to]| 10f64.powf((to - from).log10().floor()));
    if !(x_unit.is_normal() && y_unit.is_normal()) {
        return Ok(());
    }
    let mut chart = ChartBuilder::on(area)
        .caption(&figure.title, ("sans-serif", 19))
        .margin(14)
        .margin_right(28)
        .x_label_area_size(42)
        .y_label_area_size(60)
        .build_cartesian_2d(
            figure.x[0] / x_unit..figure.x[1] / x_unit,
            figure.y[0] / y_unit..figure.y[1] / y_unit,
        )?;
    let (x_tick, y_tick) = (|x: &f64| label(x * x_unit, figure.x), |y: &f64| label(y * y_unit, figure.y));
    let mut mesh = chart.configure_mesh();
    mesh.disable_mesh().x_labels(8).y_labels(7).label_style(("sans-serif", 14)).x_desc(&figure.x_label);
    mesh.x_label_formatter(&x_tick).y_label_formatter(&y_tick).draw()?;
    for curve in &figure.curves {
        let style = curve.role.style();
        let points =
            curve.points.iter().map(|&(x, y)| (x / x_unit, y.clamp(figure.y[0], figure.y[1]) / y_unit));
        let series = match curve.role {
            Role::Histogram => chart.draw_series(AreaSeries::new(points, 0.0, style))?,
            _ => chart.draw_series(LineSeries::new(points, style))?,
        };
        let thickness = if curve.role == Role::Histogram { 5 } else { 1 };
        let key = move |(x, y)| Rectangle::new([(x, y - thickness), (x + 18, y + thickness)], style.filled());
        series.label(&curve.label).legend(key);
    }
    if figure.curves.len() > 1 {
        let mut legend = chart.configure_series_labels();
        legend
            .position(emptiest_corner(figure))
            .background_style(WHITE.mix(0.8))
            .label_font(("sans-serif", 14))
            .draw()?;
    }
    Ok(())
}
