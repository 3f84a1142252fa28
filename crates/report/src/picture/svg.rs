//! Drawing. All text reaches a picture through this module, which escapes it.

use std::fmt::{self, Display, Write};

use crate::words::{self, Escaped};

/// The look of every picture. A page holds it once, and a file of its own holds a copy.
pub(crate) const STYLE: &str = include_str!("../../assets/chart.css");

/// Pixels from the left and from the top.
pub(crate) type Point = (f64, f64);

/// About how wide ordinary text is, in pixels. Small text is six sevenths of that.
pub(crate) fn text_width(text: &str) -> f64 {
    words::room(text) * 8.0
}

/// A picture being drawn. Each shape takes its classes from [`STYLE`].
#[derive(Default)]
pub(crate) struct Canvas(String);

impl Canvas {
    fn put(&mut self, markup: fmt::Arguments<'_>) {
        self.0.write_fmt(markup).expect("a string takes any text");
    }

    pub(crate) fn rect(&mut self, class: &str, corner: Point, size: Point) {
        self.rounded(class, corner, size, 0.0);
    }

    pub(crate) fn rounded(&mut self, class: &str, corner: Point, size: Point, radius: f64) {
        let [x, y, width, height] = [corner.0, corner.1, size.0, size.1].map(Px);
        self.put(format_args!(
            r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}""#
        ));
        if radius > 0.0 {
            self.put(format_args!(r#" rx="{}""#, Px(radius)));
        }
        self.0.push_str("/>");
    }

    pub(crate) fn line(&mut self, class: &str, from: Point, to: Point) {
        self.polyline(class, &[from, to]);
    }

    pub(crate) fn polyline(&mut self, class: &str, points: &[Point]) {
        self.put(format_args!(r#"<polyline class="{class}" points=""#));
        for (place, &(x, y)) in points.iter().enumerate() {
            self.put(format_args!("{}{},{}", if place == 0 { "" } else { " " }, Px(x), Px(y)));
        }
        self.0.push_str("\"/>");
    }

    /// An arrow from left to right, which is level at each of its corners.
    pub(crate) fn arrow(&mut self, class: &str, corners: &[Point], head: f64) {
        let [start, .., tip] = *corners else { return };
        self.put(format_args!(r#"<path class="{class}" d="M{},{}"#, Px(start.0), Px(start.1)));
        for &[from, to] in corners.array_windows() {
            let x = to.0.min(tip.0 - head);
            let [middle, x, from_y, y] = [(from.0 + x) / 2.0, x, from.1, to.1].map(Px);
            if from.1 == to.1 {
                self.put(format_args!("H{x}"));
            } else {
                self.put(format_args!("C{middle},{from_y} {middle},{y} {x},{y}"));
            }
        }
        let [x, y] = [tip.0, tip.1].map(Px);
        self.put(format_args!(r#""/><path class="head" d="M{x},{y}l-{head},-3.5v7z"/>"#));
    }

    /// A small triangle that points upward, centred on `at`.
    pub(crate) fn pointer(&mut self, (x, y): Point) {
        self.polyline("least", &[(x, y - 4.0), (x + 4.5, y + 3.0), (x - 4.5, y + 3.0)]);
    }

    /// A line that steps down at each of these points, and runs level from the last to `end`.
    pub(crate) fn stairs(&mut self, class: &str, points: &[Point], end: f64) {
        let ends = points.iter().skip(1).map(|&(x, _)| x).chain([end]);
        let treads = points.iter().zip(ends).flat_map(|(&(x, y), end)| [(x, y), (end, y)]);
        self.polyline(class, &treads.collect::<Vec<_>>());
    }

    /// A dot on a curve, with its details.
    pub(crate) fn dot(&mut self, colour: &str, (x, y): Point, details: &[String]) {
        self.group(&[], details, &|canvas| {
            canvas.rounded(&format!("dot {colour}"), (x - 3.5, y - 3.5), (7.0, 7.0), 3.5);
            canvas.rect("clear", (x - 8.0, y - 8.0), (16.0, 16.0));
        });
    }

    /// A small triangle that points downward, centred on `at`.
    pub(crate) fn due_time(&mut self, fill: &str, (x, y): Point) {
        let corners = [(x, y + 4.5), (x + 5.0, y - 4.0), (x - 5.0, y - 4.0), (x, y + 4.5)];
        self.polyline(&format!("due {fill}"), &corners);
    }

    /// A key to the picture: a sample of each class with its label, in lines that start at `at` and
    /// stop short of `right`. Returns where it ends.
    pub(crate) fn legend(&mut self, at: Point, right: f64, keys: &[(&str, String)]) -> f64 {
        let (mut x, mut y) = at;
        for (class, label) in keys {
            let room = 34.0 + text_width(label) * 0.95;
            if x + room > right && x > at.0 {
                (x, y) = (at.0, y + 22.0);
            }
            match *class {
                "" => x -= 20.0,
                "least" => self.pointer((x + 9.0, y)),
                "due" => self.due_time("paper", (x + 9.0, y)),
                line @ ("critical" | "late" | "slack" | "normal" | "limit") => {
                    self.line(line, (x, y), (x + 15.0, y))
                }
                fill => self.rounded(fill, (x, y - 7.0), (15.0, 14.0), 2.0),
            }
            self.text("quiet", (x + 20.0, y), label);
            x += room;
        }
        y + 12.0
    }

    /// Text whose middle is at the height of `at`.
    pub(crate) fn text(&mut self, class: &str, at: Point, text: &str) {
        let (x, y, text) = (Px(at.0), Px(at.1 + 4.6), Escaped(text));
        self.put(format_args!(r#"<text class="{class}" x="{x}" y="{y}">{text}</text>"#));
    }

    /// The title of an upright axis, centred on `at`.
    pub(crate) fn upright_text(&mut self, at: Point, text: &str) {
        self.put(format_args!(r#"<g transform="rotate(-90 {} {})">"#, Px(at.0), Px(at.1)));
        self.text("quiet middle", at, text);
        self.0.push_str("</g>");
    }

    /// Shapes that the page's script treats as one. They show their `details`, a line each, when
    /// pointed at, and `data` become `data-` attributes.
    pub(crate) fn group(
        &mut self,
        data: &[(&str, usize)],
        details: &[String],
        draw: &dyn Fn(&mut Self),
    ) {
        self.0.push_str("\n<g");
        for (key, value) in data {
            self.put(format_args!(r#" data-{key}="{value}""#));
        }
        self.0.push('>');
        if !details.is_empty() {
            let lines: Vec<_> = details.iter().map(|line| Escaped(line).to_string()).collect();
            self.put(format_args!("<title>{}</title>", lines.join("\n")));
        }
        draw(self);
        self.0.push_str("</g>");
    }

    pub(crate) fn finish(self, label: &str, size: Point, omitted: Vec<String>) -> Picture {
        Picture { body: self.0, label: label.into(), size: (size.0.ceil(), size.1.ceil()), omitted }
    }
}

/// A finished drawing.
pub(crate) struct Picture {
    body: String,
    /// What it is, for those who cannot see it.
    label: String,
    pub(crate) size: Point,
    /// Sentences on what there was no room for.
    pub(crate) omitted: Vec<String>,
}

impl Picture {
    /// An element for a page that holds [`STYLE`].
    pub(crate) fn element(&self) -> String {
        let ((width, height), label, body) = (self.size, Escaped(&self.label), &self.body);
        format!(
            r#"<svg class="chart" viewBox="0 0 {width} {height}" role="img" aria-label="{label}">{body}</svg>"#
        )
    }

    /// An SVG file, with a title and lines of explanation above the drawing.
    pub(crate) fn file(&self, title: &str, subtitle: &str) -> String {
        const MARGIN: f64 = 16.0;
        let (width, title) = (self.size.0 + 2.0 * MARGIN, words::name(title));
        let mut heading = Canvas::default();
        let mut top = 26.0;
        heading.text("title", (MARGIN, top), &title);
        for line in subtitle.lines().chain(self.omitted.iter().map(String::as_str)) {
            top += 23.0;
            heading.text("quiet", (MARGIN, top), line);
        }
        top += 18.0;
        let height = top + self.size.1 + MARGIN;
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{label}: {title}">
<style>
{STYLE}</style>
<rect class="paper" width="{width}" height="{height}"/>
{heading}
<g transform="translate({MARGIN} {top})">{body}</g>
</svg>
"#,
            label = Escaped(&self.label),
            title = Escaped(&title),
            heading = heading.0,
            body = self.body,
        )
    }
}

/// A coordinate, to a tenth of a pixel.
struct Px(f64);

impl Display for Px {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Adding zero turns minus zero into zero.
        ((self.0 * 10.0).round() / 10.0 + 0.0).fmt(f)
    }
}
