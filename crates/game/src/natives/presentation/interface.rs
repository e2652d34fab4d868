//! Menus, boards, the minimap and frames.

without_effect! { local;
    SetMapName(name: string);
    SetMapDescription(description: string);
    SetPlayerOnScoreScreen(who: player, flag: boolean);
    ClearTextMessages();
    BlzDisplayChatMessage(who: player, recipient: integer, message: string);
    EnableUserControl(flag: boolean);
    EnableUserUI(flag: boolean);
    ShowInterface(flag: boolean, fade_duration: real);
    ForceUIKey(key: string);
    ForceUICancel();
    DisplayLoadDialog();
    DisableRestartMission(flag: boolean);
    SetReservedLocalHeroButtons(reserved: integer);
    EnableDragSelect(state: boolean, ui: boolean);
    EnablePreSelect(state: boolean, ui: boolean);
    EnableSelect(state: boolean, ui: boolean);
    BlzEnableCursor(enable: boolean);
    BlzSetMousePos(x: integer, y: integer);
    BlzUnitHideAbility(unit: unit, abil_id: integer, flag: boolean);
    DestroyCommandButtonEffect(effect: commandbuttoneffect);
    DialogSetMessage(dialog: dialog, message_text: string);

    PingMinimap(x: real, y: real, duration: real);
    PingMinimapEx(x: real, y: real, duration: real, red: integer, green: integer, blue: integer,
        extra_effects: boolean);
    DestroyMinimapIcon(icon: minimapicon);
    SetMinimapIconVisible(icon: minimapicon, visible: boolean);
    SetMinimapIconOrphanDestroy(icon: minimapicon, do_destroy: boolean);
    SetAltMinimapIcon(icon_path: string);
    UnitSetUsesAltIcon(unit: unit, flag: boolean);
    EnableMinimapFilterButtons(enable_ally: boolean, enable_creep: boolean);

    QuestSetTitle(quest: quest, title: string);
    QuestSetDescription(quest: quest, description: string);
    QuestSetIconPath(quest: quest, icon_path: string);
    QuestItemSetDescription(goal: questitem, description: string);
    DefeatConditionSetDescription(condition: defeatcondition, description: string);
    FlashQuestDialogButton();
    ForceQuestDialogUpdate();
    TimerDialogSetTitle(window: timerdialog, title: string);
    TimerDialogSetTitleColor(window: timerdialog, red: integer, green: integer, blue: integer, alpha: integer);
    TimerDialogSetTimeColor(window: timerdialog, red: integer, green: integer, blue: integer, alpha: integer);
    TimerDialogSetSpeed(window: timerdialog, speed_mult_factor: real);
    TimerDialogSetRealTimeRemaining(window: timerdialog, time_remaining: real);

    LeaderboardSetSizeByItemCount(board: leaderboard, count: integer);
    LeaderboardSetLabelColor(board: leaderboard, red: integer, green: integer, blue: integer, alpha: integer);
    LeaderboardSetValueColor(board: leaderboard, red: integer, green: integer, blue: integer, alpha: integer);
    LeaderboardSetStyle(board: leaderboard, show_label: boolean, show_names: boolean, show_values: boolean,
        show_icons: boolean);
    LeaderboardSetItemStyle(board: leaderboard, item: integer, show_label: boolean, show_value: boolean,
        show_icon: boolean);
    LeaderboardSetItemLabelColor(board: leaderboard, item: integer, red: integer, green: integer, blue: integer,
        alpha: integer);
    LeaderboardSetItemValueColor(board: leaderboard, item: integer, red: integer, green: integer, blue: integer,
        alpha: integer);
    MultiboardSetTitleTextColor(board: multiboard, red: integer, green: integer, blue: integer, alpha: integer);
    MultiboardSetItemsStyle(board: multiboard, show_values: boolean, show_icons: boolean);
    MultiboardSetItemsValue(board: multiboard, value: string);
    MultiboardSetItemsValueColor(board: multiboard, red: integer, green: integer, blue: integer, alpha: integer);
    MultiboardSetItemsWidth(board: multiboard, width: real);
    MultiboardSetItemsIcon(board: multiboard, icon_path: string);
    MultiboardSetItemStyle(cell: multiboarditem, show_value: boolean, show_icon: boolean);
    MultiboardSetItemValue(cell: multiboarditem, value: string);
    MultiboardSetItemValueColor(cell: multiboarditem, red: integer, green: integer, blue: integer, alpha: integer);
    MultiboardSetItemWidth(cell: multiboarditem, width: real);
    MultiboardSetItemIcon(cell: multiboarditem, icon_file_name: string);
    MultiboardSuppressDisplay(flag: boolean);

    BlzEnableUIAutoPosition(enable: boolean);
    BlzHideOriginFrames(enable: boolean);
    BlzFrameSetPoint(frame: framehandle, point: framepointtype, other_frame: framehandle, other_point: framepointtype,
        x: real, y: real);
    BlzFrameSetAbsPoint(frame: framehandle, point: framepointtype, x: real, y: real);
    BlzFrameClearAllPoints(frame: framehandle);
    BlzFrameSetAllPoints(frame: framehandle, other_frame: framehandle);
    BlzFrameSetTextColor(frame: framehandle, color: integer);
    BlzFrameSetFocus(frame: framehandle, flag: boolean);
    BlzFrameSetModel(frame: framehandle, model_file: string, camera_index: integer);
    BlzFrameSetSpriteAnimate(frame: framehandle, primary_prop: integer, flags: integer);
    BlzFrameSetTexture(frame: framehandle, tex_file: string, flag: integer, blend: boolean);
    BlzFrameSetScale(frame: framehandle, scale: real);
    BlzFrameSetTooltip(frame: framehandle, other_frame: framehandle);
    BlzFrameCageMouse(frame: framehandle, enable: boolean);
    BlzFrameSetStepSize(frame: framehandle, step_size: real);
    BlzFrameSetVertexColor(frame: framehandle, color: integer);
    BlzFrameSetLevel(frame: framehandle, level: integer);
    BlzFrameSetFont(frame: framehandle, file_name: string, height: real, flags: integer);
    BlzFrameSetTextAlignment(frame: framehandle, alignment: textaligntype, other_alignment: textaligntype);
}
