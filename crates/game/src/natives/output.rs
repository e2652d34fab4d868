//! Text for the players. What the local player would see is the run's output.

use senf_vm::Handle;

use crate::Game;
use crate::text::Text;

natives! { game;
    local DisplayTextToPlayer(reader: player, _x: real, _y: real, text: string) => display(game, reader, text);
    local DisplayTimedTextToPlayer(reader: player, _x: real, _y: real, _seconds: real, text: string) =>
        display(game, reader, text);
    local DisplayTimedTextFromPlayer(sender: player, _x: real, _y: real, _seconds: real, text: string) => {
        // Known: everyone sees it, with the player's name for the first `%s`.
        let (text, name) = (localized(game, text), super::players::name(game, sender));
        game.print_line(&bstr::ByteSlice::replacen(&*text, "%s", &*name, 1));
    };
    senf println(text: string) => game.print_line(&text);
}

fn display(game: &mut Game<'_>, reader: Handle, text: Text) {
    if reader == game.local_player() {
        let text = localized(game, text);
        game.print_line(&text);
    }
}

/// Looks up a `TRIGSTR_` reference in the map's strings.
pub(super) fn localized(game: &Game<'_>, text: Text) -> Text {
    (game.settings.trigger_strings)(&text).map_or(text, |found| Text(Some(found)))
}
