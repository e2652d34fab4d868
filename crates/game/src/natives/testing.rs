//! Ending a test, and the natives behind the package `Simulation`.

use super::{network, players};
use crate::clock::Time;
use crate::{Game, Halt, InputKind, codes};

natives! { game;
    senf testSuccess() => {
        if game.is_run() {
            game.print_line(b"testSuccess");
        }
        game.halt.get_or_insert(Halt::Success);
    };
    senf testFail(reason: string) => game.abort(&codes::TEST_FAILED, reason.lossy().into_owned());
    build simulateTime(seconds: real) => advance(game, Time::from_seconds(seconds));
    build simulatedSeconds() -> real => game.seconds() as f32;
    build simulateChat(who: player, line: string) => players::act(game, who, &InputKind::Chat(line.to_vec()));
    build simulateLeave(who: player) => players::act(game, who, &InputKind::Leave);
    build simulateEscape(who: player) => players::act(game, who, &InputKind::Escape);
    build simulateSyncData(who: player, prefix: string, data: string) =>
        network::receive(game, who, &network::Message::data(prefix, data));
}

fn advance(game: &mut Game<'_>, duration: Time) {
    let end = game.clock.now + duration;
    game.run_until(end);
    game.clock.now = game.clock.now.max(end);
}
