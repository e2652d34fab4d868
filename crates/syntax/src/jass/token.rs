//! The words and signs of JASS.

use senf_source::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub range: Range,
}

macro_rules! token_kinds {
    ($($keyword:ident = $word:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum TokenKind {
            Name,
            Integer,
            Real,
            Rawcode,
            String,
            /// A string or rawcode that lacks its closing quote, up to the end of its line.
            Unclosed,
            /// From `//` up to the next LF or CRLF: a bare CR does not end a comment.
            Comment,
            /// LF, CRLF or a bare CR.
            Newline,
            /// A character that JASS has no use for.
            Unknown,
            Eof,
            OpenParen,
            CloseParen,
            OpenBracket,
            CloseBracket,
            Comma,
            Assign,
            Plus,
            Minus,
            Star,
            Slash,
            Percent,
            Equal,
            NotEqual,
            Less,
            LessOrEqual,
            Greater,
            GreaterOrEqual,
            $($keyword,)+
        }

        impl TokenKind {
            #[inline]
            pub(super) fn of_word(word: &[u8]) -> Self {
                match word {
                    $($word => Self::$keyword,)+
                    _ => Self::Name,
                }
            }

            #[inline]
            pub(super) fn is_binary_operator(self) -> bool {
                matches!(self, Self::And | Self::Or) || (Self::Plus as u8..=Self::GreaterOrEqual as u8).contains(&(self as u8))
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|+)
            }
        }
    };
}

token_kinds! {
    And = b"and",
    Array = b"array",
    Call = b"call",
    Constant = b"constant",
    Debug = b"debug",
    Else = b"else",
    ElseIf = b"elseif",
    EndFunction = b"endfunction",
    EndGlobals = b"endglobals",
    EndIf = b"endif",
    EndLoop = b"endloop",
    ExitWhen = b"exitwhen",
    Extends = b"extends",
    False = b"false",
    Function = b"function",
    Globals = b"globals",
    If = b"if",
    Local = b"local",
    Loop = b"loop",
    Native = b"native",
    Not = b"not",
    Nothing = b"nothing",
    Null = b"null",
    Or = b"or",
    Return = b"return",
    Returns = b"returns",
    Set = b"set",
    Takes = b"takes",
    Then = b"then",
    True = b"true",
    Type = b"type",
}
