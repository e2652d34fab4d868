/* Everything that touches Lua's stack. Lua raises errors and yields with longjmp, which must never cross a Rust
 * frame. So Rust is only ever called with plain data, and has returned before Lua is told what it answered.
 *
 * Outside a running thread no limit applies and no metamethod is reached, so nothing there can raise an error. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "lauxlib.h"
#include "lua.h"
#include "lualib.h"

typedef char integers_have_32_bits[sizeof(lua_Integer) == 4 && sizeof(lua_Number) == 4 ? 1 : -1];

/* These four are mirrored in state.rs. */
enum { NIL, BOOLEAN, INTEGER, REAL, TEXT, FUNCTION, HANDLE, OTHER };
enum { REPLY_RETURN, REPLY_SUSPEND, REPLY_RAISE };
enum { RETURNED, SUSPENDED, RAISED, OUT_OF_STEPS, OUT_OF_MEMORY };
typedef struct {
    int32_t kind;
    int32_t integer;
    float real;
    const char *text;
    size_t length;
} Value;

typedef int32_t (*Native)(void *host, uint32_t index, const Value *arguments, size_t count, Value *result);

typedef struct {
    lua_State *main;
    size_t used, max_memory;
    int refusals;
    /* Below zero once the running thread must stop. */
    int64_t steps;
    /* Where the native stack was when the outermost thread was resumed. */
    uintptr_t stack_start;
    /* These three are NULL while no thread runs. */
    lua_State *running;
    Native native;
    void *host;
} State;

enum { MAX_ARGUMENTS = 64, MAX_NATIVE_STACK = 16 << 20 };

/* The surcharges make the steps bound the time taken. */
enum { STEPS_PER_HOOK = 10000, STEPS_PER_NATIVE = 20, STEPS_PER_THREAD = 500 };

/* Its address is the registry key of a table from functions to their numbers, and back. */
static const char functions_key = 0;

static State *state_of(lua_State *L) { return *(State **)lua_getextraspace(L); }

static void *allocate(void *data, void *block, size_t old_size, size_t size) {
    State *state = data;
    if (!block) old_size = 0;
    if (size == 0) {
        state->used -= old_size;
        free(block);
        return NULL;
    }
    if (size > old_size && state->running) {
        size_t room = state->max_memory > state->used ? state->max_memory - state->used : 0;
        if (size - old_size > room) {
            /* After the first refusal Lua collects its garbage and asks again. */
            if (++state->refusals == 2) state->steps = -1;
            return NULL;
        }
        if (state->refusals == 1) state->refusals = 0;
    }
    block = realloc(block, size);
    if (block) state->used += size - old_size;
    return block;
}

/* A script can catch an error but not a yield. Where only an error is possible, every further instruction raises it. */
static void count_steps(lua_State *L, lua_Debug *event) {
    State *state = state_of(L);
    (void)event;
    state->steps -= STEPS_PER_HOOK;
    if (state->steps >= 0) return;
    lua_sethook(state->running, count_steps, LUA_MASKCOUNT, 1);
    lua_sethook(L, count_steps, LUA_MASKCOUNT, 1);
    if (lua_isyieldable(L)) {
        lua_yield(L, 0);
    } else {
        luaL_error(L, "the thread was stopped");
    }
}

static int is_stopping(lua_State *L) {
    lua_pushboolean(L, state_of(L)->steps < 0);
    return 1;
}

static int32_t number_function(lua_State *L, int at) {
    int32_t number;
    at = lua_absindex(L, at);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &functions_key);
    lua_pushvalue(L, at);
    if (lua_rawget(L, -2) == LUA_TNIL) {
        number = (int32_t)lua_rawlen(L, -2) + 1;
        lua_pushvalue(L, at);
        lua_rawseti(L, -3, number);
        lua_pushvalue(L, at);
        lua_pushinteger(L, number);
        lua_rawset(L, -4);
    } else {
        number = lua_tointeger(L, -1);
    }
    lua_pop(L, 2);
    return number;
}

