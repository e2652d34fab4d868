//! Who plays, and what they do when.
//!
//! ```text
//! players 2
//! # seconds, player, action
//! 1.5 0 chat -ar
//! 30 1 leave
//! ```

use std::path::Path;

use senf_game::{Input, InputKind, Settings};
use senf_source::decode;

use crate::{Failure, resolve_path};

const FORMS: &str = "write `SECONDS PLAYER chat TEXT`, `SECONDS PLAYER leave`, `SECONDS PLAYER escape` or `players N`";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    /// By default two, or as many as it takes for all that are named to be there.
    pub players: Option<u32>,
    inputs: Vec<Input>,
}

impl Scenario {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let bytes = std::fs::read(resolve_path(path)).map_err(|error| Failure::io("read", path, &error))?;
        let mut scenario = Self::default();
        for (line, number) in decode::text(&bytes).lines().zip(1..) {
            scenario.add(line, &format!("{}:{number}", path.display()))?;
        }
        Ok(scenario)
    }

    /// Adds one line. `origin` says in an error where it came from.
    pub fn add(&mut self, line: &str, origin: &str) -> Result<(), Failure> {
        self.parse(line).map_err(|problem| Failure::new(format!("{origin}: {problem}")).with_hint(FORMS))
    }

    fn parse(&mut self, line: &str) -> Result<(), String> {
        let (first, rest) = split_word(line);
        if first.is_empty() || first.starts_with('#') {
            return Ok(());
        }
        if first == "players" {
            self.players =
                Some(rest.trim().parse().map_err(|_| format!("`{}` is not a number of players", rest.trim()))?);
            return Ok(());
        }
        let seconds = first.parse::<f64>().ok().filter(|seconds| seconds.is_finite() && *seconds >= 0.0);
        let seconds = seconds.ok_or_else(|| format!("`{first}` is not a time in seconds"))?;
        let (player, rest) = split_word(rest);
        let player = player.parse().map_err(|_| format!("`{player}` is not a player's number"))?;
        let kind = match split_word(rest) {
            ("chat", text) => InputKind::Chat(text.into()),
            ("leave", text) if text.trim().is_empty() => InputKind::Leave,
            ("escape", text) if text.trim().is_empty() => InputKind::Escape,
            _ => return Err(format!("`{}` is not something that a player can do", rest.trim())),
        };
        self.inputs.push(Input { seconds, player, kind });
        Ok(())
    }

    pub(super) fn apply(&self, settings: &mut Settings, compared: Option<[u32; 2]>) -> Result<(), Failure> {
        let named = self.inputs.iter().map(|input| input.player).chain(compared.into_iter().flatten());
        let last = named.fold(settings.local_player, u32::max);
        let (players, slots) = (self.players.unwrap_or(last.saturating_add(1).max(2)), settings.player_slots());
        if players > slots {
            return Err(Failure::new(format!(
                "patch {} has room for {slots} players, numbered from 0",
                settings.patch
            )));
        }
        if last >= players {
            let failure = Failure::new(format!("player {last} is not among the {players} in the game"));
            return Err(failure.with_hint("players are numbered from 0"));
        }
        (settings.players, settings.inputs) = (players, self.inputs.clone());
        Ok(())
    }
}

/// The first word, and all that follows the one space after it.
fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_once([' ', '\t']).unwrap_or((text, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chat_line_keeps_its_spaces_and_signs() {
        let mut scenario = Scenario::default();
        scenario.parse(" 1.5  2 chat  -name #1 ").unwrap();
        assert_eq!(scenario.inputs, [Input { seconds: 1.5, player: 2, kind: InputKind::Chat(b" -name #1 ".into()) }]);
    }

    #[test]
    fn a_bad_line_names_its_bad_part() {
        for (line, part) in
            [("soon 0 leave", "soon"), ("-1 0 leave", "-1"), ("1 red leave", "red"), ("1 0 dance", "dance")]
        {
            assert!(Scenario::default().parse(line).unwrap_err().starts_with(&format!("`{part}`")));
        }
    }
}
