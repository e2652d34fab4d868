//! Dialogs and their buttons.

use senf_vm::Handle;

use crate::Game;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::objects::State;
use crate::text::Text;
use crate::threads::responses;

const EVENT_BUTTON_CLICK: i32 = 90;
const EVENT_DIALOG_CLICK: i32 = 91;

natives! { game;
    local DialogCreate() -> dialog => game.create(Dialog::default());
    local DialogDestroy(dialog: dialog) => if game.check(dialog) {
        clear(game, dialog);
        game.families.dialogs.0.retain(|&open| open != dialog);
        game.destroy(dialog);
    };
    local DialogClear(dialog: dialog) => clear(game, dialog);
    local DialogAddButton(dialog: dialog, label: string, _hotkey: integer) -> button => add_button(game, dialog, label);
    local DialogAddQuitButton(dialog: dialog, _shows_scores: boolean, label: string, _hotkey: integer) -> button =>
        add_button(game, dialog, label);
    local DialogDisplay(who: player, dialog: dialog, is_shown: boolean) => if game.check(dialog) {
        game.set(dialog, ("shown to", who), is_shown);
        game.families.dialogs.0.retain(|&other| other != dialog);
        game.families.dialogs.0.push(dialog);
    };
    sync TriggerRegisterDialogEvent(trigger: trigger, dialog: dialog) -> event =>
        game.register(trigger, Event::new(EVENT_DIALOG_CLICK, dialog), Handle::NULL, &[]);
    sync TriggerRegisterDialogButtonEvent(trigger: trigger, button: button) -> event =>
        game.register(trigger, Event::new(EVENT_BUTTON_CLICK, button), Handle::NULL, &[]);
    read GetClickedDialog() -> dialog => game.response("dialog");
    read GetClickedButton() -> button => game.response("button");
}

/// Its buttons, with their labels.
#[derive(Clone, Default)]
struct Dialog(Vec<(Handle, Text)>);

impl State for Dialog {
    const KIND: &'static str = "dialog";
}

/// The dialogs that have been shown, the latest last.
#[derive(Clone, Default)]
pub(crate) struct Dialogs(Vec<Handle>);

fn clear(game: &mut Game<'_>, dialog: Handle) {
    for (button, _) in game.with(dialog, |dialog: &mut Dialog| std::mem::take(&mut dialog.0)) {
        game.destroy(button);
    }
}

fn add_button(game: &mut Game<'_>, dialog: Handle, label: Text) -> Handle {
    if game.state::<Dialog>(dialog).is_none() {
        return Handle::NULL;
    }
    let (button, label) = (game.create_plain("button"), crate::natives::output::localized(game, label));
    game.with(dialog, |dialog: &mut Dialog| dialog.0.push((button, label)));
    button
}

/// Clicks the first button that has `text` in its label, in a dialog that the player sees. Known: that closes it.
pub(crate) fn click(game: &mut Game<'_>, who: Handle, text: &[u8]) -> bool {
    let is_shown = |dialog| game.objects.property(dialog, ("shown to", who)).is_some_and(|value| value.to_bool());
    let found = game.families.dialogs.0.iter().rev().filter(|&&dialog| is_shown(dialog)).find_map(|&dialog| {
        let buttons = &game.objects.peek::<Dialog>(dialog)?.0;
        Some((dialog, buttons.iter().find(|(_, label)| bstr::ByteSlice::contains_str(&**label, text))?.0))
    });
    let Some((dialog, button)) = found else { return false };
    game.set(dialog, ("shown to", who), false);
    let responses = responses![TRIGGER_PLAYER => who, "dialog" => dialog, "button" => button];
    game.raise(Event::new(EVENT_BUTTON_CLICK, button), &responses);
    game.raise(Event::new(EVENT_DIALOG_CLICK, dialog), &responses);
    true
}
