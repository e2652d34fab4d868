//! Lays `buildMapData` over `war3map.w3i`.

use senf_map::Text;
use senf_map::info::{Force, MapInfo, Player, flags};
use senf_project::map_data::{self, Controller, MapData, Race};

pub fn apply(settings: &MapData, info: &mut MapInfo) {
    let screen = &settings.loading_screen;
    for (setting, field) in [
        (&settings.name, &mut info.name),
        (&settings.author, &mut info.author),
        (&settings.description, &mut info.description),
        (&settings.suggested_players, &mut info.suggested_players),
        (&screen.title, &mut info.loading_screen.title),
        (&screen.subtitle, &mut info.loading_screen.subtitle),
        (&screen.text, &mut info.loading_screen.text),
    ] {
        if let Some(text) = setting {
            *field = Text::new(text);
        }
    }
    if let Some(model) = &screen.model {
        info.set_loading_model(Text::new(model));
    } else if let Some(background) = screen.background {
        (info.loading_background, info.loading_screen.model) = (background, Text::default());
    }

    let options = settings.options;
    info.flags |= bits([
        (options.hide_minimap_preview, flags::HIDE_MINIMAP),
        (options.forces_fixed, flags::FIXED_PLAYER_SETTINGS),
        (options.masked_areas_partially_visible, flags::MASKED_AREAS_VISIBLE),
        (options.waves_on_cliff_shores, flags::WAVES_ON_CLIFF_SHORES),
        (options.waves_on_rolling_shores, flags::WAVES_ON_ROLLING_SHORES),
        (options.item_classification, flags::ITEM_CLASSIFICATION),
        (!settings.forces.is_empty(), flags::CUSTOM_FORCES),
    ]);

    if !settings.players.is_empty() {
        info.players = settings.players.iter().map(|setting| player(setting, info)).collect();
    }
    if !settings.forces.is_empty() {
        info.forces = settings.forces.iter().enumerate().map(|(index, setting)| force(index, setting)).collect();
        let taken = info.players.iter().map(Player::bit).chain(info.forces.iter().map(|force| force.players));
        // Like the editor, which gives the first force every unused slot.
        info.forces[0].players |= !taken.fold(0, |all, some| all | some);
    }
}

fn player(setting: &map_data::Player, info: &MapInfo) -> Player {
    let mut player = info.players.iter().find(|old| old.id == setting.id).cloned().unwrap_or_else(|| {
        let [left, bottom, right, top, ..] = info.camera_bounds;
        Player {
            id: setting.id,
            controller: Player::USER,
            race: Player::HUMAN,
            name: Text::new(format!("Player {}", setting.id + 1)),
            start: [f32::midpoint(left, right), f32::midpoint(bottom, top)],
            ..Player::default()
        }
    });
    player.name = setting.name.as_ref().map_or(player.name, Text::new);
    player.race = setting.race.map_or(player.race, |race| match race {
        Race::Selectable => Player::SELECTABLE,
        Race::Human => Player::HUMAN,
        Race::Orc => Player::ORC,
        Race::Undead => Player::UNDEAD,
        Race::NightElf => Player::NIGHT_ELF,
    });
    player.controller = setting.controller.map_or(player.controller, |controller| match controller {
        Controller::User => Player::USER,
        Controller::Computer => Player::COMPUTER,
        Controller::Neutral => Player::NEUTRAL,
        Controller::Rescuable => Player::RESCUABLE,
    });
    if let Some(is_fixed) = setting.fixed_start_location {
        player.flags = player.flags & !Player::FIXED_START | bits([(is_fixed, Player::FIXED_START)]);
    }
    player
}

fn force(index: usize, setting: &map_data::Force) -> Force {
    Force {
        flags: bits([
            (setting.allied, Force::ALLIED),
            (setting.allied_victory, Force::ALLIED_VICTORY),
            (setting.shared_vision, Force::SHARED_VISION),
            (setting.shared_control, Force::SHARED_CONTROL),
            (setting.shared_control_advanced, Force::SHARED_ADVANCED_CONTROL),
        ]),
        players: bits(setting.player_ids.iter().map(|id| (true, 1 << id))),
        name: Text::new(setting.name.clone().unwrap_or_else(|| format!("Force {}", index + 1))),
    }
}

fn bits(choices: impl IntoIterator<Item = (bool, u32)>) -> u32 {
    choices.into_iter().filter(|&(is_set, _)| is_set).fold(0, |all, (_, bit)| all | bit)
}
