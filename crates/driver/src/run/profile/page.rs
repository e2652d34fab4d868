//! The profile as a file that a browser opens, with nothing to fetch.

use std::cmp::Reverse;

use super::{Profile, Row};

const ROW_HEIGHT: usize = 20;
/// Narrower calls, in percent, would not show even when zoomed far in.
const NARROWEST: f64 = 0.005;

impl Profile {
    /// The flame graph, and the table of all functions.
    pub fn html(&self) -> String {
        let rows = self.ranked().into_iter().map(|Row { name, place, calls, own, total }| {
            let (name, place, share) = (escape(name), escape(place), self.percent(*own));
            format!("<tr><td>{own}<td>{share:.1}%<td>{total}<td>{calls}<td class=name>{name}<td class=place>{place}\n")
        });
        let (operations, graph, rows) = (self.operations, self.svg(), rows.collect::<String>());
        format!(include_str!("page.html"), operations = operations, graph = graph, rows = rows)
    }

    /// The flame graph alone. Threads start in the top row, and each call hangs below its caller.
    pub fn svg(&self) -> String {
        let mut children = vec![Vec::new(); self.paths.len() + 1];
        for (index, path) in self.paths.iter().enumerate() {
            children[path.parent.map_or(0, |parent| parent + 1)].push(index);
        }
        let mut boxes = self.draw("all threads", "", self.operations, 0, 0);
        let (mut pending, mut deepest) = (vec![(0, 0, 1)], 0);
        while let Some((parent, mut start, depth)) = pending.pop() {
            children[parent].sort_by_key(|&index| Reverse(self.paths[index].total));
            for &index in children[parent].iter().filter(|&&index| self.percent(self.paths[index].total) >= NARROWEST) {
                let (total, row) = (self.paths[index].total, &self.rows[self.paths[index].row]);
                boxes += &self.draw(row.name, &row.place, total, start, depth);
                pending.push((index + 1, start, depth + 1));
                start += total;
                deepest = deepest.max(depth);
            }
        }
        let (height, script) = ((deepest + 1) * ROW_HEIGHT, include_str!("zoom.js"));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" id=\"flames\" width=\"100%\" height=\"{height}\" \
             font-family=\"sans-serif\" font-size=\"12\" cursor=\"pointer\">\n{boxes}\
             <script><![CDATA[\n{script}]]></script></svg>\n"
        )
    }

    /// A box is an `svg` of its own, which cuts its label to its width.
    fn draw(&self, name: &str, place: &str, total: u64, start: u64, depth: usize) -> String {
        let (left, width, top) = (self.percent(start), self.percent(total), depth * ROW_HEIGHT);
        // A function keeps its colour wherever it is called.
        let hue = name.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into())) % 45 + 12;
        let (name, place) = (escape(name), escape(place));
        format!(
            "<svg x=\"{left:.4}%\" y=\"{top}\" width=\"{width:.4}%\" height=\"{ROW_HEIGHT}\">\
             <title>{name}: {total} operations, {width:.1}%\n{place}</title>\
             <rect width=\"100%\" height=\"100%\" fill=\"hsl({hue} 90% 68%)\" stroke=\"white\"/>\
             <text x=\"4\" y=\"14\">{name}</text></svg>\n"
        )
    }
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ")
}
