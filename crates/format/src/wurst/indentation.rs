//! The indentation of each line of code, continued lines included.

use senf_syntax::wurst::token::{Kind, Token};

use super::depth::StatementLine;
use crate::writer::{Position, margin};

/// A line of the file that holds more than comments.
pub struct CodeLine {
    pub position: Position,
    pub is_continued: bool,
    /// Its statement takes a block, which may hold nothing but comments.
    pub may_open_block: bool,
}

/// The state of the statement that is being laid out.
#[derive(Default)]
struct Statement {
    indent: u32,
    brackets: Vec<Bracket>,
}

struct Bracket {
    /// Of the line that opens it.
    indent: u32,
    /// Of the line on which its current element starts.
    element_indent: u32,
}

pub fn code_lines(text: &[u8], all_tokens: &[Token], lines: &[StatementLine]) -> Vec<CodeLine> {
    let line_starts: Vec<_> = line_starts(all_tokens).collect();
    let mut lines_ahead = line_starts.iter().copied().peekable();
    let mut code = Vec::new();
    // The indentation of each open block.
    let mut blocks: Vec<u32> = Vec::new();
    let mut next_block = 0;
    // Statements that a `begin` has interrupted, each with the indentation of that line.
    let mut interrupted: Vec<(Statement, u32)> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        blocks.resize(line.depth as usize + 1, next_block);
        let (first, last) = (line.tokens[0], line.tokens[line.tokens.len() - 1]);
        let block_indent = blocks[line.depth as usize];
        let resumed = interrupted.pop_if(|(statement, _)| first.kind == Kind::End && statement.indent == block_indent);
        let (mut statement, mut indent) =
            resumed.unwrap_or((Statement { indent: block_indent, ..Statement::default() }, block_indent));
        let opens_lambda = matches!(last.kind, Kind::Arrow | Kind::Begin);
        let has_block = lines.get(index + 1).is_some_and(|next| next.depth > line.depth);
        // The rest of a header stands out from the block below it, unless a closing bracket parts the two.
        let last_start = line_starts[..line_starts.partition_point(|&(code, _)| code <= last.range.start)].last();
        let ends_with_bracket = last_start.is_some_and(|&(code, _)| text[code as usize] == b')');
        let least = statement.indent + if has_block && !opens_lambda && !ends_with_bracket { 2 } else { 1 };
        let may_open_block = opens_lambda || line.tokens.iter().any(|token| takes_block(token.kind));

        let mut previous = None;
        for token in line.tokens {
            if let Some((_, start)) = lines_ahead.next_if(|&(code, _)| code == token.range.start) {
                if let Some(previous) = previous {
                    indent = statement.continuation(previous, token.kind, least);
                }
                let position = Position { margin: margin(text, start), indent };
                code.push(CodeLine { position, is_continued: previous.is_some(), may_open_block });
            }
            statement.pass(previous, token.kind, indent);
            previous = Some(token.kind);
        }
        next_block = if opens_lambda { indent } else { statement.indent } + 1;
        if last.kind == Kind::Begin {
            interrupted.push((statement, indent));
        }
    }
    code
}

impl Statement {
    /// The indentation of a further line, which starts with `first` after `previous`.
    fn continuation(&self, previous: Kind, first: Kind, least: u32) -> u32 {
        match self.brackets.last() {
            None => least,
            Some(bracket) if matches!(first, Kind::CloseParen | Kind::CloseBracket) => bracket.indent,
            Some(bracket) if starts_element(previous) || first == Kind::Comma => least.max(bracket.indent + 1),
            Some(bracket) => least.max(bracket.element_indent + 1),
        }
    }

    fn pass(&mut self, previous: Option<Kind>, token: Kind, indent: u32) {
        if let Some(bracket) = self.brackets.last_mut().filter(|_| previous.is_some_and(starts_element)) {
            bracket.element_indent = indent;
        }
        match token {
            Kind::OpenParen | Kind::OpenBracket => self.brackets.push(Bracket { indent, element_indent: indent }),
            Kind::CloseParen | Kind::CloseBracket => drop(self.brackets.pop()),
            _ => {}
        }
    }
}

fn starts_element(previous: Kind) -> bool {
    matches!(previous, Kind::Comma | Kind::OpenParen | Kind::OpenBracket)
}

fn takes_block(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, Function | Construct | OnDestroy | Init | Class | Interface | Module | Enum | Globals)
        || matches!(kind, If | Else | ElseIf | While | For | Loop | Switch | Case | Default)
}

/// For each line with code: where that code starts, and where the line's first token or comment does.
fn line_starts(tokens: &[Token]) -> impl Iterator<Item = (u32, u32)> {
    tokens.split(|token| token.kind == Kind::Newline).filter_map(|line| {
        let code = line.iter().find(|token| !token.kind.is_comment())?;
        Some((code.range.start, line[0].range.start))
    })
}
