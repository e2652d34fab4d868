//! The natives of AI scripts. A script plays for the local player, and can count units and take commands. The game's
//! own AI, which would build, gather and fight for it, is not simulated: nothing is produced and no army forms.

use senf_vm::Handle;

use super::object_data::{Field, UNITS, UPGRADES};
use super::units::{classes, ownership};
use crate::Game;

const DIFFICULTY_NORMAL: Handle = Handle(1);
const NO_TOWN: i32 = -1;

natives! { game;
    sync CommandAI(who: player, command: integer, data: integer) => if who == game.local_player() {
        game.families.ai_commands.0.push((command, data));
    };
    senf CommandsWaiting() -> integer => game.families.ai_commands.0.len() as i32;
    senf GetLastCommand() -> integer => game.families.ai_commands.0.last().map_or(0, |&(command, _)| command);
    senf GetLastData() -> integer => game.families.ai_commands.0.last().map_or(0, |&(_, data)| data);
    senf PopLastCommand() => _ = game.families.ai_commands.0.pop();

    senf GetAiPlayer() -> integer => game.settings.local_player as i32;
    read GetAIDifficulty(_who: player) -> aidifficulty => DIFFICULTY_NORMAL;
    senf MeleeDifficulty() -> integer => DIFFICULTY_NORMAL.0 as i32 + 1;
    senf GetUnitCount(kind: integer) -> integer => count(game, game.local_player(), kind);
    senf GetUnitCountDone(kind: integer) -> integer => count(game, game.local_player(), kind);
    senf GetPlayerUnitTypeCount(who: player, kind: integer) -> integer => count(game, who, kind);
    // All units are in the first town.
    senf GetTownUnitCount(kind: integer, town: integer, _is_done: boolean) -> integer =>
        if town <= 0 { count(game, game.local_player(), kind) } else { 0 };
    senf TownHasHall(town: integer) -> boolean =>
        town == 0 && ownership::count(game, game.local_player(), |unit| classes::is(game, unit, classes::TOWN_HALL)) > 0;
    senf GetBuilding(who: player) -> unit =>
        ownership::owned(game, who).find(|&unit| game.is_living(unit) && classes::is(game, unit, classes::STRUCTURE)).unwrap_or_default();
    senf GetUnitGoldCost(kind: integer) -> integer => game.type_field(UNITS, kind, b"ugol");
    senf GetUnitWoodCost(kind: integer) -> integer => game.type_field(UNITS, kind, b"ulum");
    senf GetUnitBuildTime(kind: integer) -> integer => game.type_field(UNITS, kind, b"ubld");
    senf GetUpgradeLevel(upgrade: integer) -> integer => upgrade_level(game, upgrade);
    senf GetUpgradeGoldCost(upgrade: integer) -> integer => upgrade_cost(game, upgrade, b"gglb", b"gglm");
    senf GetUpgradeWoodCost(upgrade: integer) -> integer => upgrade_cost(game, upgrade, b"glmb", b"glmm");
    senf SetAllianceTarget(target: unit) => game.set(game.map(), "alliance target", target);
    senf GetAllianceTarget() -> unit => game.get(game.map(), "alliance target");

    // What a player without mines, production or an army is told.
    senf DoAiScriptDebug() -> boolean => false;
    senf GetHeroId() -> integer => 0;
    senf GetHeroLevelAI() -> integer => 0;
    senf GetMinesOwned() -> integer => 0;
    senf GetGoldOwned() -> integer => 0;
    senf TownWithMine() -> integer => NO_TOWN;
    senf TownHasMine(_town: integer) -> boolean => false;
    senf TownThreatened() -> boolean => false;
    senf IgnoredUnits(_kind: integer) -> integer => 0;
    senf SetProduce(_count: integer, _kind: integer, _town: integer) -> boolean => false;
    senf SetUpgrade(_upgrade: integer) -> boolean => false;
    senf MergeUnits(_count: integer, _first: integer, _second: integer, _result: integer) -> boolean => false;
    senf ConvertUnits(_count: integer, _kind: integer) -> boolean => false;
    senf SetExpansion(_worker: unit, _kind: integer) -> boolean => false;
    senf GetNextExpansion() -> integer => NO_TOWN;
    senf GetExpansionPeon() -> unit => Handle::NULL;
    senf GetExpansionFoe() -> unit => Handle::NULL;
    senf GetExpansionX() -> integer => 0;
    senf GetExpansionY() -> integer => 0;
    senf GetEnemyExpansion() -> unit => Handle::NULL;
    senf GetEnemyBase() -> unit => Handle::NULL;
    senf WaitGetEnemyBase() -> boolean => false;
    senf GetEnemyPower() -> integer => 0;
    senf GetMegaTarget() -> unit => Handle::NULL;
    senf GetCreepCamp(_least_level: integer, _most_level: integer, _may_fly: boolean) -> unit => Handle::NULL;
    senf CreepsOnMap() -> boolean => false;
    senf IsTowered(_unit: unit) -> boolean => false;
    senf UnitInvis(_unit: unit) -> boolean => false;
    senf AddAssault(_count: integer, _kind: integer) -> boolean => false;
    senf AddDefenders(_count: integer, _kind: integer) -> boolean => false;
    senf SuicidePlayer(_victim: player, _when_full: boolean) -> boolean => false;
    senf SuicidePlayerUnits(_victim: player, _when_full: boolean) -> boolean => false;
    senf CaptainInCombat(_attacker: boolean) -> boolean => false;
    senf CaptainIsHome() -> boolean => true;
    senf CaptainIsFull() -> boolean => false;
    senf CaptainIsEmpty() -> boolean => true;
    senf CaptainAtGoal() -> boolean => false;
    senf CaptainRetreating() -> boolean => false;
    senf CaptainGroupSize() -> integer => 0;
    senf CaptainReadiness() -> integer => 0;
    senf CaptainReadinessHP() -> integer => 0;
    senf CaptainReadinessMa() -> integer => 0;
}

/// What the map has sent to the script, each with its data.
#[derive(Clone, Default)]
pub(crate) struct Commands(Vec<(i32, i32)>);

fn count(game: &Game<'_>, who: Handle, kind: i32) -> i32 {
    ownership::count(game, who, |unit| game.type_id(unit) == kind)
}

fn upgrade_level(game: &mut Game<'_>, upgrade: i32) -> i32 {
    game.get(game.local_player(), ("tech", upgrade))
}

fn upgrade_cost(game: &mut Game<'_>, upgrade: i32, first: &Field, step: &Field) -> i32 {
    let steps = upgrade_level(game, upgrade).saturating_mul(game.type_field(UPGRADES, upgrade, step));
    steps.saturating_add(game.type_field(UPGRADES, upgrade, first))
}
