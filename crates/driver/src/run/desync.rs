//! Plays a script as two different local players, and finds where their worlds part.

use senf_game::{Input, Settings, Trace, TracedCall, codes};
use senf_source::{Diagnostic, Sources};

use super::Replay;

/// How many messages, each an answer to the last, are followed.
const EXCHANGES: usize = 32;

pub(super) fn find(
    settings: &Settings,
    players: [u32; 2],
    seconds: f64,
    play: &Replay<'_>,
    sources: &Sources,
) -> Option<Diagnostic> {
    let play_both = |messages: &[Input], seconds, trace: &Trace| {
        let play_as = |local_player| {
            let inputs = [&settings.inputs, messages].concat();
            let silent = Some(std::sync::Arc::new(|_: &[u8]| ()) as senf_game::Printer);
            let settings = Settings { local_player, inputs, printer: silent, ..settings.clone() };
            play(settings, seconds, trace.clone()).trace.unwrap_or_default()
        };
        <[Trace; 2]>::from(rayon::join(|| play_as(players[0]), || play_as(players[1])))
    };

    // Each player must get what the other sends, and may answer it. So both play again until nothing new is sent.
    let (mut messages, mut seconds) = (Vec::new(), seconds);
    let mut traces = play_both(&messages, seconds, &Trace::default());
    for exchange in 1..=EXCHANGES {
        let mut sent = [&traces[0].sent[..], &traces[1].sent].concat();
        sent.sort_by(|first, second| first.seconds.total_cmp(&second.seconds));
        let agreed = sent.iter().zip(&messages).take_while(|(new, old)| new == old).count();
        let Some(first_new) = sent.get(agreed).or(messages.get(agreed)) else { break };
        if exchange == EXCHANGES {
            // Up to here, both have had every message.
            seconds = seconds.min(first_new.seconds);
        }
        messages = sent;
        traces = play_both(&messages, seconds, &Trace::default());
    }

    let index = traces[0].first_difference(&traces[1])?;
    let blamed = usize::from(!traces[0].has_extra_call(&traces[1], index));
    let traces = play_both(&messages, seconds, &Trace::capturing(index));
    let (call, other) = (traces[blamed].captured()?, traces[1 - blamed].captured());
    Some(describe(call, players[blamed], other, players[1 - blamed], sources))
}

fn describe(
    call: &TracedCall,
    player: u32,
    other: Option<&TracedCall>,
    other_player: u32,
    sources: &Sources,
) -> Diagnostic {
    let message = format!("player {player} calls `{}`, and player {other_player} does not", call.call.message);
    let mut diagnostic = Diagnostic::new(&codes::DESYNC, call.call.place.map(|place| place.span()), message);
    diagnostic.notes = call.stack_lines(sources);
    diagnostic.notes.push(format!("after {:.2} seconds", call.seconds));
    let Some(other) = other else { return diagnostic };
    let instead = format!("player {other_player} goes on with `{}`", other.call.message);
    match other.call.place.filter(|&place| Some(place) != call.call.place) {
        Some(place) => diagnostic.with_label(place.span(), instead),
        None => diagnostic.with_note(instead),
    }
}
