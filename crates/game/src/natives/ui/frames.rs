//! Frames. No frame definition is read and no layout is done: every name exists, and a frame has the size it is given.

use rustc_hash::FxHashMap;
use senf_vm::Handle;

use crate::Game;
use crate::events::{Event, TRIGGER_PLAYER};
use crate::natives::network::{self, Message};
use crate::objects::{State, Weak};
use crate::text::Text;
use crate::threads::responses;

const EVENT_FRAME: i32 = 310;
const GAME_UI: Handle = Handle(0);
pub(crate) const CONTROL_CLICK: Handle = Handle(1);

natives! { game;
    local BlzLoadTOCFile(_path: string) -> boolean => true;
    // Known: a frame takes a handle id when the script first meets it, so all players must meet it alike.
    local BlzGetOriginFrame(kind: originframetype, index: integer) -> framehandle =>
        find(game, Key::Origin(kind, index));
    local BlzGetFrameByName(name: string, context: integer) -> framehandle => find(game, Key::Named(name, context));
    local BlzCreateFrame(name: string, parent: framehandle, _priority: integer, context: integer) -> framehandle =>
        create(game, Key::Named(name, context), parent);
    local BlzCreateSimpleFrame(name: string, parent: framehandle, context: integer) -> framehandle =>
        create(game, Key::Named(name, context), parent);
    local BlzCreateFrameByType(_kind: string, name: string, parent: framehandle, _template: string, context: integer)
        -> framehandle => create(game, Key::Named(name, context), parent);
    local BlzDestroyFrame(frame: framehandle) => if game.check(frame) {
        destroy(game, frame);
    };
    local BlzFrameGetName(frame: framehandle) -> string => game.with(frame, |frame: &mut Frame| frame.name.clone());
    local BlzFrameGetParent(frame: framehandle) -> framehandle => game.with(frame, |frame: &mut Frame| frame.parent);
    local BlzFrameSetParent(frame: framehandle, parent: framehandle) => adopt(game, parent, frame);
    local BlzFrameGetChildrenCount(frame: framehandle) -> integer =>
        game.with(frame, |frame: &mut Frame| frame.children.len() as i32);
    local BlzFrameGetChild(frame: framehandle, index: integer) -> framehandle => {
        let made = game.with(frame, |frame: &mut Frame| frame.children.get(index as usize).copied());
        let is_possible = made.is_none() && index >= 0 && game.kind_of(frame).is_some();
        if is_possible { find(game, Key::Child(game.objects.weak(frame), index)) } else { made.unwrap_or_default() }
    };

    local BlzFrameSetVisible(frame: framehandle, is_visible: boolean) => game.set(frame, "hidden", !is_visible);
    local BlzFrameIsVisible(frame: framehandle) -> boolean =>
        game.check(frame) && lineage(game, frame).into_iter().all(|frame| !game.get::<bool>(frame, "hidden"));
    local BlzFrameSetEnable(frame: framehandle, is_enabled: boolean) => game.set(frame, "enabled", is_enabled);
    local BlzFrameGetEnable(frame: framehandle) -> boolean => game.get_or(frame, "enabled", true);
    local BlzFrameSetAlpha(frame: framehandle, alpha: integer) => game.set(frame, "alpha", alpha & 255);
    local BlzFrameGetAlpha(frame: framehandle) -> integer => game.get_or(frame, "alpha", 255);
    local BlzFrameSetText(frame: framehandle, text: string) => game.set(frame, "text", Text::new(&*text));
    local BlzFrameGetText(frame: framehandle) -> string => game.get_or(frame, "text", Text::new(""));
    local BlzFrameAddText(frame: framehandle, line: string) => {
        let old: Text = game.get(frame, "text");
        game.set(frame, "text", Text::new([&*old, if old.is_empty() { b"" } else { b"\n" }, &*line].concat()));
    };
    local BlzFrameSetTextSizeLimit(frame: framehandle, bytes: integer) => game.set(frame, "text limit", bytes);
    local BlzFrameGetTextSizeLimit(frame: framehandle) -> integer => game.get_or(frame, "text limit", -1);
    local BlzFrameGetValue(frame: framehandle) -> real => game.get(frame, "value");
    local BlzFrameSetValue(frame: framehandle, value: real) => set_value(game, frame, value);
    local BlzFrameSetMinMaxValue(frame: framehandle, least: real, most: real) => {
        game.set(frame, "least", least);
        game.set(frame, "most", most);
        let value = game.get(frame, "value");
        set_value(game, frame, value);
    };
    local BlzFrameGetWidth(frame: framehandle) -> real => game.get(frame, "width");
    local BlzFrameGetHeight(frame: framehandle) -> real => game.get(frame, "height");
    local BlzFrameSetSize(frame: framehandle, width: real, height: real) => {
        game.set(frame, "width", width);
        game.set(frame, "height", height);
    };

    local BlzFrameClick(frame: framehandle) => if game.get_or(frame, "enabled", true) {
        network::send(game, Message::frame_click(game.objects.weak(frame)));
    };
    sync BlzTriggerRegisterFrameEvent(trigger: trigger, frame: framehandle, kind: frameeventtype) -> event =>
        game.register(trigger, Event::new(EVENT_FRAME, frame), Handle::NULL, &[kind.into()]);
    read BlzGetTriggerFrame() -> framehandle => game.response("frame");
    read BlzGetTriggerFrameEvent() -> frameeventtype => game.response("frame event");
    read BlzGetTriggerFrameValue() -> real => game.response("frame value");
    read BlzGetTriggerFrameText() -> string => game.response("frame text");
}

