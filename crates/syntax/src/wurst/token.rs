//! The tokens of Wurst.

use senf_source::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub range: Range,
}

macro_rules! kinds {
    (
        soft { $($soft:ident $soft_text:literal)+ }
        reserved { $($word:ident $word_text:literal)+ }
        symbols { $($symbol:ident $symbol_text:literal)+ }
        other { $($other:ident $description:literal)+ }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Kind {
            Identifier,
            $($soft,)+
            $($word,)+
            $($symbol,)+
            $($other,)+
        }

        impl Kind {
            /// An identifier, or a word that is a keyword only in certain places.
            pub fn is_name(self) -> bool {
                matches!(self, Self::Identifier $(| Self::$soft)+)
            }

            pub fn is_reserved(self) -> bool {
                matches!(self, $(Self::$word)|+)
            }

            /// How a message names it.
            pub fn description(self) -> &'static str {
                match self {
                    Self::Identifier => "a name",
                    $(Self::$soft => concat!("`", $soft_text, "`"),)+
                    $(Self::$word => concat!("`", $word_text, "`"),)+
                    $(Self::$symbol => concat!("`", $symbol_text, "`"),)+
                    $(Self::$other => $description,)+
                }
            }
        }

        const KEYWORDS: &[(&str, Kind)] = &[$(($soft_text, Kind::$soft),)+ $(($word_text, Kind::$word),)+];
    };
}

kinds! {
    soft {
        Break "break" Continue "continue" Skip "skip" In "in" From "from" To "to" DownTo "downto" Step "step"
        InitLater "initlater" Readonly "readonly" Vararg "vararg" Type "type"
        Takes "takes" Nothing "nothing" Globals "globals" EndGlobals "endglobals" Local "local" Set "set" Call "call"
        Then "then" ElseIf "elseif" EndIf "endif" Loop "loop" EndLoop "endloop" ExitWhen "exitwhen" Debug "debug"
        Library "library" EndLibrary "endlibrary" Scope "scope" EndScope "endscope" Initializer "initializer"
        Requires "requires" Uses "uses" Needs "needs"
    }
    reserved {
        Package "package" EndPackage "endpackage" Import "import" Class "class" Interface "interface" Module "module"
        Enum "enum" Tuple "tuple" Native "native" NativeType "nativetype" Extends "extends" Implements "implements"
        Use "use" Function "function" EndFunction "endfunction" Returns "returns" Construct "construct"
        OnDestroy "ondestroy" Init "init" Public "public" Private "private" Protected "protected" Static "static"
        Override "override" Abstract "abstract" Constant "constant" Let "let" Var "var" Array "array"
        If "if" Else "else" Switch "switch" Case "case" Default "default" While "while" For "for" Return "return"
        Begin "begin" End "end" New "new" Destroy "destroy" This "this" Super "super" ThisType "thistype"
        Null "null" True "true" False "false" And "and" Or "or" Not "not" Div "div" Mod "mod" CastTo "castTo"
        InstanceOf "instanceof"
    }
    symbols {
        OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]" Comma "," Dot "." DotDot ".." Question "?"
        Colon ":" Pipe "|" Arrow "->" Plus "+" Minus "-" Star "*" Slash "/" Percent "%" PlusPlus "++" MinusMinus "--"
        Assign "=" PlusAssign "+=" MinusAssign "-=" StarAssign "*=" SlashAssign "/=" Equal "==" NotEqual "!="
        Less "<" LessEqual "<=" Greater ">" GreaterEqual ">="
    }
    other {
        Annotation "an annotation" Integer "a number" Real "a number" Code "a character code" String "a string"
        LineComment "a comment" BlockComment "a comment" DocComment "a comment"
        Newline "the end of the line" Indent "an indented line" Dedent "the end of the block"
        Eof "the end of the file"
    }
}

const SLOTS: usize = 1024;

const fn slot(word: &[u8]) -> usize {
    let (first, middle, last) = (word[0] as usize, word[word.len() / 2] as usize, word[word.len() - 1] as usize);
    (first * 31 + middle * 131 + last * 7 + word.len() * 61) % SLOTS
}

/// Indices into `KEYWORDS`, by open addressing. Most identifiers meet an empty slot at once.
static KEYWORD_TABLE: [u8; SLOTS] = {
    let mut table = [u8::MAX; SLOTS];
    let mut index = 0;
    while index < KEYWORDS.len() {
        let mut at = slot(KEYWORDS[index].0.as_bytes());
        while table[at] != u8::MAX {
            at = (at + 1) % SLOTS;
        }
        table[at] = index as u8;
        index += 1;
    }
    table
};

impl Kind {
    /// The keyword spelled `word`, or else `Identifier`.
    #[inline]
    pub fn of_word(word: &[u8]) -> Self {
        if word.is_empty() {
            return Self::Identifier;
        }
        let mut at = slot(word);
        while let Some(&(text, kind)) = KEYWORDS.get(KEYWORD_TABLE[at] as usize) {
            if text.as_bytes() == word {
                return kind;
            }
            at = (at + 1) % SLOTS;
        }
        Self::Identifier
    }

    pub fn is_comment(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::DocComment)
    }

    /// It stands for no text of its own.
    pub fn is_layout(self) -> bool {
        matches!(self, Self::Newline | Self::Indent | Self::Dedent | Self::Eof)
    }
}
