//! Leaderboards, multiboards and timer windows.

use senf_vm::Handle;

use crate::Game;
use crate::objects::State;
use crate::text::Text;

natives! { game;
    local CreateLeaderboard() -> leaderboard => game.create(Leaderboard::default());
    local DestroyLeaderboard(board: leaderboard) => game.destroy(board);
    local LeaderboardDisplay(board: leaderboard, is_shown: boolean) => game.set(board, "shown", is_shown);
    local IsLeaderboardDisplayed(board: leaderboard) -> boolean => game.get(board, "shown");
    local LeaderboardSetLabel(board: leaderboard, label: string) => game.set(board, "title", label);
    local LeaderboardGetLabelText(board: leaderboard) -> string => game.get_or(board, "title", Text::new(""));
    local PlayerSetLeaderboard(who: player, board: leaderboard) => game.set(who, "leaderboard", board);
    local PlayerGetLeaderboard(who: player) -> leaderboard =>
        { let board = game.get(who, "leaderboard"); game.only("leaderboard", board) };
    local LeaderboardGetItemCount(board: leaderboard) -> integer => rows(game, board, |rows| rows.len() as i32);
    local LeaderboardAddItem(board: leaderboard, label: string, value: integer, who: player) =>
        rows(game, board, |rows| rows.push(Row { label, value, who }));
    local LeaderboardRemoveItem(board: leaderboard, index: integer) =>
        rows(game, board, |rows| if (index as usize) < rows.len() { rows.remove(index as usize); });
    local LeaderboardRemovePlayerItem(board: leaderboard, who: player) =>
        rows(game, board, |rows| _ = rows.extract_if(.., |row| row.who == who).next());
    local LeaderboardClear(board: leaderboard) => rows(game, board, Vec::clear);
    local LeaderboardSetItemValue(board: leaderboard, index: integer, value: integer) =>
        rows(game, board, |rows| rows.get_mut(index as usize).into_iter().for_each(|row| row.value = value));
    local LeaderboardSetItemLabel(board: leaderboard, index: integer, label: string) =>
        rows(game, board, |rows| _ = rows.get_mut(index as usize).map(|row| row.label = label));
    local LeaderboardHasPlayerItem(board: leaderboard, who: player) -> boolean => index_of(game, board, who).is_some();
    local LeaderboardGetPlayerIndex(board: leaderboard, who: player) -> integer =>
        index_of(game, board, who).map_or(-1, |it| it as i32);
    local LeaderboardSortItemsByValue(board: leaderboard, ascends: boolean) =>
        sort(game, board, ascends, |row| row.value);
    local LeaderboardSortItemsByPlayer(board: leaderboard, ascends: boolean) =>
        sort(game, board, ascends, |row| row.who);
    local LeaderboardSortItemsByLabel(board: leaderboard, ascends: boolean) =>
        sort(game, board, ascends, |row| row.label.to_vec());

    local CreateMultiboard() -> multiboard => game.create_plain("multiboard");
    local DestroyMultiboard(board: multiboard) => game.destroy(board);
    local MultiboardDisplay(board: multiboard, is_shown: boolean) => game.set(board, "shown", is_shown);
    local IsMultiboardDisplayed(board: multiboard) -> boolean => game.get(board, "shown");
    local MultiboardMinimize(board: multiboard, is_minimized: boolean) => game.set(board, "minimized", is_minimized);
    local IsMultiboardMinimized(board: multiboard) -> boolean => game.get(board, "minimized");
    local MultiboardSetTitleText(board: multiboard, title: string) => game.set(board, "title", title);
    local MultiboardGetTitleText(board: multiboard) -> string => game.get_or(board, "title", Text::new(""));
    local MultiboardSetRowCount(board: multiboard, count: integer) => game.set(board, "rows", count.max(0));
    local MultiboardGetRowCount(board: multiboard) -> integer => game.get(board, "rows");
    local MultiboardSetColumnCount(board: multiboard, count: integer) => game.set(board, "columns", count.max(0));
    local MultiboardGetColumnCount(board: multiboard) -> integer => game.get(board, "columns");
    local MultiboardClear(board: multiboard) =>
        ["rows", "columns"].into_iter().for_each(|side| game.set(board, side, 0));
    // Known: each call makes a new handle, which leaks unless it is released.
    local MultiboardGetItem(board: multiboard, _row: integer, _column: integer) -> multiboarditem =>
        if game.check(board) { game.create_plain("multiboarditem") } else { Handle::NULL };
    local MultiboardReleaseItem(cell: multiboarditem) => game.destroy(cell);

    local CreateTimerDialog(timer: timer) -> timerdialog => {
        let window = game.create_plain("timerdialog");
        game.set(window, "timer", timer);
        window
    };
    local DestroyTimerDialog(window: timerdialog) => game.destroy(window);
    local TimerDialogDisplay(window: timerdialog, is_shown: boolean) => game.set(window, "shown", is_shown);
    local IsTimerDialogDisplayed(window: timerdialog) -> boolean => game.get(window, "shown");
}

#[derive(Clone, Default)]
struct Leaderboard(Vec<Row>);

#[derive(Clone)]
struct Row {
    label: Text,
    value: i32,
    who: Handle,
}

impl State for Leaderboard {
    const KIND: &'static str = "leaderboard";
}

fn rows<R: Default>(game: &mut Game<'_>, board: Handle, action: impl FnOnce(&mut Vec<Row>) -> R) -> R {
    game.with(board, |board: &mut Leaderboard| action(&mut board.0))
}

fn index_of(game: &mut Game<'_>, board: Handle, who: Handle) -> Option<usize> {
    rows(game, board, |rows| rows.iter().position(|row| row.who == who))
}

fn sort<K: Ord>(game: &mut Game<'_>, board: Handle, ascends: bool, key: impl Fn(&Row) -> K) {
    let order = |first: &Row, second: &Row| key(first).cmp(&key(second));
    rows(game, board, |rows| {
        rows.sort_by(|first, second| if ascends { order(first, second) } else { order(second, first) })
    });
}
