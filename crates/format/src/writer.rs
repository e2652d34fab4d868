//! What both languages share: lines, their ends, blank lines, and the place of comments.

/// The output, a line at a time.
pub struct Writer<'a> {
    text: Vec<u8>,
    /// The end of the last line; a file that lacks its final one gets the same again.
    line_end: &'a [u8],
    /// A blank line, by its line end, that is written if another line follows.
    blank: Option<&'a [u8]>,
}

impl<'a> Writer<'a> {
    pub fn new(capacity: usize) -> Self {
        Self { text: Vec::with_capacity(capacity), line_end: b"\n", blank: None }
    }

    pub fn blank_line(&mut self, line_end: &'a [u8]) {
        if !self.text.is_empty() {
            self.blank.get_or_insert(line_end);
        }
    }

    pub fn start_line(&mut self, indent: u32) {
        self.text.extend_from_slice(self.blank.take().unwrap_or_default());
        self.text.extend(std::iter::repeat_n(b'\t', indent as usize));
    }

    pub fn token(&mut self, has_space_before: bool, text: &[u8]) {
        if has_space_before {
            self.text.push(b' ');
        }
        self.text.extend_from_slice(text);
    }

    /// `line_end` is empty at the end of the file.
    pub fn end_line(&mut self, line_end: &'a [u8]) {
        if !line_end.is_empty() {
            self.line_end = line_end;
        }
        self.text.extend_from_slice(self.line_end);
    }

    pub fn finish(self) -> Vec<u8> {
        self.text
    }
}

/// A token as it is written out: a line comment loses its trailing blanks.
pub fn trimmed(mut token: &[u8]) -> &[u8] {
    while let [rest @ .., b' ' | b'\t'] = token {
        token = rest;
    }
    token
}

/// The width of the white space before the token at `offset`, which is the first of its line.
pub fn margin(text: &[u8], offset: u32) -> u32 {
    let blanks = text[..offset as usize].iter().rev().take_while(|&&byte| byte == b' ' || byte == b'\t');
    blanks.map(|&byte| if byte == b'\t' { 4 } else { 1 }).sum()
}

/// Where a line stood in the input, and where it goes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub margin: u32,
    pub indent: u32,
}

/// Decides the indentation of lines that hold only comments.
#[derive(Default)]
pub struct CommentPlacer {
    /// The last line of code, after the lines that it is nested in.
    above: Vec<Position>,
}

impl CommentPlacer {
    pub fn note_code(&mut self, line: Position) {
        self.above.truncate(self.above.partition_point(|above| above.indent < line.indent));
        self.above.push(line);
    }

    /// A comment goes with the code below it, unless its author put it deeper, into a block that ends here.
    pub fn indent(&self, margin: u32, below: Position, may_open_block: bool) -> u32 {
        let Some(last) = self.above.last().filter(|_| margin > below.margin) else { return below.indent };
        let own = match self.above.iter().rfind(|above| above.margin <= margin) {
            _ if may_open_block && margin > last.margin => last.indent + 1,
            Some(block) => block.indent,
            None => 0,
        };
        own.max(below.indent)
    }
}
