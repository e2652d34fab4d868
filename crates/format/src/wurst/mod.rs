//! Formats Wurst and Jurst.

mod depth;
mod indentation;
mod spacing;

use senf_source::FileId;
use senf_syntax::wurst::layout::Layout;
use senf_syntax::wurst::lexer::Lexer;
use senf_syntax::wurst::token::{Kind, Token};
use senf_syntax::wurst::{Flavour, outline, parse};

use self::indentation::CodeLine;
use self::spacing::Spacing;
use crate::Refusal;
use crate::writer::{CommentPlacer, Position, Writer, margin, trimmed};

pub fn format(file: FileId, text: &[u8], flavour: Flavour) -> Result<Vec<u8>, Refusal> {
    let (tree, diagnostics) = parse(file, text, flavour);
    crate::refuse_errors(diagnostics)?;
    let tokens: Vec<Token> = Lexer::new(file, text, flavour).collect();
    let layout = Layout::of(file, text, flavour);
    let code = indentation::code_lines(text, &tokens, &depth::statement_lines(&layout.tokens, &tree, flavour));
    let formatted = write(text, &tokens, &code, Spacing::new(&tree));

    let is_faithful = formatted == text || {
        let (new_tree, diagnostics) = parse(file, &formatted, flavour);
        !senf_source::has_errors(&diagnostics)
            && words(file, &formatted, flavour).eq(words(file, text, flavour))
            && outline(&new_tree) == outline(&tree)
    };
    is_faithful.then_some(formatted).ok_or(Refusal::Unfaithful)
}

/// The text of every token and comment.
fn words(file: FileId, text: &[u8], flavour: Flavour) -> impl Iterator<Item = &[u8]> {
    let tokens = Lexer::new(file, text, flavour).filter(|token| token.kind != Kind::Newline);
    tokens.map(|token| trimmed(token.range.slice(text)))
}

fn write(text: &[u8], tokens: &[Token], code: &[CodeLine], mut spacing: Spacing) -> Vec<u8> {
    let mut writer = Writer::new(text.len());
    let mut comments = CommentPlacer::default();
    let mut code = code.iter().peekable();
    let mut may_open_block = false;
    for line in tokens.split_inclusive(|token| token.kind == Kind::Newline) {
        let (line, line_end) = match line {
            [line @ .., last] if last.kind == Kind::Newline => (line, last.range.slice(text)),
            _ => (line, &[][..]),
        };
        let Some(first) = line.first() else {
            writer.blank_line(line_end);
            continue;
        };
        let has_code = line.iter().any(|token| !token.kind.is_comment());
        let indent = match (code.next_if(|_| has_code), code.peek()) {
            (Some(own), _) => {
                if !own.is_continued {
                    comments.note_code(own.position);
                }
                may_open_block = own.may_open_block;
                own.position.indent
            }
            (None, Some(below)) if below.is_continued => below.position.indent,
            (None, below) => {
                let below = below.map_or(Position::default(), |below| below.position);
                comments.indent(margin(text, first.range.start), below, may_open_block)
            }
        };
        writer.start_line(indent);
        for index in 0..line.len() {
            writer.token(spacing.has_space_before(line, index, text), trimmed(line[index].range.slice(text)));
        }
        writer.end_line(line_end);
    }
    writer.finish()
}
