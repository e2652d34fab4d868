//! Runs one program in every way, within this process.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use senf_driver::run::{RunOptions, Runnable};
use senf_driver::{Checked, ScriptOptions, Session, Target};
use senf_source::SourceFile;

/// A program that needs more for one thread is not worth its time.
const OPERATIONS: u64 = 40_000;

pub enum Verdict {
    Agree {
        printed: u64,
    },
    TooLong,
    /// A program, or the script made of it, was refused.
    Refused {
        way: &'static str,
        code: &'static str,
        message: String,
    },
    Differs {
        way: &'static str,
        expected: String,
        found: String,
        script: String,
    },
    Panics,
}

pub fn compare(text: &str, suits_lua: bool) -> Verdict {
    catch_unwind(AssertUnwindSafe(|| try_all(text, suits_lua).unwrap_or_else(|fault| fault))).unwrap_or(Verdict::Panics)
}

fn try_all(text: &str, suits_lua: bool) -> Result<Verdict, Verdict> {
    let mut source = Loaded::new("direct", "Generated.wurst", text.as_bytes())?;
    let expected = source.run(None, OPERATIONS)?;
    let judge = |way, script: &[u8], found: String| match found == expected {
        true => Ok(()),
        false => {
            let script = String::from_utf8_lossy(script).into_owned();
            Err(Verdict::Differs { way, expected: expected.clone(), found, script })
        }
    };
    let run_jass = |way, script: &[u8]| {
        let mut loaded = Loaded::new(way, "war3map.j", script)?;
        judge(way, script, loaded.run(None, 10 * OPERATIONS)?).map(|()| loaded)
    };
    let mut jass = run_jass("JASS", &source.compile(Target::Jass, false)?)?;
    run_jass("release JASS", &source.compile(Target::Jass, true)?)?;
    let lua_ways: &[_] = if suits_lua { &[("Lua", false), ("release Lua", true)] } else { &[] };
    if !suits_lua {
        run_jass("release JASS made from JASS", &jass.compile(Target::Jass, true)?)?;
    }
    for &(way, release) in lua_ways {
        source.way = way;
        let script = source.compile(Target::Lua, release)?;
        judge(way, &script, source.run(Some(SourceFile::new("war3map.lua", script.clone())), 0)?)?;
    }
    Ok(Verdict::Agree { printed: expected.lines().count() as u64 })
}

struct Loaded {
    way: &'static str,
    session: Session,
    checked: Checked,
}

impl Loaded {
    fn new(way: &'static str, name: &str, text: &[u8]) -> Result<Self, Verdict> {
        let mut session = crate::load(include_bytes!("game.j"), name, text);
        let checked = session.check();
        let loaded = Self { way, session, checked };
        if loaded.session.has_errors() { Err(loaded.refusal()) } else { Ok(loaded) }
    }

    fn compile(&mut self, target: Target, release: bool) -> Result<Vec<u8>, Verdict> {
        let options = ScriptOptions { target, release, ..ScriptOptions::default() };
        let lowered = self.session.lower(&self.checked, &options);
        lowered.and_then(|it| self.session.emit(&self.checked, it.program, &options)).ok_or_else(|| self.refusal())
    }

    /// What the program, or else a Lua script, prints.
    fn run(&mut self, lua: Option<SourceFile>, op_limit: u64) -> Result<String, Verdict> {
        let prepared =
            self.session.prepare_run(&self.checked, lua, &ScriptOptions::default()).expect("there is no map");
        let (runnable, settings): (Runnable, _) = prepared.ok_or_else(|| self.refusal())?;
        let output = Arc::new(Mutex::new(String::new()));
        let sink = output.clone();
        let print = move |line: &[u8]| {
            // Only Lua shows why a thread died. That it did shows in what is printed after.
            if !line.starts_with(b"|cffff4040Error:") {
                sink.lock().unwrap().push_str(&String::from_utf8_lossy(line));
            }
        };
        let printer = Some(Arc::new(print) as _);
        let options = RunOptions { seconds: 5.0, op_limit: Some(op_limit), printer, ..RunOptions::default() };
        self.session.run(&runnable, settings, &options).expect("the options are valid");
        let findings = std::mem::take(&mut self.session.diagnostics);
        if self.way == "direct" && findings.iter().any(|finding| finding.code.name == "operation-limit") {
            return Err(Verdict::TooLong);
        }
        Ok(std::mem::take(&mut output.lock().unwrap()))
    }

    fn refusal(&self) -> Verdict {
        let error = self.session.diagnostics.iter().find(|it| it.is_error()).expect("a refusal has an error");
        let line = error.span.map(|span| {
            let text = self.session.sources[span.file].text();
            String::from_utf8_lossy(&text[span.range.start as usize..]).lines().next().unwrap_or_default().to_owned()
        });
        let message = format!("{}, at `{}`", error.message, line.unwrap_or_default());
        Verdict::Refused { way: self.way, code: error.code.name, message }
    }
}

impl Verdict {
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Refused { way, code, .. }, Self::Refused { way: same_way, code: same_code, .. }) => {
                way == same_way && code == same_code
            }
            (Self::Differs { way, .. }, Self::Differs { way: same_way, .. }) => way == same_way,
            _ => matches!((self, other), (Self::Panics, Self::Panics)),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Agree { .. } => write!(f, "all ways agree"),
            Self::TooLong => write!(f, "it runs too long"),
            Self::Refused { way, code, message } => write!(f, "[{way}] {code}: {message}"),
            Self::Differs { way, expected, found, script } => {
                write!(f, "[{way}] prints\n{found}\ninstead of\n{expected}\nThe script is\n{script}")
            }
            Self::Panics => write!(f, "senf panics"),
        }
    }
}
