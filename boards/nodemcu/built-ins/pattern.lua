-- RegExp. A string's methods call those with four underscores, which are thus linked only beside a pattern.
local helpers = require("lualib_bundle")
local platform = require("platform")
local M = {}

local function find(pattern, text, from, isSticky)
  local folded = pattern.ignoreCase and text:lower() or text
  local parts, index, groups = platform.findByCode(pattern.____code, text, folded, from, isSticky)
  if not parts then return nil end
  local match = { index = index, input = text }
  for at = 1, groups + 1 do match[at] = parts[at] end
  platform.__sized(match, groups + 1)
  for name, group in pairs(pattern.____names or {}) do
    match.groups = match.groups or platform.newObject()
    match.groups[name] = match[group + 1]
  end
  return match
end

local function exec(pattern, text)
  local keepsPlace = pattern.global or pattern.sticky
  text = platform.__String(text)
  local match = find(pattern, text, keepsPlace and math.max(platform.wholeOr(pattern.lastIndex), 0) or 0, pattern.sticky)
  if keepsPlace then pattern.lastIndex = match and match.index + #match[1] or 0 end
  return match
end

local function nextPlace(pattern, text, at)
  return pattern.unicode and (text:match("^.[\128-\191]*()", at + 1) or at + 2) - 1 or at + 1
end

local function eachMatch(pattern, text, at)
  return function()
    local match = at and find(pattern, text, at, pattern.sticky)
    at = match and (match[1] == "" and nextPlace(pattern, text, match.index) or match.index + #match[1])
    return match
  end
end

local function needGlobal(pattern)
  if not pattern.global then platform.raise(platform.TypeError, "The regular expression needs the flag g") end
end

local function replace(pattern, text, replacement, isForAll)
  if isForAll then needGlobal(pattern) end
  local pieces, done = {}, 0
  local function add(match)
    pieces[#pieces + 1] = text:sub(done + 1, match.index) .. platform.replacementFor(match, replacement)
    done = match.index + #match[1]
  end
  if pattern.global then
    pattern.lastIndex = 0
    for match in eachMatch(pattern, text, 0) do add(match) end
  else
    local match = exec(pattern, text)
    if match then add(match) end
  end
  return table.concat(pieces) .. text:sub(done + 1)
end

local function split(pattern, text)
  if text == "" then return find(pattern, text, 0) and {} or { text } end
  local parts, count, done = {}, 0, 0
  local match = find(pattern, text, 0)
  while match and match.index < #text do
    local after = match.index + #match[1]
    if after > done then
      match[1], done = text:sub(done + 1, match.index), after
      for at = 1, match.length or #match do count, parts[count + 1] = count + 1, match[at] end
    else
      after = nextPlace(pattern, text, after)
    end
    match = find(pattern, text, after)
  end
  parts[count + 1] = text:sub(done + 1)
  return platform.__sized(parts, count + 1)
end

M.__RegExp_class = helpers.__TS__Class()
M.__RegExp_class.name = "RegExp"
M.__RegExp_class.prototype.exec = exec
M.__RegExp_class.prototype.test = function(pattern, text) return exec(pattern, text) ~= nil end
M.__RegExp_class.prototype.toString = function(pattern) return "/" .. pattern.source .. "/" .. pattern.flags end
M.__RegExp_class.prototype.__tostring = M.__RegExp_class.prototype.toString
M.__RegExp_class.prototype.toJSON = platform.newObject
M.__RegExp_class.prototype.____replace = replace
M.__RegExp_class.prototype.____split = split

function M.__pattern(source, flags, code, names)
  local pattern = { source = source, flags = flags, lastIndex = 0, ____code = code, ____names = names }
  for letter, name in ("g global i ignoreCase m multiline s dotAll u unicode y sticky"):gmatch("(%a) (%a+)") do
    pattern[name] = flags:find(letter) ~= nil
  end
  return setmetatable(pattern, M.__RegExp_class.prototype)
end

function M.__String_match(text, pattern)
  if not pattern.global then return exec(pattern, text) end
  local all = {}
  pattern.lastIndex = 0
  for match in eachMatch(pattern, text, 0) do all[#all + 1] = match[1] end
  return all[1] and all
end

function M.__String_matchAll(text, pattern)
  needGlobal(pattern)
  local step = eachMatch(pattern, text, pattern.lastIndex)
  return platform.iteratorOf(function()
    local match = step()
    return match, match
  end)
end

function M.__String_search(text, pattern)
  local match = find(pattern, text, 0, pattern.sticky)
  return match and match.index or -1
end

return M
