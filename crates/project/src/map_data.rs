//! The `buildMapData` section. What is absent leaves the map's own value.

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MapData {
    pub name: Option<String>,
    /// A plain file name, which may lack `.w3x`.
    pub file_name: Option<String>,
    pub author: Option<String>,
    pub description: Option<String>,
    pub suggested_players: Option<String>,
    pub loading_screen: LoadingScreen,
    pub options: MapOptions,
    /// If there are any, they replace all of the map's slots.
    pub players: Vec<Player>,
    /// If there are any, they replace all of the map's forces.
    pub forces: Vec<Force>,
}

/// The texts are `Some("")` where the user wrote a blank, which clears them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LoadingScreen {
    pub model: Option<String>,
    /// The number of one of the game's screens, or -1 for none.
    pub background: Option<i32>,
    pub title: Option<String>,
    pub subtitle: Option<String>,
    pub text: Option<String>,
}

/// Each can only switch its option on: grill writes `false` for the ones that the user never set.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MapOptions {
    pub hide_minimap_preview: bool,
    pub forces_fixed: bool,
    pub masked_areas_partially_visible: bool,
    pub waves_on_cliff_shores: bool,
    pub waves_on_rolling_shores: bool,
    pub item_classification: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Player {
    pub id: u32,
    pub name: Option<String>,
    pub race: Option<Race>,
    pub controller: Option<Controller>,
    pub fixed_start_location: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Race {
    Selectable,
    Human,
    Orc,
    Undead,
    NightElf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controller {
    User,
    Computer,
    Neutral,
    Rescuable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Force {
    pub name: Option<String>,
    pub player_ids: Vec<u32>,
    pub allied: bool,
    pub allied_victory: bool,
    pub shared_vision: bool,
    pub shared_control: bool,
    pub shared_control_advanced: bool,
}
