//! `senf run` on Lua that senf did not write.

use crate::folder::{Finished, Folder};

fn run(body: &str) -> Finished {
    run_with(body, &[])
}

fn run_with(body: &str, args: &[&str]) -> Finished {
    Folder::with(&[("map.lua", &format!("function main()\n{body}\nend\n"))]).senf(&[&["run", "map.lua"], args].concat())
}

#[test]
fn numbers_have_32_bits() {
    let run = run("print(math.maxinteger, math.maxinteger + 1, 16777217.0 == 16777216.0, FourCC('hfoo'))");
    assert_eq!(run.status(0).stdout, "2147483647\t-2147483648\ttrue\t1751543663\n");
}

#[test]
fn threads_sleep_even_inside_coroutines() {
    let run = run("
        TimerStart(CreateTimer(), 1, false, function() BJDebugMsg('timer') end)
        local next = coroutine.wrap(function() TriggerSleepAction(2) coroutine.yield('woke') end)
        print(next())");
    assert_eq!(run.status(0).stdout, "timer\nwoke\n");
}

#[test]
fn nothing_reaches_the_machine() {
    let run = run("print(io, os, package, require, debug, dofile, loadfile, string.dump, (load('\\27Lua')))");
    assert_eq!(run.status(0).stdout.split_whitespace().collect::<Vec<_>>(), ["nil"; 9]);
}

#[test]
fn errors_name_their_line() {
    run("local missing\nprint(missing.field)").status(1).stderr_has("map.lua:3");
    run("I2S('one')").status(1).stderr_has("argument 1 of `I2S`").stderr_has("map.lua:2");
    run("if").status(1).stderr_has("map.lua:3");
    run("local function deeper() return deeper() + 1 end deeper()").status(1).stderr_has("stack overflow");
    Folder::with(&[("map.lua", "")]).senf(&["run", "map.lua"]).status(1).stderr_has("no `main`");
}

#[test]
fn an_endless_loop_cannot_catch_its_end() {
    let body = "
        local function spin() while true do I2S(1) end end
        setmetatable({}, { __gc = spin })
        collectgarbage()
        while true do xpcall(coroutine.wrap(table.sort), spin, { 1, 2 }, spin) end";
    run_with(body, &["--op-limit", "100000"]).status(1).stderr_has("still running");
}

#[test]
fn runaway_memory_is_stopped() {
    let run = run("
        local text = ('x'):rep(1024)
        while true do pcall(function() text = text .. text .. text .. text end) end");
    run.status(1).stderr_has("memory");
}
