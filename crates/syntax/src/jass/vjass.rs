//! Telling vJass from broken JASS.

use senf_source::{Diagnostic, FileId};

use super::lexer::Lexer;
use super::{Token, TokenKind, codes};

/// The one error to give for a file that is written in vJass. Ask only about files that have syntax errors.
pub fn detect_vjass(file: FileId, text: &[u8]) -> Option<Diagnostic> {
    let mut line: Vec<Token> = Vec::new();
    let mut lexer = Lexer::new(text, 0);
    loop {
        let token = lexer.token();
        if !matches!(token.kind, TokenKind::Newline | TokenKind::Eof) {
            line.push(token);
            continue;
        }
        if let Some((sign, what)) = sign_of_vjass(&line, text) {
            let message = format!("this is vJass, not JASS: it uses {what}");
            let hint = "save the map with JassHelper on, and give senf the `war3map.j` inside the map";
            return Some(Diagnostic::new(&codes::VJASS, sign.range.in_file(file), message).with_hint(hint));
        }
        if token.kind == TokenKind::Eof {
            return None;
        }
        line.clear();
    }
}

fn sign_of_vjass(line: &[Token], text: &[u8]) -> Option<(Token, String)> {
    let first = *line.first()?;
    let word = |token: &Token| token.range.slice(text);
    let quoted = |word: &[u8]| format!("`{}`", String::from_utf8_lossy(word));
    if let Some(directive) = word(&first).strip_prefix(b"//!") {
        let directive = directive.trim_ascii().split(u8::is_ascii_whitespace).next()?;
        let is_known = matches!(directive, b"textmacro" | b"textmacro_once" | b"runtextmacro" | b"import" | b"zinc");
        return is_known.then(|| (first, format!("the directive {}", quoted(directive))));
    }
    let second = line.get(1).map(|token| token.kind);
    let is_keyword = match word(&first) {
        b"library" | b"library_once" | b"scope" | b"struct" | b"interface" | b"module" | b"method" | b"hook" => {
            second == Some(TokenKind::Name)
        }
        b"private" | b"public" | b"static" => second.is_some_and(|kind| kind == TokenKind::Name || kind.is_keyword()),
        _ => false,
    };
    if is_keyword {
        return Some((first, quoted(word(&first))));
    }
    if first.kind == TokenKind::Function && line.get(1).is_some_and(|token| word(token) == b"interface") {
        return Some((line[1], "`function interface`".into()));
    }
    let member = line.windows(3).find(|tokens| {
        let is_joined = tokens[0].range.end + 1 == tokens[2].range.start;
        is_joined && word(&tokens[1]) == b"." && tokens[0].kind == TokenKind::Name && tokens[2].kind == TokenKind::Name
    })?;
    Some((member[1], "`.` to reach a member".into()))
}