#[derive(Clone)]
struct Frame {
    name: Text,
    parent: Handle,
    /// Only those that the script has put there.
    children: Vec<Handle>,
}

impl State for Frame {
    const KIND: &'static str = "framehandle";
}

/// How a script asks for a frame.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Origin(Handle, i32),
    Named(Text, i32),
    Child(Weak, i32),
}

#[derive(Clone, Default)]
pub(crate) struct Frames(FxHashMap<Key, Weak>);

/// Assumed: what the script has not made, the game or a frame definition has, as a child of the game's own interface.
fn find(game: &mut Game<'_>, key: Key) -> Handle {
    if let Some(frame) = game.families.frames.0.get(&key).and_then(|&frame| game.objects.upgrade(frame)) {
        return frame;
    }
    let root = Key::Origin(GAME_UI, 0);
    let parent = match key {
        Key::Child(parent, _) => parent.handle,
        _ if key == root => Handle::NULL,
        _ => find(game, root),
    };
    let frame = create(game, key, Handle::NULL);
    game.with(frame, |frame: &mut Frame| frame.parent = parent);
    game.set(frame, "holds its parent's id", parent);
    frame
}

fn create(game: &mut Game<'_>, key: Key, parent: Handle) -> Handle {
    let name = if let Key::Named(name, _) = &key { name.clone() } else { Text::new("") };
    let frame = game.create(Frame { name, parent: Handle::NULL, children: Vec::new() });
    let weak = game.objects.weak(frame);
    game.families.frames.0.insert(key, weak);
    adopt(game, parent, frame);
    frame
}

/// The frame and all above it.
fn lineage(game: &Game<'_>, frame: Handle) -> Vec<Handle> {
    let frames = std::iter::successors(Some(frame), |&frame| Some(game.objects.peek::<Frame>(frame)?.parent));
    frames.take_while(|&frame| game.kind_of(frame).is_some()).collect()
}

/// Refuses to make a frame its own ancestor.
fn adopt(game: &mut Game<'_>, parent: Handle, frame: Handle) {
    if game.state::<Frame>(frame).is_some()
        && game.state::<Frame>(parent).is_some()
        && !lineage(game, parent).contains(&frame)
    {
        detach(game, frame);
        game.with(frame, |frame: &mut Frame| frame.parent = parent);
        game.with(parent, |parent: &mut Frame| parent.children.push(frame));
    }
}

fn detach(game: &mut Game<'_>, frame: Handle) {
    let parent = game.with(frame, |frame: &mut Frame| frame.parent);
    if let Some(parent) = game.objects.peek_mut::<Frame>(parent) {
        parent.children.retain(|&child| child != frame);
    }
}

/// Known: its children go with it.
fn destroy(game: &mut Game<'_>, frame: Handle) {
    detach(game, frame);
    let mut doomed = vec![frame];
    while let Some(frame) = doomed.pop() {
        doomed.append(&mut game.with(frame, |frame: &mut Frame| std::mem::take(&mut frame.children)));
        game.destroy(frame);
    }
}

fn set_value(game: &mut Game<'_>, frame: Handle, value: f32) {
    let (least, most) = (game.get_or(frame, "least", f32::MIN), game.get_or(frame, "most", f32::MAX));
    game.set(frame, "value", value.min(most).max(least));
}

/// A player has done something to a frame, which then has the value and the text that the event reports.
pub(crate) fn raise(game: &mut Game<'_>, who: Handle, frame: Handle, kind: Handle) {
    if game.kind_of(frame).is_none() {
        return;
    }
    let (value, text): (f32, _) = (game.get(frame, "value"), game.get_or(frame, "text", Text::new("")));
    let responses = responses![TRIGGER_PLAYER => who, "frame" => frame, "frame event" => kind, "frame value" => value, "frame text" => text];
    for listener in game.listeners(Event::new(EVENT_FRAME, frame)) {
        if listener.details.first().is_some_and(|wanted| wanted.to_handle() == kind) {
            game.notify(&listener, responses.clone());
        }
    }
}
