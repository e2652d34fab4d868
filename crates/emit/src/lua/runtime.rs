//! Picks the sections of `runtime.lua` that a script uses.

use crate::text::Text;

const SOURCE: &str = include_str!("runtime.lua");

/// The locals that all sections together declare.
pub const MAX_LOCALS: usize = 39;

/// In the order of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Core,
    Parts,
    Integers,
    Reals,
    Booleans,
    Stop,
    Divide,
    Remainder,
    Modulo,
    RealDivide,
    RealModulo,
    RealEqual,
    Concat,
    Ids,
    HandleId,
    FogCast,
    Bits,
    Execute,
    Watch,
    Boolexprs,
}

#[derive(Clone, Copy, Default)]
pub struct Sections(u32);

impl Sections {
    pub fn add(&mut self, section: Section) {
        self.0 |= 1 << section as u32;
        if matches!(section, Section::HandleId | Section::FogCast | Section::Bits) {
            self.add(Section::Ids);
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn print(mut self, out: &mut Text, release: bool) {
        self.add(Section::Core);
        for (_, section) in sections().enumerate().filter(|(index, _)| self.0 & (1 << index) != 0) {
            for line in section.lines().skip(1) {
                let code = line.trim_start();
                if !release {
                    out.line(line);
                } else if !code.is_empty() && !code.starts_with("--") {
                    out.line(code);
                }
            }
            out.gap();
        }
    }
}

fn sections() -> impl Iterator<Item = &'static str> {
    SOURCE.split("\n--# ").skip(1)
}

#[cfg(test)]
mod tests {
    use super::Section::*;

    #[test]
    fn the_count_of_locals_is_right() {
        let declarations = super::SOURCE.lines().filter_map(|line| line.strip_prefix("local "));
        let names = declarations.flat_map(|rest| rest.split(['=', '(']).take(1)).flat_map(|names| names.split(','));
        assert_eq!(names.count(), super::MAX_LOCALS);
    }

    #[test]
    fn the_file_has_the_sections_in_order() {
        let all = [
            Core, Parts, Integers, Reals, Booleans, Stop, Divide, Remainder, Modulo, RealDivide, RealModulo, RealEqual,
            Concat, Ids, HandleId, FogCast, Bits, Execute, Watch, Boolexprs,
        ];
        let headings: Vec<_> = super::sections().filter_map(|section| section.lines().next()).collect();
        assert_eq!(headings.len(), all.len());
        for section in all {
            assert_eq!(headings[section as usize], format!("{section:?}"));
        }
    }
}
