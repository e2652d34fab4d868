//! YAML as a tree that remembers where each value stands, for warnings with lines and for edits that keep comments.

use std::borrow::Cow;
use std::collections::HashMap;

use granit_parser::{Event, Marker, Parser, ScalarStyle, StructureStyle};
use senf_source::Range;

/// Far above what settings need. They keep the recursion shallow and aliases from multiplying.
const MAX_DEPTH: usize = 32;
const MAX_COPIED_WEIGHT: usize = 1 << 20;

/// Under `- key: value` the next key must line up with the first, which a tab as wide as `- ` gives.
const TAB_WIDTH: usize = 2;

#[derive(Clone, Debug)]
pub struct Node {
    pub range: Range,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Text(String),
    List { items: Vec<Node>, bracketed: bool },
    Map(Vec<(Node, Node)>),
}

#[derive(Debug)]
pub struct Error {
    pub range: Range,
    pub message: String,
}

/// Parses the first document. YAML forbids tabs in indentation, but where no line is indented by spaces they have
/// only one meaning.
pub fn parse(text: &str) -> Result<Node, Error> {
    let (expanded, shifts) = expand_tabs(text);
    let mut builder = Builder {
        events: Parser::new_from_str(&expanded),
        length: text.len(),
        shifts,
        anchors: HashMap::new(),
        copied_weight: 0,
    };
    Ok(builder.node(0)?.unwrap_or(Node { range: Range::default(), value: Value::Null }))
}

/// `text` as a value that reads back as itself.
pub fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// Like [`quoted`], but without quotes where a value outside brackets needs none.
pub fn scalar(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '.' | '/'))
        && text.chars().all(|c| c.is_alphanumeric() || "._-/:@".contains(c))
        && !text.ends_with(':')
        && !text.eq_ignore_ascii_case("null");
    if is_plain { text.to_owned() } else { quoted(text) }
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The last entry of a map with this key.
    pub fn entry(&self, key: &str) -> Option<&(Node, Node)> {
        match &self.value {
            Value::Map(entries) => entries.iter().rfind(|(name, _)| name.text() == Some(key)),
            _ => None,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entry(key).map(|(_, value)| value)
    }

    /// A lone value stands for a list of one.
    pub fn items(&self) -> &[Node] {
        match &self.value {
            Value::Null => &[],
            Value::List { items, .. } => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// Roughly the bytes that a copy takes, and the depth.
    fn weigh(&self) -> (usize, usize) {
        let add = |(weight, depth): (usize, usize), child: &Node| {
            let (child_weight, child_depth) = child.weigh();
            (weight + child_weight, depth.max(child_depth + 1))
        };
        let own = (size_of::<Node>(), 0);
        match &self.value {
            Value::Null => own,
            Value::Text(text) => (own.0 + text.len(), 0),
            Value::List { items, .. } => items.iter().fold(own, add),
            Value::Map(entries) => entries.iter().flat_map(|(key, value)| [key, value]).fold(own, add),
        }
    }
}

/// From `at` on, offsets in the expanded text are `by` greater than in the original.
struct Shift {
    at: usize,
    by: usize,
}

fn expand_tabs(text: &str) -> (Cow<'_, str>, Vec<Shift>) {
    let lines = || text.split_inclusive(['\n', '\r']);
    let indented_by = |blank: char| {
        lines().any(|line| line.starts_with(blank) && line.trim().chars().next().is_some_and(|first| first != '#'))
    };
    if !indented_by('\t') || indented_by(' ') {
        return (Cow::Borrowed(text), Vec::new());
    }
    let (mut expanded, mut shifts, mut consumed) = (String::new(), Vec::new(), 0);
    for line in lines() {
        let content = line.trim_start_matches([' ', '\t', '-']);
        let line_start = expanded.len();
        for lead in line[..line.len() - content.len()].chars() {
            match lead {
                '\t' => expanded.push_str(&" ".repeat(TAB_WIDTH - (expanded.len() - line_start) % TAB_WIDTH)),
                other => expanded.push(other),
            }
            consumed += 1;
            shifts.push(Shift { at: expanded.len(), by: expanded.len() - consumed });
        }
        expanded.push_str(content);
        consumed += content.len();
    }
    (Cow::Owned(expanded), shifts)
}

struct Builder<'a> {
    events: Parser<'a, granit_parser::StrInput<'a>>,
    length: usize,
    shifts: Vec<Shift>,
    anchors: HashMap<usize, Node>,
    copied_weight: usize,
}

impl Builder<'_> {
    /// The next node, or `None` at the end of a list, a map or the text.
    fn node(&mut self, depth: usize) -> Result<Option<Node>, Error> {
        while let Some(event) = self.events.next_event() {
            let (event, span) = event.map_err(|error| {
                let at = self.offset(error.marker());
                Error { range: Range::new(at, at), message: error.info() }
            })?;
            let mut range = Range::new(self.offset(&span.start), self.offset(&span.end));
            if depth > MAX_DEPTH {
                return Err(Error { range, message: format!("values are nested more than {MAX_DEPTH} deep") });
            }
            let (value, anchor) = match event {
                Event::Scalar { value, style, anchor_id, .. } => {
                    let null = matches!(style, ScalarStyle::Plain { .. })
                        && matches!(&*value, "" | "~" | "null" | "Null" | "NULL");
                    (if null { Value::Null } else { Value::Text(value.into_owned()) }, anchor_id)
                }
                Event::SequenceStart { style, anchor_id, .. } => {
                    let items = self.children(depth, &mut range)?;
                    (Value::List { items, bracketed: style == StructureStyle::Flow }, anchor_id)
                }
                Event::MappingStart { anchor_id, .. } => {
                    let mut children = self.children(depth, &mut range)?.into_iter();
                    let entries = std::iter::from_fn(|| children.next().zip(children.next())).collect();
                    (Value::Map(entries), anchor_id)
                }
                Event::Alias { anchor_id, .. } => {
                    let value = self.anchors.get(&anchor_id).map_or(Value::Null, |node| node.value.clone());
                    let node = Node { range, value };
                    self.count_copy(&node, depth)?;
                    return Ok(Some(node));
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } | Event::StreamEnd { .. } => return Ok(None),
                _ => continue,
            };
            let node = Node { range, value };
            if anchor != 0 {
                self.count_copy(&node, depth)?;
                self.anchors.insert(anchor, node.clone());
            }
            return Ok(Some(node));
        }
        Ok(None)
    }

    fn children(&mut self, depth: usize, range: &mut Range) -> Result<Vec<Node>, Error> {
        let mut children = Vec::new();
        while let Some(child) = self.node(depth + 1)? {
            *range = range.to(child.range);
            children.push(child);
        }
        Ok(children)
    }

    fn count_copy(&mut self, node: &Node, depth: usize) -> Result<(), Error> {
        let (weight, own_depth) = node.weigh();
        self.copied_weight += weight;
        if self.copied_weight > MAX_COPIED_WEIGHT || depth + own_depth > MAX_DEPTH {
            return Err(Error { range: node.range, message: "anchors and aliases expand to too much".into() });
        }
        Ok(())
    }

    fn offset(&self, marker: &Marker) -> u32 {
        let offset = marker.byte_offset().unwrap_or(0);
        let before = &self.shifts[..self.shifts.partition_point(|shift| shift.at <= offset)];
        (offset - before.last().map_or(0, |shift| shift.by)).min(self.length) as u32
    }
}
