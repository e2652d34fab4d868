//! Questions about what never happens here.

use senf_vm::Handle;

const DIFFICULTY_NORMAL: Handle = Handle(1);

natives! { game;
    read IsUnitIllusion(_unit: unit) -> boolean => false;
    read IsUnitLoaded(_unit: unit) -> boolean => false;
    read IsUnitInTransport(_unit: unit, _transport: unit) -> boolean => false;
    read UnitIsSleeping(_unit: unit) -> boolean => false;
    read GetPlayerScore(_who: player, _which: playerscore) -> integer => 0;
    read GetTournamentScore(_who: player) -> integer => 0;
    read IsNoVictoryCheat() -> boolean => false;
    read IsNoDefeatCheat() -> boolean => false;
    local GetDefaultDifficulty() -> gamedifficulty => DIFFICULTY_NORMAL;
    local GetCustomCampaignButtonVisible(_index: integer) -> boolean => false;
    local SaveGameExists(_name: string) -> boolean => false;
    local CopySaveGame(_from: string, _to: string) -> boolean => false;
    local RenameSaveDirectory(_from: string, _to: string) -> boolean => false;
    local RemoveSaveDirectory(_name: string) -> boolean => false;

    sync TriggerRegisterCommandEvent(_trigger: trigger, _ability: integer, _order: string) -> event =>
        game.create_plain("event");
    sync TriggerRegisterUpgradeCommandEvent(_trigger: trigger, _upgrade: integer) -> event =>
        game.create_plain("event");

    // The responses of events that are never raised.
    read GetSaveBasicFilename() -> string => crate::text::Text::NULL;
    read GetTournamentFinishSoonTimeRemaining() -> real => 0.0;
    read GetTournamentFinishNowRule() -> integer => 0;
    read GetTournamentFinishNowPlayer() -> player => Handle::NULL;
    read GetWinningPlayer() -> player => Handle::NULL;
    read GetEventDetectingPlayer() -> player => Handle::NULL;
    read GetDetectedUnit() -> unit => Handle::NULL;
    read GetRescuer() -> unit => Handle::NULL;
    read GetRevivingUnit() -> unit => Handle::NULL;
    read GetCancelledStructure() -> unit => Handle::NULL;
    read GetTransportUnit() -> unit => Handle::NULL;
    read GetLoadedUnit() -> unit => Handle::NULL;
    read BlzGetAbsorbingItem() -> item => Handle::NULL;
    read BlzGetManipulatedItemWasAbsorbed() -> boolean => false;
    read BlzGetStackingItemSource() -> item => Handle::NULL;
    read BlzGetStackingItemTarget() -> item => Handle::NULL;
    read BlzGetStackingItemTargetPreviousCharges() -> integer => 0;
}
