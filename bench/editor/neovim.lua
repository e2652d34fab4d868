-- Works in wurst/Main.wurst of the project that neovim.py makes, and prints what Neovim shows as JSON.

local PATIENCE_MS = 15000
local main = vim.api.nvim_get_current_buf()
local got = {}

local function await(is_done)
  assert(vim.wait(PATIENCE_MS, is_done, 10), "no answer from the server")
end

local function line(buffer, number)
  return vim.trim(vim.api.nvim_buf_get_lines(buffer, number - 1, number, true)[1])
end

await(function() return #vim.diagnostic.get(main) > 0 end)
local found = vim.diagnostic.get(main)[1]
local marked = vim.api.nvim_buf_get_text(main, found.lnum, found.col, found.end_lnum, found.end_col, {})[1]
got["diagnostics"] = (found.lnum + 1) .. ": " .. marked

vim.api.nvim_buf_set_text(main, found.lnum, found.col, found.end_lnum, found.end_col, { '"!"' })
await(function() return #vim.diagnostic.get(main) == 0 end)
got["diagnostics after an edit"] = "none"

vim.fn.search("eat(1)")
local answers = vim.lsp.buf_request_sync(main, "textDocument/completion", vim.lsp.util.make_position_params(0, "utf-16"), PATIENCE_MS)
got["completion"] = select(2, next(answers)).result.items[1].label

vim.lsp.buf.definition()
await(function() return vim.api.nvim_get_current_buf() ~= main end)
got["definition"] = vim.fn.expand("%:t") .. ":" .. vim.fn.line(".")

vim.lsp.buf.rename("devour")
await(function() return line(main, 4):find("devour") ~= nil end)
got["rename"] = line(main, 4) .. " / " .. line(0, 3)

io.stdout:write(vim.json.encode(got))
