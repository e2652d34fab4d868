//! Forces: sets of players.

use senf_vm::Handle;

use crate::Game;
use crate::objects::State;
use crate::threads::responses;

const ENUM_PLAYER: &str = "enum player";
const FILTER_PLAYER: &str = "filter player";

natives! { game;
    sync CreateForce() -> force => game.create(Force(0));
    sync DestroyForce(force: force) => game.destroy(force);
    read ForceAddPlayer(force: force, who: player) =>
        { let bit = bit(game, who); game.with(force, |force: &mut Force| force.0 |= bit) };
    read ForceRemovePlayer(force: force, who: player) =>
        { let bit = bit(game, who); game.with(force, |force: &mut Force| force.0 &= !bit) };
    read ForceClear(force: force) => game.with(force, |force: &mut Force| force.0 = 0);
    read IsPlayerInForce(who: player, force: force) -> boolean => game.is_in_force(who, force);
    read BlzForceHasPlayer(force: force, who: player) -> boolean => game.is_in_force(who, force);
    read ForceEnumPlayers(force: force, filter: boolexpr) => enumerate(game, force, filter, i32::MAX, |_, _| true);
    read ForceEnumPlayersCounted(force: force, filter: boolexpr, limit: integer) =>
        enumerate(game, force, filter, limit, |_, _| true);
    read ForceEnumAllies(force: force, who: player, filter: boolexpr) =>
        enumerate(game, force, filter, i32::MAX, |game, other| game.is_ally(who, other));
    read ForceEnumEnemies(force: force, who: player, filter: boolexpr) =>
        enumerate(game, force, filter, i32::MAX, |game, other| game.is_enemy(who, other));
    read ForForce(force: force, callback: code) => {
        // Known: by ascending id, each in a thread of its own.
        let members = game.with(force, |force: &mut Force| force.0);
        // The standard library's `execute` fills its force in an `init` block, which compile time and tests skip.
        let members = if members == 0 && !game.is_run() { 1 } else { members };
        for id in (0..u32::BITS).filter(|id| members >> id & 1 == 1) {
            let member = game.player(id);
            game.call_back(callback, responses![ENUM_PLAYER => member]);
        }
    };
    read GetEnumPlayer() -> player => game.response(ENUM_PLAYER);
    read GetFilterPlayer() -> player => game.response(FILTER_PLAYER);
}

/// One bit for each player id.
#[derive(Clone)]
struct Force(u32);

impl State for Force {
    const KIND: &'static str = "force";

    fn can_leak(&self) -> bool {
        true
    }
}

impl Game<'_> {
    pub(crate) fn is_in_force(&mut self, who: Handle, force: Handle) -> bool {
        self.with(force, |force: &mut Force| force.0) & bit(self, who) != 0
    }
}

fn bit(game: &Game<'_>, who: Handle) -> u32 {
    game.player_id(who).map_or(0, |id| 1 << id)
}

/// Assumed: the candidates are the slots that are in the game, without the neutral players.
fn enumerate(
    game: &mut Game<'_>,
    force: Handle,
    filter: Handle,
    limit: i32,
    chosen: impl Fn(&Game<'_>, Handle) -> bool,
) {
    let mut candidates = game.players()[..game.settings.player_slots() as usize].to_vec();
    candidates.retain(|&who| super::players::takes_part(game, who) && chosen(game, who));
    let members = game.filtered(candidates, filter, FILTER_PLAYER, limit);
    let members = members.into_iter().fold(0, |members, who| members | bit(game, who));
    game.with(force, |force: &mut Force| force.0 = members);
}
