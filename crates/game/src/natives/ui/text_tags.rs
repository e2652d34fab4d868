//! Floating text. Known: there are 100 tags with ids of their own, so one player alone may make them.

use senf_vm::Handle;

use crate::Game;
use crate::clock::Time;

const COUNT: u32 = 100;
const DEFAULT_LIFESPAN: Time = Time(100_000_000);

natives! { game;
    local CreateTextTag() -> texttag => create(game);
    local DestroyTextTag(tag: texttag) => {
        let tags = &mut game.families.text_tags;
        tags.free.extend(tags.in_use.extract_if(.., |own| own.id == tag).map(|tag| tag.id));
    };
    local SetTextTagPermanent(tag: texttag, is_permanent: boolean) =>
        change(game, tag, |tag| tag.is_permanent = is_permanent);
    local SetTextTagLifespan(tag: texttag, seconds: real) =>
        change(game, tag, |tag| tag.lifespan = Time::from_seconds(seconds));
    local SetTextTagAge(tag: texttag, seconds: real) => {
        let now = game.clock.now;
        change(game, tag, |tag| (tag.since, tag.age_then) = (now, Time::from_seconds(seconds)));
    };
}

#[derive(Clone)]
pub(crate) struct TextTags {
    in_use: Vec<Tag>,
    /// Known: a stack, with 99 on top at first.
    free: Vec<Handle>,
}

impl Default for TextTags {
    fn default() -> Self {
        Self { in_use: Vec::new(), free: (0..COUNT).map(Handle).collect() }
    }
}

#[derive(Clone)]
struct Tag {
    id: Handle,
    since: Time,
    age_then: Time,
    lifespan: Time,
    is_permanent: bool,
}

/// Known: when all are in use, the result is tag 0.
fn create(game: &mut Game<'_>) -> Handle {
    let (now, tags) = (game.clock.now, &mut game.world.families.text_tags);
    let has_expired = |tag: &mut Tag| !tag.is_permanent && now - tag.since + tag.age_then > tag.lifespan;
    tags.free.extend(tags.in_use.extract_if(.., has_expired).map(|tag| tag.id));
    let Some(id) = tags.free.pop() else { return Handle(0) };
    tags.in_use.push(Tag { id, since: now, age_then: Time(0), lifespan: DEFAULT_LIFESPAN, is_permanent: true });
    id
}

fn change(game: &mut Game<'_>, id: Handle, change: impl FnOnce(&mut Tag)) {
    _ = game.families.text_tags.in_use.iter_mut().find(|tag| tag.id == id).map(change);
}
