// === a Lua script that cannot be read
// command: run
// file: map.lua
function main(] // error: lua-syntax