static void push_function(lua_State *L, int32_t number) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &functions_key);
    lua_rawgeti(L, -1, number);
    lua_remove(L, -2);
}

/* A text stays valid while its string is on the stack. */
static Value read_value(lua_State *L, int at) {
    Value value = {OTHER, 0, 0, NULL, 0};
    switch (lua_type(L, at)) {
    case LUA_TNONE:
    case LUA_TNIL: value.kind = NIL; break;
    case LUA_TBOOLEAN: value.kind = BOOLEAN, value.integer = lua_toboolean(L, at); break;
    case LUA_TSTRING: value.kind = TEXT, value.text = lua_tolstring(L, at, &value.length); break;
    case LUA_TFUNCTION: value.kind = FUNCTION, value.integer = number_function(L, at); break;
    case LUA_TLIGHTUSERDATA: value.kind = HANDLE, value.integer = (int32_t)(uintptr_t)lua_touserdata(L, at); break;
    case LUA_TNUMBER:
        if (lua_isinteger(L, at)) {
            value.kind = INTEGER, value.integer = lua_tointeger(L, at);
        } else {
            value.kind = REAL, value.real = lua_tonumber(L, at);
        }
    }
    return value;
}

static void push_value(lua_State *L, const Value *value) {
    switch (value->kind) {
    case BOOLEAN: lua_pushboolean(L, value->integer); break;
    case INTEGER: lua_pushinteger(L, value->integer); break;
    case REAL: lua_pushnumber(L, value->real); break;
    case TEXT: lua_pushlstring(L, value->text, value->length); break;
    case FUNCTION: push_function(L, value->integer); break;
    case HANDLE: lua_pushlightuserdata(L, (void *)(uintptr_t)(uint32_t)value->integer); break;
    default: lua_pushnil(L);
    }
}

/* Yields a value that only the prelude knows, so that it can pass the yield on through the script's own coroutines. */
static int suspend(lua_State *L) {
    lua_pushcfunction(L, is_stopping);
    return lua_yield(L, 1);
}

static int call_native(lua_State *L) {
    State *state = state_of(L);
    Value arguments[MAX_ARGUMENTS], result = {NIL, 0, 0, NULL, 0};
    int at, count = lua_gettop(L) < MAX_ARGUMENTS ? lua_gettop(L) : MAX_ARGUMENTS;
    int32_t reply;
    state->steps -= STEPS_PER_NATIVE;
    if (state->steps < 0) return suspend(L);
    for (at = 0; at < count; at++) arguments[at] = read_value(L, at + 1);
    reply = state->native(state->host, (uint32_t)lua_tointeger(L, lua_upvalueindex(1)), arguments, count, &result);
    if (reply == REPLY_SUSPEND) return suspend(L);
    push_value(L, &result);
    return reply == REPLY_RAISE ? lua_error(L) : 1;
}

/* The libraries that reach files, processes and native code are not even linked. */
State *senf_lua_open(size_t max_memory) {
    static const luaL_Reg libraries[] = {
        {"_G", luaopen_base},       {"coroutine", luaopen_coroutine}, {"math", luaopen_math},
        {"string", luaopen_string}, {"table", luaopen_table},         {"utf8", luaopen_utf8},
    };
    size_t index;
    lua_State *L;
    State *state = calloc(1, sizeof *state);
    if (!state || !(L = state->main = lua_newstate(allocate, state))) abort();
    state->max_memory = max_memory;
    *(State **)lua_getextraspace(L) = state;
    lua_sethook(L, count_steps, LUA_MASKCOUNT, STEPS_PER_HOOK);
    for (index = 0; index < sizeof libraries / sizeof *libraries; index++) {
        luaL_requiref(L, libraries[index].name, libraries[index].func, 1);
        lua_pop(L, 1);
    }
    lua_register(L, "senf_is_stopping", is_stopping);
    lua_newtable(L);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &functions_key);
    return state;
}

void senf_lua_close(State *state) {
    lua_close(state->main);
    free(state);
}

