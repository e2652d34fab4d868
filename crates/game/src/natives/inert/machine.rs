//! Files, saved games and campaigns on a player's machine, and leaving the game. The run goes on.

without_effect! { local;
    Preload(filename: string);
    PreloadEnd(timeout: real);
    PreloadStart();
    PreloadRefresh();
    PreloadEndEx();
    PreloadGenClear();
    PreloadGenStart();
    PreloadGenEnd(filename: string);
    Preloader(filename: string);

    EndGame(do_score_screen: boolean);
    ChangeLevel(new_level: string, do_score_screen: boolean);
    RestartGame(do_score_screen: boolean);
    ReloadGame();
    LoadGame(save_file_name: string, do_score_screen: boolean);
    SaveGame(save_file_name: string);
    SetMaxCheckpointSaves(max_checkpoint_saves: integer);
    SaveGameCheckpoint(save_file_name: string, show_window: boolean);
    DoNotSaveReplay();

    SetCampaignMenuRace(race: race);
    SetCampaignMenuRaceEx(campaign_index: integer);
    ForceCampaignSelectScreen();
    SetTutorialCleared(cleared: boolean);
    SetMissionAvailable(campaign_number: integer, mission_number: integer, available: boolean);
    SetCampaignAvailable(campaign_number: integer, available: boolean);
    SetOpCinematicAvailable(campaign_number: integer, available: boolean);
    SetEdCinematicAvailable(campaign_number: integer, available: boolean);
    SetDefaultDifficulty(difficulty: gamedifficulty);
    SetCustomCampaignButtonVisible(button: integer, visible: boolean);
}
