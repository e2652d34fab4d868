//! Reads `wurst.build`.

use senf_source::{Diagnostic, FileId, Span, spelling};

use crate::codes::{BAD_DEPENDENCY, BAD_SETTING, BAD_YAML, REPEATED_SETTING, UNKNOWN_SETTING};
use crate::map_data::{Controller, Force, LoadingScreen, MapData, MapOptions, Player, Race};
use crate::yaml::{self, Node, Value};
use crate::{Dependency, GameVersion, pasted, portable};

const PLAYER_SLOTS: u32 = 24;
/// Its row in the game's table of loading screens.
const GENERIC_LOADING_SCREEN: i32 = 45;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BuildFile {
    pub project_name: Option<String>,
    pub dependencies: Vec<Dependency>,
    pub script_mode: Option<ScriptMode>,
    pub game_version: Option<GameVersion>,
    pub map: MapData,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScriptMode {
    Jass,
    Lua,
}

impl BuildFile {
    pub fn parse(text: &str, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let pasted = pasted::check(text, file);
        let is_unreadable = senf_source::has_errors(&pasted);
        diagnostics.extend(pasted);
        if is_unreadable {
            return Self::default();
        }
        let root = match yaml::parse(text) {
            Ok(root) => root,
            Err(error) => {
                diagnostics.push(syntax_error(text, file, &error));
                return Self::default();
            }
        };
        if !matches!(root.value, Value::Map(_) | Value::Null) {
            let message = "expected settings in the form `key: value`";
            diagnostics.push(Diagnostic::new(&BAD_YAML, root.range.in_file(file), message));
            return Self::default();
        }
        let first = diagnostics.len();
        let settings = Reader { file, diagnostics }.build_file(&root);
        diagnostics[first..].sort_by_key(|diagnostic| diagnostic.span);
        settings
    }
}

fn syntax_error(text: &str, file: FileId, error: &yaml::Error) -> Diagnostic {
    let (before, after) = text.split_at_checked(error.range.start as usize).unwrap_or((text, ""));
    let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let line = &text[line_start..before.len() + after.find(['\n', '\r']).unwrap_or(after.len())];
    let diagnostic =
        Diagnostic::new(&BAD_YAML, error.range.in_file(file), format!("this is not valid YAML: {}", error.message));
    if error.message.contains("tab") || line.starts_with('\t') {
        diagnostic.with_hint("one line is indented by a tab and others by spaces; use spaces throughout")
    } else if text.contains('\u{a0}') {
        diagnostic.with_hint("the file holds a no-break space (U+00A0); replace it with an ordinary space")
    } else if line.contains(": |c") {
        diagnostic.with_hint("put text that starts with a colour code in quotes: '|cffff0000text'")
    } else {
        diagnostic.with_hint("indent the keys of one level equally, and put values that hold `: ` in quotes")
    }
}

struct Reader<'a> {
    file: FileId,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The value of a key, unless it is absent or null.
type Setting<'a> = Option<&'a Node>;

impl Reader<'_> {
    fn build_file(&mut self, root: &Node) -> BuildFile {
        let [name, dependencies, mode, patch, map] =
            self.keys(Some(root), ["projectName", "dependencies", "scriptMode", "wc3Patch", "buildMapData"]);
        BuildFile {
            project_name: self.filled(name),
            dependencies: self.dependencies(dependencies),
            script_mode: self.choice(mode, &[("JASS", ScriptMode::Jass), ("LUA", ScriptMode::Lua)]),
            game_version: self.game_version(patch),
            map: self.map_data(map),
        }
    }

    fn dependencies(&mut self, list: Setting) -> Vec<Dependency> {
        let mut found: Vec<Dependency> = Vec::new();
        for item in items(list) {
            let parsed = match &item.value {
                Value::Null => continue,
                Value::Text(text) => Dependency::parse(text).map_err(|error| error.to_string()),
                _ => Err("expected the address of a git repository, with no space after a `:`".to_owned()),
            };
            let message = match parsed {
                Ok(new) => match found.iter().find(|old| old.same_folder(&new)) {
                    Some(old) if *old == new => continue,
                    Some(old) => format!("this and `{old}` would both be installed in the folder `{}`", new.name()),
                    None => {
                        found.push(new);
                        continue;
                    }
                },
                Err(message) => message,
            };
            self.diagnostics.push(Diagnostic::new(&BAD_DEPENDENCY, self.span(item), message));
        }
        found
    }

    fn game_version(&mut self, setting: Setting) -> Option<GameVersion> {
        let text = self.filled(setting)?;
        GameVersion::parse(&text)
            .or_else(|| self.refuse(setting?, "expected a patch of the game, such as `v2.0`, `v1.31` or `v1.27b`"))
    }

    fn map_data(&mut self, section: Setting) -> MapData {
        let [name, file_name, author, scenario, options, players, forces] =
            self.keys(section, ["name", "fileName", "author", "scenarioData", "optionsFlags", "players", "forces"]);
        let [description, suggested_players, screen] =
            self.keys(scenario, ["description", "suggestedPlayers", "loadingScreen"]);
        MapData {
            name: self.filled(name),
            file_name: self.file_name(file_name),
            author: self.filled(author),
            description: self.filled(description),
            suggested_players: self.filled(suggested_players),
            loading_screen: self.loading_screen(screen),
            options: self.options(options),
            players: self.players(players),
            forces: items(forces).iter().map(|force| self.force(force)).collect(),
        }
    }

    fn file_name(&mut self, setting: Setting) -> Option<String> {
        let name = self.filled(setting)?;
        match portable::check_file_name(&name) {
            Ok(()) => Some(name),
            Err(reason) => self.refuse(setting?, &format!("`fileName` must be a plain file name, but {reason}")),
        }
    }

    fn loading_screen(&mut self, section: Setting) -> LoadingScreen {
        let [model, background, title, subtitle, text] =
            self.keys(section, ["model", "background", "title", "subTitle", "text"]);
        LoadingScreen {
            model: self.filled(model),
            background: self.background(background),
            title: self.text(title),
            subtitle: self.text(subtitle),
            text: self.text(text),
        }
    }

    fn background(&mut self, setting: Setting) -> Option<i32> {
        match self.filled(setting)?.to_ascii_lowercase().as_str() {
            "default" => Some(-1),
            "generic" => Some(GENERIC_LOADING_SCREEN),
            other => other.parse::<u8>().ok().map(i32::from).or_else(|| {
                self.refuse(setting?, "expected `Default`, `Generic` or a campaign screen's number, counted from 0")
            }),
        }
    }

    fn options(&mut self, section: Setting) -> MapOptions {
        let keys = [
            "hideMinimapPreview",
            "forcesFixed",
            "maskedAreasPartiallyVisible",
            "showWavesOnCliffShores",
            "showWavesOnRollingShores",
            "useItemClassificationSystem",
        ];
        let [minimap, forces, masked, cliff, rolling, items] =
            self.keys(section, keys).map(|setting| self.boolean(setting).unwrap_or(false));
        MapOptions {
            hide_minimap_preview: minimap,
            forces_fixed: forces,
            masked_areas_partially_visible: masked,
            waves_on_cliff_shores: cliff,
            waves_on_rolling_shores: rolling,
            item_classification: items,
        }
    }

    fn players(&mut self, list: Setting) -> Vec<Player> {
        let mut players: Vec<Player> = Vec::new();
        for item in items(list) {
            let Some(player) = self.player(item) else { continue };
            if let Some(earlier) = players.iter_mut().find(|earlier| earlier.id == player.id) {
                let message = format!("player {} is listed twice; this entry counts", player.id);
                self.diagnostics.push(Diagnostic::new(&REPEATED_SETTING, self.span(item), message));
                *earlier = player;
            } else {
                players.push(player);
            }
        }
        players
    }

    fn player(&mut self, item: &Node) -> Option<Player> {
        use Controller::{Computer, Neutral, Rescuable, User};
        use Race::{Human, NightElf, Orc, Selectable, Undead};
        let [id, name, race, controller, fixed] =
            self.keys(Some(item), ["id", "name", "race", "controller", "fixedStartLoc"]);
        let races =
            [("HUMAN", Human), ("ORC", Orc), ("UNDEAD", Undead), ("NIGHT_ELF", NightElf), ("SELECTABLE", Selectable)];
        let controllers = [("USER", User), ("COMPUTER", Computer), ("NEUTRAL", Neutral), ("RESCUABLE", Rescuable)];
        Some(Player {
            // grill leaves out a value that equals its default.
            id: id.map_or(Some(0), |id| self.player_id(id))?,
            name: self.filled(name),
            race: self.choice(race, &races),
            controller: self.choice(controller, &controllers),
            fixed_start_location: self.boolean(fixed),
        })
    }

    fn force(&mut self, item: &Node) -> Force {
        let [name, ids, flags] = self.keys(Some(item), ["name", "playerIds", "flags"]);
        let [allied, victory, vision, control, advanced] = self
            .keys(flags, ["allied", "alliedVictory", "sharedVision", "sharedControl", "sharedControlAdvanced"])
            .map(|setting| self.boolean(setting));
        Force {
            name: self.filled(name),
            player_ids: items(ids).iter().filter_map(|id| self.player_id(id)).collect(),
            allied: allied.unwrap_or(true),
            allied_victory: victory.unwrap_or(true),
            shared_vision: vision.unwrap_or(true),
            shared_control: control.unwrap_or(false),
            shared_control_advanced: advanced.unwrap_or(false),
        }
    }

    /// The values of a section's known keys, in the order asked for. Other keys get a warning.
    fn keys<'n, const N: usize>(&mut self, section: Setting<'n>, known: [&str; N]) -> [Setting<'n>; N] {
        let mut values = [None; N];
        let Some(section) = section else { return values };
        let entries = match &section.value {
            Value::Map(entries) => entries,
            Value::Null => return values,
            _ => {
                let message = format!("expected keys such as `{}:`, indented on the lines below", known[0]);
                return self.refuse(section, &message).unwrap_or(values);
            }
        };
        for (key, value) in entries {
            let name = key.text().unwrap_or_default();
            let Some(index) = known.iter().position(|known| *known == name) else {
                let warning = Diagnostic::new(&UNKNOWN_SETTING, self.span(key), format!("unknown key `{name}`"));
                self.diagnostics.push(if name.contains('\u{a0}') {
                    warning.with_hint("it holds a no-break space (U+00A0); replace that with an ordinary space")
                } else if let Some(likely) = spelling::closest(name, known) {
                    warning.with_spelling(Some(likely))
                } else {
                    warning.with_note(format!("the keys at this level are {}", known.join(", ")))
                });
                continue;
            };
            if values[index].replace(value).is_some() {
                let message = format!("`{name}` is set twice; this value counts");
                self.diagnostics.push(Diagnostic::new(&REPEATED_SETTING, self.span(key), message));
            }
        }
        values.map(|value| value.filter(|node| !matches!(node.value, Value::Null)))
    }

    fn text(&mut self, setting: Setting) -> Option<String> {
        let node = setting?;
        match node.text() {
            Some(text) if text.contains('\0') => self.refuse(node, "text in a map cannot hold a NUL character"),
            Some(text) => Some(text.trim().to_owned()),
            None => self.refuse(node, "expected text; put it in quotes if it holds `: ` or starts with a bracket"),
        }
    }

    fn filled(&mut self, setting: Setting) -> Option<String> {
        self.text(setting).filter(|text| !text.is_empty())
    }

    fn boolean(&mut self, setting: Setting) -> Option<bool> {
        match self.filled(setting)?.to_ascii_lowercase().as_str() {
            "true" | "yes" | "on" => Some(true),
            "false" | "no" | "off" => Some(false),
            _ => self.refuse(setting?, "expected `true` or `false`"),
        }
    }

    fn player_id(&mut self, node: &Node) -> Option<u32> {
        let id = node.text().and_then(|text| text.trim().parse().ok()).filter(|&id| id < PLAYER_SLOTS);
        id.or_else(|| self.refuse(node, &format!("expected a player's number from 0 to {}", PLAYER_SLOTS - 1)))
    }

    fn choice<T: Copy>(&mut self, setting: Setting, choices: &[(&str, T)]) -> Option<T> {
        let text = self.filled(setting)?;
        let chosen = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&text));
        chosen.map(|&(_, value)| value).or_else(|| {
            let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
            self.refuse(setting?, &format!("expected one of {}", names.join(", ")))
        })
    }

    fn refuse<T>(&mut self, node: &Node, message: &str) -> Option<T> {
        let warning = Diagnostic::new(&BAD_SETTING, self.span(node), message);
        self.diagnostics.push(warning.with_note("the setting counts as absent"));
        None
    }

    fn span(&self, node: &Node) -> Span {
        node.range.in_file(self.file)
    }
}

fn items(setting: Setting<'_>) -> &[Node] {
    setting.map_or(&[], Node::items)
}
