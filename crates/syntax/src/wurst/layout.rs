//! Joins continued lines, drops comments, and turns indentation into `Indent` and `Dedent` tokens.

use senf_source::{FileId, Range};

use super::lexer::{Lexer, is_word_byte};
use super::report::Report;
use super::token::{Kind, Token};
use super::{Flavour, codes};

const TAB_WIDTH: u32 = 4;

/// What the parser reads.
pub struct Layout {
    /// Every line ends in `Newline`, every `Indent` has its `Dedent`, and the last token is `Eof`. These four are
    /// empty and lie at the end of the token before them.
    pub tokens: Vec<Token>,
    /// Each doc comment, after the start of the token that it precedes.
    pub(super) docs: Vec<(u32, Range)>,
}

impl Layout {
    pub fn of(file: FileId, text: &[u8], flavour: Flavour) -> Self {
        lay_out(file, text, flavour).0
    }
}

pub(super) fn lay_out(file: FileId, text: &[u8], flavour: Flavour) -> (Layout, Report) {
    let mut lexer = Lexer::new(file, text, flavour);
    let mut blocks = Blocks {
        text,
        flavour,
        tokens: Vec::with_capacity(text.len() / 6 + 4),
        levels: Vec::new(),
        is_in_package: false,
        line_was_joined: false,
        habits: Habits::default(),
    };
    let mut docs = Vec::new();
    let mut doc = None;
    // While no token but comments has been seen on this line.
    let mut margin = Some(Margin::at(0));
    loop {
        let token = lexer.token();
        match token.kind {
            Kind::Eof => break,
            Kind::Newline => margin = Some(Margin::at(token.range.end)),
            Kind::LineComment => {}
            Kind::BlockComment | Kind::DocComment => {
                if let Some(margin) = &mut margin {
                    margin.extend_to(token.range, text);
                    if token.kind == Kind::DocComment {
                        margin.is_complete = true;
                        doc = Some(token.range);
                    }
                }
            }
            _ => {
                if let Some(mut margin) = margin.take() {
                    margin.extend_to(token.range, text);
                    blocks.start_line(token, &margin, &mut lexer.report);
                    docs.extend(doc.take().map(|doc| (token.range.start, doc)));
                }
                blocks.tokens.push(token);
            }
        }
    }
    blocks.end_line();
    blocks.close_deeper_than(0);
    blocks.push(Kind::Eof);
    (Layout { tokens: blocks.tokens, docs }, lexer.report)
}

/// The white space before the first token of a line.
struct Margin {
    /// How far it has been measured.
    end: u32,
    width: u32,
    tabs: u32,
    /// The part of `width` that comes from spaces.
    spaces: u32,
    is_complete: bool,
}

impl Margin {
    fn at(start: u32) -> Self {
        Self { end: start, width: 0, tabs: 0, spaces: 0, is_complete: false }
    }

    /// Measures up to `token`, and steps over it.
    #[inline]
    fn extend_to(&mut self, token: Range, text: &[u8]) {
        if self.is_complete {
            return;
        }
        // A lone space counts for nothing. The bytes of a no-break space, which is an error already, count as one.
        let mut run = 0;
        for &byte in Range::new(self.end, token.start).slice(text) {
            match byte {
                b'\t' => (self.tabs, run) = (self.tabs + 1, 0),
                b' ' | 0xa0 => {
                    run += 1;
                    self.spaces += if run == 2 { 2 } else { u32::from(run > 2) };
                }
                _ => {}
            }
        }
        self.width = self.tabs * TAB_WIDTH + self.spaces;
        self.end = token.end;
    }
}

/// How the file has indented so far.
#[derive(Default)]
struct Habits {
    uses_tabs: Option<bool>,
    step: Option<u32>,
    has_warned: bool,
}

struct Blocks<'a> {
    text: &'a [u8],
    flavour: Flavour,
    tokens: Vec<Token>,
    /// The width of each open block.
    levels: Vec<u32>,
    /// Outside packages stands JASS, where indentation means nothing.
    is_in_package: bool,
    line_was_joined: bool,
    habits: Habits,
}