/* Lifts the limits for work that the host does, perhaps from inside a native. */
static lua_State *pause_limits(State *state) {
    lua_State *running = state->running;
    state->running = NULL;
    lua_settop(state->main, 0);
    return running;
}

/* Gives the chunk as a function, or the syntax error as a text that lasts until the next call. */
Value senf_lua_compile(State *state, const char *name, const char *text, size_t length) {
    lua_State *running = pause_limits(state);
    Value value;
    luaL_loadbufferx(state->main, text, length, name, "t");
    value = read_value(state->main, -1);
    state->running = running;
    return value;
}

void senf_lua_define(State *state, const char *name, size_t length, uint32_t index) {
    lua_State *running = pause_limits(state), *L = state->main;
    lua_pushglobaltable(L);
    lua_pushlstring(L, name, length);
    lua_pushinteger(L, (lua_Integer)index);
    lua_pushcclosure(L, call_native, 1);
    lua_rawset(L, -3);
    state->running = running;
}

Value senf_lua_global(State *state, const char *name, size_t length) {
    lua_State *running = pause_limits(state), *L = state->main;
    Value value;
    lua_pushglobaltable(L);
    lua_pushlstring(L, name, length);
    lua_rawget(L, -2);
    value = read_value(L, -1);
    state->running = running;
    return value;
}

/* The thread lives until it is discarded. */
lua_State *senf_lua_spawn(State *state, int32_t function) {
    lua_State *running = pause_limits(state), *thread = lua_newthread(state->main);
    lua_rawsetp(state->main, LUA_REGISTRYINDEX, thread);
    push_function(thread, function);
    state->running = running;
    return thread;
}

void senf_lua_discard(State *state, lua_State *thread) {
    lua_State *running = pause_limits(state);
    lua_pushnil(state->main);
    lua_rawsetp(state->main, LUA_REGISTRYINDEX, thread);
    state->running = running;
}

/* `result` is what the thread returned or raised, and lasts as long as the thread. The steps that it takes count for
 * the thread that started it too, so that a loop cannot hide its work in callbacks. */
int32_t senf_lua_resume(State *state, lua_State *thread, int64_t steps, Native native, void *host, Value *result) {
    State outer = *state;
    int status;
    state->running = thread, state->native = native, state->host = host;
    if (!outer.running) state->steps = steps, state->refusals = 0, state->stack_start = (uintptr_t)&outer;
    state->steps -= STEPS_PER_THREAD;
    /* Lua limits the nesting of C calls within one thread. Given a thread to count from, it adds that one's. */
    status = lua_resume(thread, state->stack_start - (uintptr_t)&outer > MAX_NATIVE_STACK ? outer.running : NULL, 0);
    state->running = NULL;
    if (status == LUA_OK && lua_checkstack(thread, LUA_MINSTACK)) {
        *result = read_value(thread, 1);
    } else if (status == LUA_YIELD && state->steps >= 0) {
        lua_settop(thread, 0);
    } else if (status != LUA_YIELD && lua_type(thread, -1) == LUA_TSTRING) {
        *result = read_value(thread, -1);
    }
    state->running = outer.running, state->native = outer.native, state->host = outer.host;
    if (state->refusals >= 2) return OUT_OF_MEMORY;
    if (state->steps < 0) return OUT_OF_STEPS;
    return status == LUA_OK ? RETURNED : status == LUA_YIELD ? SUSPENDED : RAISED;
}

/* Returns the line of a call in progress: 0 for a call to C, and -1 past the outermost. Fills `name` and `chunk`. */
int32_t senf_lua_frame(lua_State *thread, int32_t level, char *name, char *chunk, size_t size) {
    lua_Debug frame;
    if (!lua_getstack(thread, level, &frame) || !lua_getinfo(thread, "Sln", &frame)) return -1;
    snprintf(name, size, "%s", frame.name ? frame.name : "");
    snprintf(chunk, size, "%s", frame.short_src);
    return frame.currentline > 0 ? frame.currentline : 0;
}
