//! What an AI script tells the game's own AI.

without_effect! { senf;
    // Assumed: a released game shows none of this.
    DebugS(text: string);
    DebugFI(text: string, value: integer);
    DebugUnitID(text: string, value: integer);
    DisplayText(who: integer, text: string);
    DisplayTextI(who: integer, text: string, value: integer);
    DisplayTextII(who: integer, text: string, v1: integer, v2: integer);
    DisplayTextIII(who: integer, text: string, v1: integer, v2: integer, v3: integer);

    SetCampaignAI();
    SetMeleeAI();
    SetHeroLevels(callback: code);
    SetNewHeroes(state: boolean);
    SetTargetHeroes(state: boolean);
    SetPeonsRepair(state: boolean);
    SetRandomPaths(state: boolean);
    SetDefendPlayer(state: boolean);
    SetHeroesFlee(state: boolean);
    SetHeroesBuyItems(state: boolean);
    SetWatchMegaTargets(state: boolean);
    SetIgnoreInjured(state: boolean);
    SetHeroesTakeItems(state: boolean);
    SetUnitsFlee(state: boolean);
    SetGroupsFlee(state: boolean);
    SetSlowChopping(state: boolean);
    SetCaptainChanges(allow: boolean);
    SetSmartArtillery(state: boolean);
    SetReplacementCount(qty: integer);
    GroupTimedLife(allow: boolean);
    DisablePathing();
    SetAmphibious();

    Unsummon(unit: unit);
    PurchaseZeppelin();
    ClearHarvestAI();
    HarvestGold(town: integer, peons: integer);
    HarvestWood(town: integer, peons: integer);
    StopGathering();
    ShiftTownSpot(x: real, y: real);
    AddGuardPost(id: integer, x: real, y: real);
    FillGuardPosts();
    ReturnGuardPosts();

    RemoveInjuries();
    RemoveSiege();
    InitAssault();
    StartGetEnemyBase();
    SetStagePoint(x: real, y: real);
    AttackMoveKill(unit: unit);
    AttackMoveXY(x: integer, y: integer);
    LoadZepWave(x: integer, y: integer);
    CreateCaptains();
    SetCaptainHome(captain: integer, x: real, y: real);
    ResetCaptainLocs();
    TeleportCaptain(x: real, y: real);
    ClearCaptainTargets();
    CaptainAttack(x: real, y: real);
    CaptainVsUnits(who: player);
    CaptainVsPlayer(who: player);
    CaptainGoHome();
    SuicideUnit(count: integer, unitid: integer);
    SuicideUnitEx(count: integer, kind: integer, victim: integer);
}