impl Blocks<'_> {
    fn start_line(&mut self, first: Token, margin: &Margin, report: &mut Report) {
        if let Some(last) = self.tokens.last()
            && (continues_line(first.kind) || (is_unfinished(last.kind) && !self.starts_afresh(first)))
        {
            self.line_was_joined = true;
            return;
        }
        self.end_line();
        if matches!(first.kind, Kind::Package | Kind::EndPackage) {
            self.close_deeper_than(0);
            self.is_in_package = first.kind == Kind::Package && self.flavour == Flavour::Wurst;
        } else if self.is_in_package {
            self.indent(first, margin, report);
        }
        self.line_was_joined = false;
    }

    fn indent(&mut self, first: Token, margin: &Margin, report: &mut Report) {
        let (width, level) = (margin.width, self.level());
        if first.kind == Kind::End {
            // `end` lines up with its `begin`, which may be on a continued line and so on no level.
            return self.close_deeper_than(width);
        }
        if width > level {
            self.levels.push(width);
            self.push(Kind::Indent);
        } else if width < level {
            let outer = self.levels.iter().rposition(|&level| level <= width);
            let inner = outer.map_or(0, |outer| outer + 1);
            if outer.map_or(0, |outer| self.levels[outer]) != width {
                let hint = Some("line it up with one of the lines above; a tab counts as four spaces");
                report.add(&codes::INDENTATION, first.range, "this line's indentation matches no open block", hint);
                // The lines that follow are probably off by as much, and so stay in the block without an error.
                self.close_deeper_than(self.levels[inner]);
                self.levels[inner] = width;
                self.habits.has_warned = true;
                return;
            }
            self.close_deeper_than(width);
        }
        if width > 0 && !self.habits.has_warned {
            // A block below a continued line is indented from that line, which lies on no level.
            let step = if self.line_was_joined { 0 } else { width.saturating_sub(level) };
            self.check_habits(first.range, margin, step, report);
        }
    }

    /// Warns once a file: one `senf fmt` mends every line.
    fn check_habits(&mut self, line: Range, margin: &Margin, step: u32, report: &mut Report) {
        let has_tabs = margin.tabs > 0;
        let message =
            if *self.habits.uses_tabs.get_or_insert(has_tabs) != has_tabs || (has_tabs && margin.spaces >= TAB_WIDTH) {
                "this file mixes tabs and spaces in its indentation".to_owned()
            } else if margin.width % 2 == 1 && !has_tabs {
                format!("this line is indented by {} spaces, an odd number", margin.width)
            } else if step > 0 && *self.habits.step.get_or_insert(step) != step {
                let usual = self.habits.step.unwrap_or(step);
                format!("this block is indented by {step} columns, but the file's first by {usual}")
            } else {
                return;
            };
        self.habits.has_warned = true;
        report.add(&codes::UNEVEN_INDENTATION, line, message, Some("`senf fmt` mends it"));
    }

    /// Whether a line cannot be the rest of an expression. Not joining it keeps a half-typed call from swallowing it.
    fn starts_afresh(&self, first: Token) -> bool {
        use Kind::*;
        match first.kind {
            Package | EndPackage | Import | Class | Interface | Module | Enum | Tuple | Native | NativeType | Use
            | EndFunction | Construct | OnDestroy | Init | Public | Private | Protected | Static | Override
            | Abstract | Constant | Let | Var | If | Else | Switch | Case | Default | While | For | Return | End
            | Annotation => true,
            Function => {
                let mut rest = self.text[first.range.end as usize..].trim_ascii_start().iter();
                rest.find(|&&byte| !is_word_byte(byte) && byte != b'.') == Some(&b'(')
            }
            _ => false,
        }
    }

    fn level(&self) -> u32 {
        self.levels.last().copied().unwrap_or(0)
    }

    fn close_deeper_than(&mut self, width: u32) {
        while self.level() > width {
            self.levels.pop();
            self.push(Kind::Dedent);
        }
    }

    fn end_line(&mut self) {
        if !self.tokens.is_empty() {
            self.push(Kind::Newline);
        }
    }

    fn push(&mut self, kind: Kind) {
        let at = self.tokens.last().map_or(0, |last| last.range.end);
        self.tokens.push(Token { kind, range: Range::new(at, at) });
    }
}

fn joins_both_ways(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Comma | Plus | Minus | Star | Slash | Percent | Div | Mod | And | Or | Question | Colon)
}

/// A line that ends so goes on in the next.
fn is_unfinished(last: Kind) -> bool {
    joins_both_ways(last) || matches!(last, Kind::OpenParen | Kind::OpenBracket)
}

/// A line that starts so belongs to the one before.
fn continues_line(first: Kind) -> bool {
    joins_both_ways(first)
        || matches!(first, Kind::CloseParen | Kind::CloseBracket | Kind::Dot | Kind::DotDot | Kind::Begin)
}
