//! Triggers, the threads they start, and the events that belong to no object.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senf_ir::arith::real_equal;
use senf_source::Patch;
use senf_vm::{Callback, Handle, Value};

use super::boolexprs::Test;
use super::timers::{EVENT_TIMER_EXPIRED, SHORTEST_TIMEOUT};
use crate::clock::Time;
use crate::events::{EVENT_ID, Event};
use crate::objects::{State, Weak};
use crate::text::Text;
use crate::threads::{Actions, Responses, Sleep, responses};
use crate::{Game, codes};

/// Assumed.
const SHORTEST_SLEEP: Time = Time(100_000);
/// Known for patch 1.32, and assumed from then on.
const SHORTEST_EVENT_PERIOD: Time = Time(10_000);
const EVENT_VARIABLE_LIMIT: i32 = 2;
const TRIGGERING_TRIGGER: &str = "triggering trigger";

natives! { game;
    sync CreateTrigger() -> trigger => game.create(Trigger::default());
    sync DestroyTrigger(trigger: trigger) => {
        if game.check(trigger) {
            remove_conditions(game, trigger, |_| true);
            game.destroy(trigger);
        }
    };
    sync EnableTrigger(trigger: trigger) => game.with(trigger, |state: &mut Trigger| state.is_disabled = false);
    sync DisableTrigger(trigger: trigger) => game.with(trigger, |state: &mut Trigger| state.is_disabled = true);
    read IsTriggerEnabled(trigger: trigger) -> boolean => game.with(trigger, |state: &mut Trigger| !state.is_disabled);
    read ResetTrigger(trigger: trigger) =>
        game.with(trigger, |state: &mut Trigger| (state.evaluations, state.executions) = (0, 0));
    read GetTriggerEvalCount(trigger: trigger) -> integer =>
        game.with(trigger, |state: &mut Trigger| state.evaluations);
    read GetTriggerExecCount(trigger: trigger) -> integer => game.with(trigger, |state: &mut Trigger| state.executions);
    read TriggerWaitOnSleeps(trigger: trigger, waits: boolean) => game.set(trigger, "waits", waits);
    read IsTriggerWaitOnSleeps(trigger: trigger) -> boolean => game.get(trigger, "waits");

    sync TriggerAddCondition(trigger: trigger, condition: boolexpr) -> triggercondition =>
        add_condition(game, trigger, condition).unwrap_or_default();
    sync TriggerRemoveCondition(trigger: trigger, condition: triggercondition) =>
        remove_conditions(game, trigger, |handle| handle == condition);
    sync TriggerClearConditions(trigger: trigger) => remove_conditions(game, trigger, |_| true);
    sync TriggerAddAction(trigger: trigger, action: code) -> triggeraction =>
        add_action(game, trigger, action).unwrap_or_default();
    sync TriggerRemoveAction(trigger: trigger, action: triggeraction) =>
        remove_actions(game, trigger, |handle| handle == action);
    sync TriggerClearActions(trigger: trigger) => remove_actions(game, trigger, |_| true);

    read TriggerEvaluate(trigger: trigger) -> boolean =>
        evaluate(game, trigger, &responses![TRIGGERING_TRIGGER => trigger]);
    read TriggerExecute(trigger: trigger) => execute(game, trigger, &responses![TRIGGERING_TRIGGER => trigger]);
    read TriggerExecuteWait(trigger: trigger) => execute(game, trigger, &responses![TRIGGERING_TRIGGER => trigger]);
    read ExecuteFunc(name: string) => execute_by_name(game, &name);
    sync TriggerSleepAction(seconds: real) => game.sleep(Time::from_seconds(seconds).max(SHORTEST_SLEEP));
    sync TriggerWaitForSound(_sound: sound, _offset: real) => game.sleep(SHORTEST_SLEEP);
    local TriggerSyncStart() => ();
    sync TriggerSyncReady() => game.sleep(SHORTEST_SLEEP);
    senf StartThread(callback: code) =>
        callback.into_iter().for_each(|callback| _ = game.start(callback, Responses::new(), Sleep::Allowed));
    senf Sleep(seconds: real) => game.sleep(Time::from_seconds(seconds).max(SHORTEST_TIMEOUT));
    read GetTriggeringTrigger() -> trigger => game.response(TRIGGERING_TRIGGER);
    read GetTriggerEventId() -> eventid => game.response(EVENT_ID);

    sync TriggerRegisterGameEvent(trigger: trigger, event: gameevent) -> event =>
        game.register(trigger, Event::named(event, Handle::NULL), Handle::NULL, &[]);
    sync TriggerRegisterTimerEvent(trigger: trigger, timeout: real, periodic: boolean) -> event =>
        register_timer(game, trigger, Time::from_seconds(timeout), periodic);
    sync TriggerRegisterVariableEvent(trigger: trigger, name: string, operator: limitop, limit: real) -> event => {
        let value = game.engine.real_variable(&name).unwrap_or_default();
        game.families.variables.0.insert(name.to_vec(), value);
        let details = [Value::text(&*name), operator.into(), limit.into()];
        game.register(trigger, Event::new(EVENT_VARIABLE_LIMIT, Handle::NULL), Handle::NULL, &details)
    };
}

/// The lists are shared with the runs in progress. Known: those see no change.
#[derive(Clone, Default)]
pub(crate) struct Trigger {
    pub has_events: bool,
    is_disabled: bool,
    conditions: Arc<Vec<(Handle, Test)>>,
    actions: Actions,
    evaluations: i32,
    executions: i32,
}

impl State for Trigger {
    const KIND: &'static str = "trigger";

    fn can_leak(&self) -> bool {
        !self.has_events
    }
}

