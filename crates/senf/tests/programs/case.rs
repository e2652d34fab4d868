//! Reads cases and what they expect out of a file's comments.

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub name: String,
    pub files: Vec<File>,
    pub args: Vec<String>,
    /// The case runs a second time, with these added.
    again_with: Vec<String>,
    pub command: Vec<String>,
    pub modes: Vec<String>,
    pub diagnostics: Vec<Expected>,
    pub forbids_warnings: bool,
    pub output: Vec<String>,
    pub faults: Vec<String>,
    pub test_summary: Option<String>,
}

#[derive(Clone, Debug)]
pub struct File {
    pub name: String,
    /// The lines of other cases are blank, so that line numbers are those of the test file.
    pub lines: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Expected {
    pub severity: String,
    pub code: String,
    pub text: String,
    pub line: u64,
}

impl Case {
    pub fn split(name: &str, file_name: &str, text: &str) -> Vec<Self> {
        let file = File { name: file_name.to_owned(), lines: Vec::new() };
        let mut shared = Self { name: name.to_owned(), files: vec![file], ..Self::default() };
        let mut cases: Vec<Self> = Vec::new();
        for (line, number) in text.lines().zip(1..) {
            match line.strip_prefix("// === ") {
                Some(title) => cases.push(Self { name: format!("{name}: {}", title.trim()), ..shared.clone() }),
                None => cases.last_mut().unwrap_or(&mut shared).add_line(line, number),
            }
        }
        let cases = if cases.is_empty() { vec![shared] } else { cases };
        cases
            .into_iter()
            .flat_map(|case| {
                let again = case.repetition();
                std::iter::once(case).chain(again)
            })
            .collect()
    }

    fn repetition(&self) -> Option<Self> {
        (!self.again_with.is_empty()).then(|| Self {
            name: format!("{} ({})", self.name, self.again_with.join(" ")),
            args: [&self.args[..], &self.again_with].concat(),
            ..self.clone()
        })
    }

    fn add_line(&mut self, line: &str, number: u64) {
        if let Some(name) = line.strip_prefix("// file: ") {
            return self.files.push(File { name: name.trim().to_owned(), lines: Vec::new() });
        }
        // Directives stay out of the sources, so that they suit any kind of file and no message quotes them.
        let mut code = line;
        let mut directives = Vec::new();
        for (at, _) in line.rmatch_indices("// ") {
            if let Some(directive) = Directive::parse(&code[at + 3..]) {
                directives.push(directive);
                code = code[..at].trim_end();
            }
        }
        for directive in directives.into_iter().rev() {
            self.add_directive(directive, number);
        }
        let lines = &mut self.files.last_mut().unwrap().lines;
        lines.resize(number as usize - 1, String::new());
        lines.push(code.to_owned());
    }

    fn add_directive(&mut self, Directive { key, value }: Directive, line: u64) {
        let words = value.split_whitespace().map(str::to_owned);
        match key {
            "args" => self.args.extend(words),
            "again with" => self.again_with.extend(words),
            "command" => self.command = words.collect(),
            "modes" => self.modes = words.collect(),
            "prints" => self.output.push(value.to_owned()),
            "fault" => self.faults.push(value.to_owned()),
            "tests" => self.test_summary = Some(value.to_owned()),
            "no warnings" => self.forbids_warnings = true,
            severity => {
                let (code, text) = value.split_once(": ").unwrap_or((value, ""));
                let (severity, code, text) = (severity.to_owned(), code.trim().to_owned(), text.to_owned());
                self.diagnostics.push(Expected { severity, code, text, line });
            }
        }
    }

    pub fn expects(&self, severity: &str) -> bool {
        self.diagnostics.iter().any(|expected| expected.severity == severity)
    }

    pub fn is_runnable(&self) -> bool {
        !self.output.is_empty() || !self.faults.is_empty()
    }
}

struct Directive<'a> {
    key: &'a str,
    value: &'a str,
}

impl<'a> Directive<'a> {
    const KEYS: [&'static str; 9] =
        ["args", "again with", "command", "modes", "prints", "fault", "tests", "error", "warning"];

    fn parse(comment: &'a str) -> Option<Self> {
        if comment == "no warnings" {
            return Some(Self { key: comment, value: "" });
        }
        let (key, value) = comment.split_once(':')?;
        Self::KEYS.contains(&key).then(|| Self { key, value: value.strip_prefix(' ').unwrap_or(value) })
    }
}

impl File {
    pub fn is_blank(&self) -> bool {
        self.lines.iter().all(|line| line.trim().is_empty() || line.starts_with("//"))
    }

    /// With each `{{count*text}}` and `{{byte}}` written out.
    pub fn bytes(&self) -> Vec<u8> {
        let joined = self.lines.join("\n") + "\n";
        let mut parts = joined.split("{{");
        let mut bytes = Vec::from(parts.next().unwrap_or_default());
        for part in parts {
            bytes.extend(expand(part).unwrap_or_else(|| format!("{{{{{part}").into()));
        }
        bytes
    }
}

fn expand(part: &str) -> Option<Vec<u8>> {
    let (inner, rest) = part.split_once("}}")?;
    let expanded = match inner.split_once('*') {
        Some((count, text)) => text.replace("\\n", "\n").repeat(count.parse().ok()?).into_bytes(),
        None => vec![u8::from_str_radix(inner, 16).ok().filter(|_| inner.len() == 2)?],
    };
    Some([&expanded, rest.as_bytes()].concat())
}
