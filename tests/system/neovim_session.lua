-- What test_neovim.py's scripts do in Neovim, as a user would: by the text on the screen and not by numbers.
local session = {}
local patience = 600000

local function find(text, skip)
  for number, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, true)) do
    local first, last = line:find(text, 1, true)
    if first then return number - 1, first - 1 + (skip or 0), last end
  end
  error("the buffer has no " .. text)
end

local function ask(method, parameters)
  local answers = vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, patience)
  local _, answer = next(answers)
  assert(not answer.error and not answer.err, vim.inspect(answer))
  return answer.result
end

local function whole_document() return {textDocument = vim.lsp.util.make_text_document_params()} end

-- The server sends what is out of date before it answers.
local function settle()
  ask("documentSymbol", whole_document())
  vim.wait(0)
end

local function text_in(buffer, line, first, last)
  vim.fn.bufload(buffer)
  return vim.api.nvim_buf_get_lines(buffer, line, line + 1, true)[1]:sub(first + 1, last)
end

local function text_of_range(buffer, range)
  local line = text_in(buffer, range.start.line, 0, -1)
  local last = range["end"].line == range.start.line and vim.str_byteindex(line, range["end"].character, true) or -1
  return line:sub(vim.str_byteindex(line, range.start.character, true) + 1, last)
end

function session.open(name)
  vim.cmd("hide edit " .. vim.fn.fnameescape(name))
  assert(vim.wait(patience, function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end))
  settle()
end

-- Puts the cursor `skip` bytes into the first occurrence of the text.
function session.go(text, skip)
  local line, column = find(text, skip)
  vim.api.nvim_win_set_cursor(0, {line + 1, column})
end

function session.type(old, new)
  local line, first, last = find(old)
  vim.api.nvim_buf_set_text(0, line, first, line, last, {new})
  settle()
end

function session.line() return vim.api.nvim_get_current_line() end

function session.diagnostics(name)
  local buffer = name and vim.fn.bufnr(name) or 0
  return vim.tbl_map(function(one)
    return {text_in(buffer, one.lnum, one.col, one.end_col), one.code or one.user_data.lsp.code, one.message}
  end, vim.diagnostic.get(buffer))
end

function session.apply_first_fix()
  local parameters = vim.lsp.util.make_range_params()
  parameters.context = {diagnostics = vim.lsp.diagnostic.get_line_diagnostics()}
  local action = ask("codeAction", parameters)[1]
  vim.lsp.util.apply_workspace_edit(action.edit, "utf-16")
  settle()
  return action.title
end

function session.places(method)
  local parameters = vim.lsp.util.make_position_params()
  parameters.context = {includeDeclaration = false}
  return vim.tbl_map(function(place)
    return {vim.fn.fnamemodify(vim.uri_to_fname(place.uri), ":t"), place.range.start.line + 1,
            text_of_range(vim.uri_to_bufnr(place.uri), place.range)}
  end, ask(method, parameters))
end

function session.hover() return ask("hover", vim.lsp.util.make_position_params()).contents.value end

function session.completions()
  return vim.tbl_map(function(item) return item.label end, ask("completion", vim.lsp.util.make_position_params()))
end

function session.outline()
  local items = vim.lsp.util.symbols_to_items(ask("documentSymbol", whole_document()), 0)
  return vim.tbl_map(function(item) return item.text end, items)
end

function session.colours()
  local _, client = next(vim.lsp.buf_get_clients(0))
  local types = client.server_capabilities.semanticTokensProvider.legend.tokenTypes
  local data, colours, line, column = ask("semanticTokens/full", whole_document()).data, {}, 0, 0
  for at = 1, #data, 5 do
    line, column = line + data[at], data[at + 1] + (data[at] == 0 and column or 0)
    local range = {start = {line = line, character = column}, ["end"] = {line = line, character = column + data[at + 2]}}
    table.insert(colours, {text_of_range(vim.api.nvim_get_current_buf(), range), types[data[at + 3] + 1]})
  end
  return colours
end

-- Runs the script, and writes what it returns to result.json.
function session.run(script)
  local is_done, result = xpcall(function() return loadfile(script)(session) end, debug.traceback)
  vim.fn.writefile({vim.fn.json_encode(is_done and {value = result} or {failure = result})}, "result.json")
  vim.cmd("qall!")
end

return session