/// The last value of each variable that has an event.
#[derive(Clone, Default)]
pub(crate) struct Variables(FxHashMap<Vec<u8>, f32>);

fn add_condition(game: &mut Game<'_>, trigger: Handle, condition: Handle) -> Option<Handle> {
    game.state::<Trigger>(trigger)?;
    let test = game.keep_test(condition)?;
    let handle = game.create_plain("triggercondition");
    Arc::make_mut(&mut game.state::<Trigger>(trigger)?.conditions).push((handle, test));
    Some(handle)
}

fn add_action(game: &mut Game<'_>, trigger: Handle, action: Option<Callback>) -> Option<Handle> {
    game.state::<Trigger>(trigger)?;
    let (action, handle) = (action?, game.create_plain("triggeraction"));
    Arc::make_mut(&mut game.state::<Trigger>(trigger)?.actions).push((handle, action));
    Some(handle)
}

fn remove_conditions(game: &mut Game<'_>, trigger: Handle, chosen: impl Fn(Handle) -> bool) {
    let removed = game.with(trigger, |state: &mut Trigger| extract(&mut state.conditions, chosen));
    removed.into_iter().for_each(|handle| game.destroy(handle));
}

fn remove_actions(game: &mut Game<'_>, trigger: Handle, chosen: impl Fn(Handle) -> bool) {
    let removed = game.with(trigger, |state: &mut Trigger| extract(&mut state.actions, chosen));
    removed.into_iter().for_each(|handle| game.destroy(handle));
}

fn extract<T: Clone>(list: &mut Arc<Vec<(Handle, T)>>, chosen: impl Fn(Handle) -> bool) -> Vec<Handle> {
    Arc::make_mut(list).extract_if(.., |(handle, _)| chosen(*handle)).map(|(handle, _)| handle).collect()
}

/// Known: every condition runs, whatever the earlier ones gave.
fn evaluate(game: &mut Game<'_>, trigger: Handle, responses: &Responses) -> bool {
    let Some(state) = game.state::<Trigger>(trigger) else { return false };
    state.evaluations = state.evaluations.wrapping_add(1);
    let conditions = state.conditions.clone();
    conditions.iter().filter(|(_, test)| !game.passes(test, responses)).count() == 0
}

fn execute(game: &mut Game<'_>, trigger: Handle, responses: &Responses) {
    if let Some(state) = game.state::<Trigger>(trigger) {
        state.executions = state.executions.wrapping_add(1);
        let actions = state.actions.clone();
        game.run_actions(&actions, 0, responses);
    }
}

/// An event has happened: if the trigger is enabled and its conditions hold, its actions run.
pub(crate) fn fire(game: &mut Game<'_>, trigger: Weak, event_id: i32, mut responses: Responses) {
    let Some(handle) = game.objects.upgrade(trigger) else { return };
    if game.objects.peek::<Trigger>(handle).is_some_and(|state| !state.is_disabled) {
        responses.extend(responses![TRIGGERING_TRIGGER => handle, EVENT_ID => Handle(event_id as u32)]);
        // Conditions often destroy their own trigger.
        if evaluate(game, handle, &responses) && game.objects.upgrade(trigger).is_some() {
            execute(game, handle, &responses);
        }
    }
}

fn execute_by_name(game: &mut Game<'_>, name: &Text) {
    match game.engine.function(name) {
        Some(callback) => _ = game.start(callback, Responses::new(), Sleep::Allowed),
        None => {
            let message = format!("`ExecuteFunc` finds no function `{}` that takes nothing", name.lossy());
            if game.is_run() {
                game.warn(&codes::CRASH_RISK, message)
            } else {
                game.kill(&codes::RUNTIME_ERROR, message)
            }
        }
    }
}

fn register_timer(game: &mut Game<'_>, trigger: Handle, timeout: Time, periodic: bool) -> Handle {
    let Some(state) = game.state::<Trigger>(trigger) else { return Handle::NULL };
    state.has_events = true;
    let is_capped = periodic && game.settings.patch >= Patch::new(1, 32, 0);
    let timeout = timeout.max(if is_capped { SHORTEST_EVENT_PERIOD } else { SHORTEST_TIMEOUT });
    schedule_timer_event(game, game.objects.weak(trigger), timeout, periodic);
    game.create_plain("event")
}

fn schedule_timer_event(game: &mut Game<'_>, trigger: Weak, timeout: Time, periodic: bool) {
    game.clock.schedule(timeout, move |game| {
        if periodic && game.objects.upgrade(trigger).is_some() {
            schedule_timer_event(game, trigger, timeout, periodic);
        }
        fire(game, trigger, EVENT_TIMER_EXPIRED, Responses::new());
    });
}

/// Whether `value` stands to `limit` as the `limitop` in `operator` says.
pub(crate) fn meets_limit(value: f32, operator: &Value, limit: &Value) -> bool {
    let limit = limit.to_real();
    match operator.to_int() {
        0 => value < limit,
        1 => value <= limit,
        2 => real_equal(value, limit),
        3 => value >= limit,
        4 => value > limit,
        _ => value != limit,
    }
}

/// Assumed: only an assignment that changes the value sets off the event.
pub(crate) fn variable_assigned(game: &mut Game<'_>, name: &[u8], value: f32) {
    if game.families.variables.0.get_mut(name).is_none_or(|last| std::mem::replace(last, value) == value) {
        return;
    }
    for listener in game.listeners(Event::new(EVENT_VARIABLE_LIMIT, Handle::NULL)) {
        if matches!(&listener.details[..], [Value::Text(own), operator, limit] if **own == *name && meets_limit(value, operator, limit))
        {
            game.notify(&listener, Responses::new());
        }
    }
}
