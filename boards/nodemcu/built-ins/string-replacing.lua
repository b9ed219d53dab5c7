-- replace and split. A regular expression brings its own half of them.
local platform = require("platform")
local M = {}

function M.__String_split(text, separator, limit)
  limit = limit and limit >= 0 and platform.wholeOr(limit) or math.huge
  if type(separator) == "table" then return platform.__Array_slice(separator:____split(text), 0, limit) end
  local parts, at = {}, 1
  separator = separator ~= nil and platform.tostring(separator)
  while #parts < limit and (separator ~= "" or at <= #text) do
    local start = separator == "" and at + 1 or separator and text:find(separator, at, true)
    parts[#parts + 1] = text:sub(at, (start or 0) - 1)
    if not start then break end
    at = start + #separator
  end
  return parts
end

-- The match's parts, and then what else a replacing function is given.
local function argumentsOf(match, at)
  if at <= (match.length or #match) then return match[at], argumentsOf(match, at + 1) end
  if match.groups then return match.index, match.input, match.groups end
  return match.index, match.input
end

-- What the mark after a dollar sign stands for, and its length.
local function meaningOf(mark, match)
  local sign, name, groups = mark:sub(1, 1), mark:match("^<(.-)>"), (match.length or #match) - 1
  if sign == "$" or sign == "&" then return sign == "&" and match[1] or sign, 1 end
  if sign == "`" then return match.input:sub(1, match.index), 1 end
  if sign == "'" then return match.input:sub(match.index + #match[1] + 1), 1 end
  if name and match.groups then return match.groups[name] or "", #name + 2 end
  for length = #mark:match("^%d?%d?"), 1, -1 do
    local group = tonumber(mark:sub(1, length))
    if group >= 1 and group <= groups then return match[group + 1] or "", length end
  end
  return "$", 0
end

function M.replacementFor(match, replacement)
  if type(replacement) == "function" then return platform.__String(replacement(nil, argumentsOf(match, 1))) end
  local text, rest = "", platform.__String(replacement)
  while true do
    local before, mark = rest:match("^(.-)%$(.*)")
    if not before then return text .. rest end
    local meaning, length = meaningOf(mark, match)
    text, rest = text .. before .. meaning, mark:sub(length + 1)
  end
end

function M.__String_replace(text, part, replacement, isForAll)
  if type(part) == "table" then return part:____replace(text, replacement, isForAll) end
  part = platform.tostring(part)
  local pieces, done = {}, 0
  local at = text:find(part, 1, true)
  while at do
    local match = { part, index = at - 1, input = text }
    pieces[#pieces + 1] = text:sub(done + 1, at - 1) .. M.replacementFor(match, replacement)
    done = at + #part - 1
    at = isForAll and at <= #text and text:find(part, at + math.max(#part, 1), true)
  end
  return table.concat(pieces) .. text:sub(done + 1)
end

function M.__String_replaceAll(text, part, replacement)
  return M.__String_replace(text, part, replacement, true)
end

return M
